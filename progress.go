package mulsat

import (
	"sync"
	"time"
)

const progressInterval = 100 * time.Millisecond

// Progress is the state of a run.
type Progress struct {
	// Strategy is the one at work, or Auto while structure is being recovered.
	Strategy Strategy
	// Column is the one in hand, or -1.
	Column int
	// Done of Total units of work are finished. Total is 0 when it is unknown.
	Done, Total int64
	ProofSteps  int64
}

// announce records the state for the next report.
func (r *run) announce(strategy Strategy, column int, done, total int64) {
	if r.opts.Progress != nil {
		r.progress.Store(&Progress{Strategy: strategy, Column: column, Done: done, Total: total})
	}
}

// report calls Options.Progress at intervals until stop is called.
func (r *run) report() (stop func()) {
	if r.opts.Progress == nil {
		return func() {}
	}
	r.announce(Auto, -1, 0, 0)
	ticker, stopped := time.NewTicker(progressInterval), make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
			}
			p := *r.progress.Load()
			if r.proof != nil {
				p.ProofSteps = r.proof.Steps()
			}
			r.opts.Progress(p)
		}
	})
	return func() {
		ticker.Stop()
		close(stopped)
		reporter.Wait()
	}
}

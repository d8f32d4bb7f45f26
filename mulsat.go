package mulsat

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// Solve decides f. When ctx ends first, the status is Unknown and there is no
// error. With an error, such as a proof that could not be written, the status
// is always Unknown.
func Solve(ctx context.Context, f *cnf.Formula, opts Options) (Result, error) {
	if err := opts.Validate(); err != nil {
		return Result{}, err
	}
	if opts.Jobs == 0 {
		opts.Jobs = runtime.GOMAXPROCS(0)
	}
	r := &run{formula: f, opts: opts}
	r.Stats = Stats{Variables: int(f.MaxVar()), Clauses: f.Len(), Attempts: []Attempt{}, Bits: []heuristics.Bit{}}
	if opts.Proof != nil {
		r.proof = proof.NewWriter(opts.Proof, f, opts.ProofFormat, opts.Binary)
	}
	start := time.Now()
	defer r.report()()
	r.decide(ctx)
	r.finish(ctx)
	r.Stats.Time = time.Since(start)
	return r.Result, r.err
}

// run is one call of Solve. Once it has an answer or an error, or its context
// has ended, further attempts do nothing.
type run struct {
	Result
	err error

	formula  *cnf.Formula
	opts     Options
	proof    *proof.Writer      // nil when none is wanted
	circuit  *circuit.Circuit   // nil until it is recovered
	core     *solver.Solver     // nil until the first search
	lemmas   []heuristics.Lemma // proved, and not yet given to the core
	progress atomic.Pointer[Progress]
}

func (r *run) open(ctx context.Context) bool {
	return r.Status == Unknown && r.err == nil && ctx.Err() == nil && (r.proof == nil || r.proof.Err() == nil)
}

// runner is the form of every strategy.
type runner func(context.Context, heuristics.Task) (heuristics.Outcome, error)

// attempt gives a strategy its turn and records the outcome.
func (r *run) attempt(ctx context.Context, strategy Strategy, work runner) {
	if !r.open(ctx) {
		return
	}
	start := time.Now()
	r.announce(strategy, -1, 0, 0)
	task := heuristics.Task{Formula: r.formula, Circuit: r.circuit, Proof: r.proof, Jobs: r.opts.Jobs}
	if r.opts.Progress != nil {
		task.Progress = func(column int, done, total int64) { r.announce(strategy, column, done, total) }
	}
	out, err := work(ctx, task)
	r.Status, r.Model, r.err = out.Result, out.Model, err
	r.lemmas = append(r.lemmas, out.Lemmas...)

	attempt := Attempt{Strategy: strategy, Lemmas: len(out.Lemmas), Time: time.Since(start)}
	if out.Result == Unknown {
		if attempt.Reason = out.Reason; out.Reason == "" {
			attempt.Reason = "stopped"
		}
	}
	r.Stats.Strategy = strategy
	r.Stats.Attempts = append(r.Stats.Attempts, attempt)
	r.Stats.Conflicts += out.Conflicts
	r.Stats.Bits = append(r.Stats.Bits, out.Bits...)
}

// search runs the core, for at most maxConflicts if that is positive. A second
// search goes on from the first.
func (r *run) search(ctx context.Context, maxConflicts int64) {
	r.attempt(ctx, Vanilla, func(ctx context.Context, _ heuristics.Task) (heuristics.Outcome, error) {
		if r.core == nil {
			if r.proof != nil {
				_ = r.proof.Flush() // ends a hold; the core reports an error
			}
			r.core = solver.New(solver.Options{Proof: r.proof, Seed: r.opts.Seed})
			if err := r.core.Load(ctx, r.formula); err != nil {
				return heuristics.Outcome{}, err
			}
		}
		for _, lemma := range r.lemmas {
			r.core.AddClause(lemma.Lits, lemma.ID)
		}
		r.lemmas = nil
		out := heuristics.Outcome{Result: r.core.Search(ctx, maxConflicts)}
		out.Model, out.Conflicts = r.core.Model(), r.core.Stats().Conflicts-r.Stats.Core.Conflicts
		r.Stats.Core = r.core.Stats()
		if maxConflicts > 0 && ctx.Err() == nil {
			out.Reason = fmt.Sprintf("no answer within %d conflicts, so simulation should be faster", maxConflicts)
		}
		return out, r.core.Err()
	})
}

// finish lets an answer stand only with its model checked or its proof written.
func (r *run) finish(ctx context.Context) {
	if r.proof != nil {
		if err := r.proof.Flush(); err != nil {
			r.err = fmt.Errorf("writing the proof: %w", err)
		}
		r.Stats.ProofSteps, r.Stats.ProofBytes = r.proof.Steps(), r.proof.Bytes()
	}
	if r.err != nil {
		r.Status = Unknown
		if ctx.Err() != nil {
			r.err = nil // the end of the context is what broke the writer
		}
	}
	if r.Status == Satisfiable {
		if i := r.formula.Falsified(r.Model); i >= 0 {
			r.Status, r.err = Unknown, fmt.Errorf("internal error: the model from %v leaves clause %d false", r.Stats.Strategy, i+1)
		}
	}
	if r.Status != Satisfiable {
		r.Model = nil
	}
}

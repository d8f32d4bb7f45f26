// Package strip refutes miters in pure resolution, by Beame and Liew's critical
// strips. It sweeps each strip in cut order and merges at every cut, keeping only
// a small set of clauses over the cut's wires. Where a cut is too wide for that,
// it searches the strip on the CDCL core.
package strip

import (
	"context"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/heuristics/cut"
	"github.com/mulsat/mulsat/heuristics/internal/climb"
	"github.com/mulsat/mulsat/internal/bdd"
	"github.com/mulsat/mulsat/solver"
)

// Run decides the task's formula one output bit at a time, the lowest first.
// Without a proof it only computes what each cut can reach, which is much faster.
func Run(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
	p := &prover{task: task, writer: writer{proof: task.Proof, derivers: make([]deriver, max(1, task.Jobs))}}
	p.writer.progress = func(done, total int64) {}
	return climb.Run(ctx, task, p.prove)
}

type prover struct {
	task   heuristics.Task
	sets   bdd.Manager
	writer writer
}

func (p *prover) prove(ctx context.Context, s *cut.Strip, report *heuristics.Bit) climb.Verdict {
	s = s.Orders()[0].Refined(ctx, 50, 1)
	report.WidestCut = s.WidestCut()
	w := newSweep(s, &p.sets)
	switch result := w.forward(ctx); {
	case result == solver.Satisfiable:
		return climb.Verdict{Result: result, Value: w.witness()}
	case result == solver.Unsatisfiable && p.task.Proof == nil:
		return climb.Verdict{Result: result, Lemmas: s.Goals()}
	case result == solver.Unsatisfiable && w.fits():
		if plan := w.backward(1 << 32); plan != nil {
			Cubes += plan.cubes
			lemmas, err := p.writer.write(ctx, plan)
			if err != nil {
				return climb.Verdict{Reason: err.Error()}
			}
			return climb.Verdict{Result: result, Lemmas: lemmas}
		}
	}
	return climb.Search(ctx, p.task.Proof, s, nil, report)
}

var Cubes int64

// RunRegular is like Run.
func RunRegular(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
	return Run(ctx, task)
}

package count

// This file is the step for formulas whose maker kept their words, and that compare or
// divide products (package bounds).

import (
	"context"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/count/bounds"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates/sim"
	"github.com/mulsat/mulsat/internal/smt/blast"
)

// toBound returns the problem that a formula was made from, if it suits this step.
func toBound(f *cnf.Formula) *blast.Problem {
	if problem, ok := f.Origin.(*blast.Problem); ok && problem.Describes(f) && bounds.Suits(problem) {
		return problem
	}
	return nil
}

// bound comes before any round, since it needs the words as they were made. Many such
// formulas are easy, so simulation and the core go first.
func (r *round) bound(ctx context.Context, problem *blast.Problem) {
	if !r.respell(ctx) {
		return
	}
	if r.simulator = sim.New(r.net.Circuit); r.sample(ctx) || !r.blind && r.searchCore(ctx, tuning.FirstConflicts) {
		return
	}
	r.searchedFirst = true
	plan, guess := bounds.Find(ctx, r.net.Graph, problem)
	if plan == nil {
		r.offer(guess)
		return
	}
	r.Bounded = plan.Cases()
	if err := plan.Prove(ctx, r.base, r.proveAtAnyCost); err != nil {
		r.Bounded = 0
	}
}

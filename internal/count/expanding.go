package count

// This file is the step for identities of several products. It reads both sides back
// into expressions (package parse), and has them proved equal one law at a time
// (package algebra).

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/parse"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/sim"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/merge"
)

// mayExpand reports whether sums are multiplied below a comparison, and expand has not
// been tried on them.
func (r *round) mayExpand() bool {
	return !r.expanded && r.net.SummedOperands() >= tuning.MinWordBits && len(r.net.Outputs()) > 0
}

// expand works on the gates as they were written, since hashing by cuts merges gates
// across the borders of words. So the round ends with it.
func (r *round) expand(ctx context.Context) bool {
	if !r.mayExpand() {
		return false
	}
	r.expanded = true
	slices.Sort(r.twins)
	r.base.Unmerge(func(v z.Var) bool {
		_, isTwin := slices.BinarySearch(r.twins, v)
		return isTwin
	})
	if !r.respell(ctx) || r.straighten(ctx) && !r.respell(ctx) {
		return true
	}
	reading, err := parse.Read(ctx, r.net, r.net.Outputs())
	if err != nil {
		return true
	}
	plan, err := reading.Plan()
	if err != nil {
		return true
	}
	equal, err := plan.Prove(ctx, r.prove)
	if err == nil {
		r.mergeEqual(equal)
	}
	return true
}

// respell gives the round a graph that merges only gates over the same wires.
func (r *round) respell(ctx context.Context) bool {
	f, c := r.base.Circuit()
	g := gates.NewLiteral(ctx, f, c)
	if g == nil {
		return false
	}
	r.net = adders.New(g)
	r.base.Adopt(g)
	r.net.Simulate(sim.New(c))
	return merge.Twins(ctx, r.base, g)
}

// straighten puts ripple carries in the place of lookahead ones, and reports whether
// there were any.
func (r *round) straighten(ctx context.Context) bool {
	certifier, w := r.net.NewCertifier(r.base), r.base.NewWindow()
	var proved []facts.Equal
	done := map[z.Var]bool{}
	for _, claim := range r.net.Lookaheads() {
		if done[claim.Out.Var()] || !certifier.Prove(ctx, &claim) {
			continue
		}
		ripple := r.net.Spell(truth.Carry(), claim.In[:]...)
		w.Focus([]z.Lit{ripple}, []z.Var{claim.In[0].Var(), claim.In[1].Var(), claim.In[2].Var()})
		w.Assume(certifier.Proved(&claim)...)
		if equal, ok := w.DeriveEqual(claim.Out, ripple); ok {
			proved, done[claim.Out.Var()] = append(proved, equal), true
		}
	}
	before := r.base.Merged()
	for _, equal := range proved {
		r.base.Merge(equal)
	}
	return r.base.Merged() > before
}

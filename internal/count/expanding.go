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
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/merge"
)

// mayExpand reports whether sums are multiplied below a comparison, and expand has not
// been tried on them.
func (r *round) mayExpand() bool {
	return !r.expanded && r.net.SummedOperands() >= tuning.MinWordBits && len(r.net.Outputs()) > 0
}

// expandSums is expand, where it is likelier to succeed than the steps after it.
func (r *round) expandSums(ctx context.Context) bool { return r.mayExpand() && r.expand(ctx) }

// expand works on the gates as they were written, since hashing by cuts merges gates
// across the borders of words. So the round ends with it.
func (r *round) expand(ctx context.Context) bool {
	if r.expanded || len(r.net.Outputs()) < tuning.MinWordBits {
		return false
	}
	r.expanded = true
	slices.Sort(r.twins)
	r.base.Unmerge(func(v z.Var) bool {
		_, isTwin := slices.BinarySearch(r.twins, v)
		return isTwin
	})
	if before := r.base.Merged(); !r.expandAsWritten(ctx) {
		r.base.Rewind(before)
	}
	return true
}

// expandAsWritten reports whether its merges are worth keeping.
func (r *round) expandAsWritten(ctx context.Context) bool {
	if !r.respell(ctx) {
		return false
	}
	for _, mend := range []step{(*round).gateRows, (*round).straighten} {
		if mend(r, ctx) && !r.respell(ctx) {
			return false
		}
	}
	pairs := r.net.Outputs()
	reading, err := parse.Read(ctx, r.net, pairs)
	if err != nil {
		return false
	}
	plan, err := reading.Plan()
	if err != nil {
		// The carries that were restored below a high word serve reduction too.
		return reading.Width() >= len(pairs)+tuning.MinWordBits
	}
	equal, err := plan.Prove(ctx, r.proveLaw)
	return err == nil && r.mergeEqual(equal)
}

// proveLaw proves one claim of a plan. One without equations is for a search, from the
// lowest bit up.
func (r *round) proveLaw(ctx context.Context, sum *facts.Sum) ([]facts.Equal, error) {
	if len(sum.Equations) > 0 {
		return r.proveAtAnyCost(ctx, sum)
	}
	w, equal := r.base.NewWindow(), make([]facts.Equal, len(sum.Bits))
	for k, pair := range sum.Bits {
		w.Reach(pair[0].Var())
		w.Reach(pair[1].Var())
		w.Grow(tuning.ZeroGates)
		var verdict lemma.Verdict
		if equal[k], verdict = w.Equate(pair[0], pair[1], max(tuning.ZeroConflicts-int(w.Conflicts()), 1)); verdict != lemma.Proved {
			return nil, parse.ErrUnread
		}
	}
	return equal, nil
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
	return merge.Twins(ctx, r.base, g.Twins)
}

// straighten puts ripple carries in the place of lookahead ones, and reports whether
// there were any.
func (r *round) straighten(ctx context.Context) bool {
	certifier, w := r.net.NewCertifier(r.base), r.base.NewWindow()
	var proved []facts.Equal
	done, wasted := map[z.Var]bool{}, 0
	holds := func(claim *adders.Claim) bool {
		if done[claim.Out.Var()] || wasted > tuning.MinVainConflicts+tuning.VainPerCarry*len(proved) {
			return false
		}
		if before := certifier.Conflicts(); !certifier.Prove(ctx, claim) {
			wasted += int(certifier.Conflicts()-before) + tuning.VainPerCarry
			return false
		}
		ripple := r.net.Spell(truth.Carry(), claim.In[:]...)
		w.Focus([]z.Lit{ripple}, []z.Var{claim.In[0].Var(), claim.In[1].Var(), claim.In[2].Var()})
		w.Assume(certifier.Proved(claim)...)
		equal, ok := w.DeriveEqual(claim.Out, ripple)
		if ok {
			proved, done[claim.Out.Var()] = append(proved, equal), true
		}
		return ok
	}
	for _, claim := range r.net.Lookaheads() {
		holds(&claim)
	}
	for _, v := range r.net.Orphans() {
		for v != 0 && !done[v] && r.net.Carries(v) == 0 && ctx.Err() == nil {
			a, _ := r.net.Unfold(v, holds)
			done[v], v = true, slices.MaxFunc(a.In[:], func(x, y z.Lit) int { return r.net.Lateness(x.Var()) - r.net.Lateness(y.Var()) }).Var()
		}
	}
	before := r.base.Merged()
	for _, equal := range proved {
		r.base.Merge(equal)
	}
	return r.base.Merged() > before
}

package count

// This file starts a round: it hashes what is left of the formula, substitutes
// the inputs that the constraints fix, finds the adders and simulates.

import (
	"cmp"
	"context"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/sim"
	"github.com/mulsat/mulsat/internal/merge"
)

// start reports whether the round is ready for its steps.
func (r *round) start(ctx context.Context) bool {
	for pass, merged := 0, -1; ; pass++ {
		f, c := r.base.Circuit()
		// A substitution that closes a cycle is undone.
		isNew := r.base.Merged() > merged && pass < tuning.MaxRounds
		g := gates.New(ctx, f, c)
		if g == nil {
			return false
		}
		r.net = adders.New(g)
		asserted, first := merge.Asserted(g), c == r.Circuit
		if first {
			r.Merged = len(g.Twins)
		}
		r.FullAdders = max(r.FullAdders, r.net.FullAdders())
		if r.net.Sums() == 0 && r.number == 0 && r.Cases == 0 && 100*asserted.Inputs <= tuning.TiedPercent*len(c.Inputs) {
			r.obstacle = obstacle{cause: errNoAdders}
			return false
		}
		r.base.Adopt(g)
		if !merge.Twins(ctx, r.base, g.Twins) {
			return false
		}
		for _, twin := range g.Twins {
			r.twins = append(r.twins, twin.Gate)
		}
		if merged = r.base.Merged(); isNew && asserted.Substitute(ctx, r.base) {
			r.Substituted += r.base.Merged() - merged
		} else if first || !isNew || 100*len(g.Twins) <= tuning.RehashPercent*len(c.Gates) {
			return r.simulateRound(ctx) && !r.givesWay()
		} else {
			merged = -1
		}
	}
}

// givesWay reports whether the formula is a large one with next to no arithmetic. The core
// gets through such logic sooner than a search for each pair of lookalikes.
func (r *round) givesWay() bool {
	gates := len(r.net.Order)
	if r.number > 0 || r.Cases > 0 || gates < tuning.LargeGates || r.net.FullAdders()*tuning.GatesPerAdder >= gates {
		return false
	}
	r.obstacle = obstacle{cause: errNoAdders}
	return true
}

func (r *round) simulateRound(ctx context.Context) bool {
	if r.simulator = sim.New(r.net.Circuit); r.sample(ctx) {
		return false
	}
	if r.net.Simulate(r.simulator); r.tamper != nil {
		r.tamper(r.net.Graph)
	}
	r.firstGates, r.lastGates = cmp.Or(r.firstGates, len(r.net.Order)), len(r.net.Order)
	r.compared = r.net.Pairs()
	r.follows = r.followsLookalikes(r.compared)
	r.Pairs = max(r.Pairs, len(r.compared))
	r.certifier = r.net.NewCertifier(r.base)
	return true
}

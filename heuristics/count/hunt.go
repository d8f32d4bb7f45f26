package count

// This file looks for a model. Most bugs show in random simulation; the others
// need the hints that a failed proof leaves.

import (
	"context"
	"math/rand/v2"

	"github.com/mulsat/mulsat/internal/algebra"
	"github.com/mulsat/mulsat/internal/netlist"
	"github.com/mulsat/mulsat/internal/sim"
	"github.com/mulsat/mulsat/solver"
)

const (
	// quickSamples is the number of blocks simulated before any proof is tried.
	quickSamples = 4
)

// simulate runs the patterns that are set up, and keeps one that is a model.
func (r *run) simulate() bool {
	r.simulator.Run()
	satisfied := r.simulator.Satisfied(r.Formula)
	if pattern := satisfied.First(); pattern >= 0 {
		r.Result, r.Model = solver.Satisfiable, r.simulator.Model(pattern)
	}
	return r.Result == solver.Satisfiable
}

// sample simulates random patterns.
func (r *run) sample(ctx context.Context, blocks int) bool {
	random := rand.New(rand.NewPCG(uint64(blocks), 0))
	for i := 0; i < blocks && ctx.Err() == nil; i++ {
		if r.net.Randomize(r.simulator, random); r.simulate() {
			return true
		}
	}
	return false
}

// tryRemainder simulates the input on which a polynomial is sure not to vanish.
func (r *run) tryRemainder(rest *algebra.Remainder) bool {
	for _, m := range rest.Others {
		r.simulator.Values[m.Var()] = filled(!m.IsPos())
	}
	for _, m := range rest.Lits {
		r.simulator.Values[m.Var()] = filled(m.IsPos())
	}
	return r.simulate()
}

func filled(value bool) (b sim.Block) {
	for i := range b {
		if value {
			b[i] = ^uint64(0)
		}
	}
	return b
}

func (r *run) hunt(ctx context.Context) {}

func (r *run) pursue(ctx context.Context, claim *netlist.Claim) bool { return false }

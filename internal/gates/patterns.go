package gates

// This file chooses input patterns, and tells which gates they leave untested.

import (
	"math/rand/v2"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates/sim"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// thinned returns a word whose bits are set with a chance of 2^-(rounds+1).
func thinned(random *rand.Rand, rounds int) uint64 {
	w := random.Uint64()
	for range rounds {
		w &= random.Uint64()
	}
	return w
}

// Randomize fills the simulator's inputs. Half the patterns are uniform. The
// others are mostly ones or mostly zeros, which reaches long carry chains and
// the top bits of a product.
func (g *Graph) Randomize(s *sim.Simulator, random *rand.Rand) {
	thinning := [blockWords]int{0, 0, 0, 0, 1, 2, 1 + random.IntN(5), 1 + random.IntN(4)}
	for _, v := range g.Circuit.Inputs {
		sense, _ := g.Sense(v)
		for i, rounds := range thinning {
			s.Values[v][i] = truth.Negate(thinned(random, rounds), (i == blockWords-1) != sense.IsPos())
		}
	}
}

// RandomizeOperands is like Randomize, but gives the two operands of the
// multipliers a density each: a sparse one times a dense one has long runs.
func (g *Graph) RandomizeOperands(s *sim.Simulator, random *rand.Rand) {
	if g.second == nil {
		g.splitOperands()
	}
	for i := range blockWords {
		thinning, dense := [2]int{random.IntN(6), random.IntN(6)}, random.IntN(4)
		for _, v := range g.Circuit.Inputs {
			sense, _ := g.Sense(v)
			side := g.second[v]
			s.Values[v][i] = truth.Negate(thinned(random, thinning[side]), (dense>>side&1 == 1) == sense.IsPos())
		}
	}
}

// splitOperands takes the input in the most partial products for a bit of the
// first operand, and its partners for the second.
func (g *Graph) splitOperands() {
	g.second = make([]uint8, g.Circuit.MaxVar+1)
	partners, busiest := map[z.Var][]z.Var{}, z.Var(0)
	for _, v := range g.Order {
		if a, b, _, ok := g.nodes[v].AsAnd(); ok && g.IsFree(a.Var()) && g.IsFree(b.Var()) {
			u, w := a.Var(), b.Var()
			partners[u], partners[w] = append(partners[u], w), append(partners[w], u)
			if len(partners[u]) > len(partners[busiest]) {
				busiest = u
			}
		}
	}
	for _, v := range partners[busiest] {
		g.second[v] = 1
	}
}

// Sleepers returns, in topological order, the gates' literals that were never
// true in the signatures.
func (g *Graph) Sleepers() (sleepers []z.Lit) {
	for _, v := range g.Order {
		if value, ok := g.Constant(v); ok {
			sleepers = append(sleepers, v.Pos()^value)
		}
	}
	return sleepers
}

// SmallCones returns, by node, whether its cone has at most limit gates when
// written out as a tree.
func (g *Graph) SmallCones(limit int) []bool {
	sizes, small := make([]int, g.Len()), make([]bool, g.Len())
	var in []z.Var
	for _, v := range g.Order {
		in, sizes[v] = g.Fanins(in[:0], v), 1
		for _, u := range in {
			sizes[v] = min(sizes[v]+sizes[u], limit+1)
		}
		small[v] = sizes[v] <= limit
	}
	return small
}

// Support returns the number of inputs that some nodes depend on.
func (g *Graph) Support(roots ...z.Var) (inputs int) {
	g.StartVisit()
	for stack := slices.Clone(roots); len(stack) > 0; {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; v != 0 && g.FirstVisit(v) {
			if stack = g.Fanins(stack, v); g.IsFree(v) {
				inputs++
			}
		}
	}
	return inputs
}

// UsefulReaders counts, by node, the constraints that read it and the gates that do
// and that a constraint depends on.
func (g *Graph) UsefulReaders() []int32 {
	readers := make([]int32, g.Len())
	for _, i := range g.Circuit.Constraints {
		for _, m := range g.Formula.Clause(int(i)) {
			readers[g.Rep(m).Var()]++
		}
	}
	var in []z.Var
	for _, v := range slices.Backward(g.Order) {
		if readers[v] > 0 {
			in = g.Fanins(in[:0], v)
			for _, u := range in {
				readers[u]++
			}
		}
	}
	return readers
}

package extract

// A miter asserts a disjunction of disagreements, one for each output bit. This
// file finds them and puts them in the order of their weights.

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/gates/wiring"
)

// maxPairs bounds the output bits, since ordering them takes a pass over the
// circuit for every 64.
const maxPairs = 4096

// findPairs returns the output bits of the constraint that compares the most.
func findPairs(ctx context.Context, f *cnf.Formula, c *circuit.Circuit, graph wiring.Index) (best []circuit.Pair) {
	seen := make([]bool, 2*len(graph))
	for n, i := range c.Constraints {
		if n%1024 == 0 && ctx.Err() != nil {
			return nil
		}
		pairs, others := disjuncts(graph, f.Clause(int(i)), seen)
		if len(pairs) > len(best) && len(pairs) >= others && len(pairs) <= maxPairs {
			best = pairs
		}
	}
	return best
}

// disjuncts flattens a clause through OR gates. It returns the disagreements
// that it ends in and the number of other literals.
func disjuncts(graph wiring.Index, clause []z.Lit, seen []bool) (pairs []circuit.Pair, others int) {
	var halves map[[2]z.Lit]bool // conjunctions that wait for their opposite
	for queue := slices.Clone(clause); len(queue) > 0; queue = queue[1:] {
		m := queue[0]
		if seen[m] {
			continue
		}
		seen[m] = true
		ors, isOr := graph.Conjuncts(m.Not())
		ands, _ := graph.Conjuncts(m)
		switch p := graph.Parity(m); {
		case p.Len == 2:
			pairs = append(pairs, circuit.Pair{Left: p.In[0], Right: p.In[1], Differ: m})
		case isOr:
			for _, in := range ors {
				queue = append(queue, in.Not())
			}
		case len(ands) == 1:
			queue = append(queue, ands[0])
		case len(ands) == 2:
			a, b := min(ands[0], ands[1]), max(ands[0], ands[1])
			if halves[[2]z.Lit{a.Not(), b.Not()}] {
				pairs = append(pairs, circuit.Pair{Left: a, Right: b.Not()})
				others--
				continue
			}
			if halves == nil {
				halves = map[[2]z.Lit]bool{}
			}
			halves[[2]z.Lit{a, b}] = true
			others++
		default:
			others++
		}
	}
	return pairs, others
}

// sortPairs orders the output bits by what they depend on, and reports whether
// it finished. A higher bit depends on more inputs and partial products. Where
// those run out, it depends on more carries, which show as operands of an
// exclusive or that also feed other logic.
func sortPairs(ctx context.Context, c *circuit.Circuit, graph wiring.Index, pairs []circuit.Pair) bool {
	type ranked struct {
		pair                  circuit.Pair
		leaves, summed, gates int
	}
	ranks := make([]ranked, len(pairs))
	summand := make([]bool, len(graph))
	for i := range c.Gates {
		p := graph.Parity(c.Gates[i].Out)
		for _, m := range p.Operands() {
			summand[m.Var()] = true
		}
	}
	isGate := func(m z.Lit) bool { return graph[m.Var()] != nil }
	// Bit j of these words speaks of pair first+j.
	reaches, carries := make([]uint64, len(graph)), make([]uint64, len(graph))
	for first := 0; first < len(pairs); first += 64 {
		if ctx.Err() != nil {
			return false
		}
		clear(reaches)
		clear(carries)
		batch := ranks[first:min(first+64, len(pairs))]
		for j := range batch {
			batch[j].pair = pairs[first+j]
			reaches[batch[j].pair.Left.Var()] |= 1 << j
			reaches[batch[j].pair.Right.Var()] |= 1 << j
		}
		for i := len(c.Gates) - 1; i >= 0; i-- {
			g := &c.Gates[i]
			set, p := reaches[g.Out.Var()], graph.Parity(g.Out)
			for _, m := range p.Operands() {
				reaches[m.Var()] |= set
			}
			if p.Len == 0 {
				for _, m := range g.In {
					reaches[m.Var()] |= set
					carries[m.Var()] |= set
				}
			}
		}
		for v, set := range reaches {
			leaf := !slices.ContainsFunc(graph.Inputs(z.Var(v)), isGate)
			for ; set != 0; set &= set - 1 {
				j := bits.TrailingZeros64(set)
				batch[j].gates++
				if leaf {
					batch[j].leaves++
				}
				if summand[v] && carries[v]>>j&1 == 1 {
					batch[j].summed++
				}
			}
		}
	}
	slices.SortStableFunc(ranks, func(a, b ranked) int {
		return cmp.Or(a.leaves-b.leaves, a.summed-b.summed, a.gates-b.gates)
	})
	for k := range pairs {
		pairs[k] = ranks[k].pair
	}
	return true
}

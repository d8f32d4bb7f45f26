package adders

// This file undoes the regrouping of parities. A simplifier that flattens chains of
// XOR gates leaves each carry over the inputs that it had, and its sum over others.
// Give each gate that is no parity a random key, and each parity the exclusive or of
// its inputs' keys. The sum that goes with a carry is then found by its key.

import (
	"math/rand/v2"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// parityKeys holds a key for each node.
type parityKeys []uint64

func (keys parityKeys) of(leaves ...z.Var) (key uint64) {
	for _, v := range leaves {
		key ^= keys[v]
	}
	return key
}

// parityKeys also returns the sums by their keys.
func (n *Net) parityKeys() (keys parityKeys, sums map[uint64]z.Var) {
	random := rand.New(rand.NewPCG(15, 16))
	keys, sums = make(parityKeys, n.Len()), map[uint64]z.Var{}
	for v := range keys[1:] {
		keys[v+1] = random.Uint64()
	}
	for _, v := range n.Order {
		if c, ok := n.parityCut(v); ok {
			keys[v] = keys.of(c.Leaves[:]...)
			sums[keys[v]] = v
		}
	}
	return keys, sums
}

// unflatten appends the ways to read each parity of three wires as a comparison of
// one with a sum of the other two. It prefers sums whose carry the circuit has.
func (n *Net) unflatten(pairs []Pair, flat []gates.Cut) []Pair {
	if len(flat) == 0 {
		return pairs
	}
	keys, _ := n.parityKeys()
	hasCarry := map[uint64]bool{}
	for _, k := range n.Order {
		for _, c := range n.CutsOf(k) {
			if n.Carries(k) == 0 && isCarryCut(c) {
				hasCarry[keys.of(c.Leaves[:]...)] = true
			}
		}
	}
	for _, c := range flat {
		isAlone := func(v z.Var) bool { return hasCarry[keys.of(c.Leaves[:]...)^keys[v]] }
		for j, alone := range c.Leaves {
			if isAlone(alone) || !slices.ContainsFunc(c.Leaves[:], isAlone) {
				others := n.Parity([3]z.Lit{c.Leaves[(j+1)%3].Pos(), c.Leaves[(j+2)%3].Pos()})
				pairs = n.appendPair(pairs, alone, others.Var())
			}
		}
	}
	return pairs
}

// Regrouped returns the sums that should read the inputs of a carry, each with a
// virtual node that does, the shallowest first. It needs signatures.
func (n *Net) Regrouped() (claims []Pair) {
	keys, sums := n.parityKeys()
	for _, k := range n.Order {
		for _, c := range n.CutsOf(k) {
			sum := sums[keys.of(c.Leaves[:]...)]
			if sum == 0 || n.isSpelled(n.carriesOf[k]) || n.isSpelled(n.addersOf[sum]) || !isCarryCut(c) {
				continue
			}
			clean := n.Spell(truth.Parity(3), c.Leaves[0].Pos(), c.Leaves[1].Pos(), c.Leaves[2].Pos())
			if n.IsVirtual(clean.Var()) {
				claims = append(claims, Pair{sum.Pos(), clean ^ z.Lit(n.Sample(clean)^n.Sample(sum.Pos()))})
				delete(sums, keys.of(c.Leaves[:]...))
			}
		}
	}
	slices.SortStableFunc(claims, func(a, b Pair) int { return int(n.Depth(a[1].Var()) - n.Depth(b[1].Var())) })
	return claims
}

// isSpelled reports whether some adders include one that no earlier step has guessed.
func (n *Net) isSpelled(adders []int32) bool { return len(adders) > 0 && int(adders[0]) < n.exact }

// isCarryCut reports whether c is a majority or a conjunction, with any signs.
func isCarryCut(c gates.Cut) bool {
	for _, in := range signings(c.Leaves) {
		if differ := carryCut(c.Leaves, in).Table ^ c.Table; differ == 0 || differ == 0xff {
			return true
		}
	}
	return false
}

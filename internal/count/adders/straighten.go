package adders

// This file turns fast adders into ripple adders from the inputs up, with no help
// from the weights. A sum without a carry predicts one for each signing of its inputs,
// and a bit with those values is claimed to be it. The sums of full adders get random
// values for this, so that the highest columns switch too.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// maxCarryLookalikes bounds the wires that are claimed to be one carry.
const maxCarryLookalikes = 4

// AddersAt returns the adders with v as an output, the full ones first.
func (n *Net) AddersAt(v z.Var) (found []Adder) {
	for _, i := range slices.Sorted(slices.Values(slices.Concat(n.addersOf[v], n.carriesOf[v]))) {
		found = append(found, n.adders[i])
	}
	return found
}

// RestoreSum gives a carry the sum that dead-logic removal took, and reports whether v
// is a majority.
func (n *Net) RestoreSum(v z.Var) bool {
	a, ok := n.asMajority(v)
	if x, y, _, isAnd := n.Node(v).AsAnd(); !ok && isAnd && !n.IsParity(v) {
		in := [3]z.Lit{x, y}
		a, ok = Adder{In: in, Sum: n.Parity(in), Carry: n.Majority(in)}, true
	}
	if ok = ok && a.Carry.Var() == v && a.Sum.Var() != 0; ok {
		n.addAdder(a)
	}
	return ok
}

// Orphans returns the wires that enter a sum and could be the carry of lower columns
// whose sums are gone, as when only the high word of a product is read.
func (n *Net) Orphans() (orphans []z.Var) {
	for _, v := range n.Order {
		if n.is(v, parityInput) && !n.IsParity(v) && n.Carries(v) == 0 && !n.isLocal(v) && n.hasTree(v) {
			orphans = append(orphans, v)
		}
	}
	return orphans
}

// hasTree reports whether v has more gates of its own than a Booth cell, down to the
// nearest sums and bits of operands.
func (n *Net) hasTree(v z.Var) bool {
	const minTree = 12
	tree := []z.Var{v}
	for i := 0; i < len(tree) && len(tree) < minTree; i++ {
		for _, u := range n.Fanins(nil, tree[i]) {
			if !n.IsOperand(u) && !n.IsParity(u) && !slices.Contains(tree, u) {
				tree = append(tree, u)
			}
		}
	}
	return len(tree) >= minTree
}

// Lookaheads returns claims that wires are the carries of sums that have none, the
// lowest first.
func (n *Net) Lookaheads() []Claim {
	isAdded := make([]bool, n.Len())
	for _, v := range n.Order {
		if x := n.Node(v); x.N == 3 && n.IsSum(v) {
			for _, u := range x.Inputs() {
				isAdded[u] = true
			}
		}
	}
	isSum := func(v z.Var) bool { return n.is(v, fullSum) }
	// A half adder's carry may also be one that a lookahead tree passes by.
	isOutput := func(v z.Var) bool {
		return isSum(v) || isAdded[v] && (n.IsSum(v) || n.Node(v).N == 2 && n.is(v, halfCarry) && !n.is(v, fullCarry))
	}
	claims := slices.Concat(n.lookaheads(isOutput), n.lookaheads(isSum))
	slices.SortStableFunc(claims, func(a, b Claim) int { return int(n.Rank(a.Out.Var()) - n.Rank(b.Out.Var())) })
	return claims
}

func (n *Net) lookaheads(isLoose func(z.Var) bool) (claims []Claim) {
	defer n.Loosen(isLoose)()
	byHash := map[uint64][]z.Var{}
	for _, v := range n.Order {
		if !n.IsParity(v) && n.Carries(v) == 0 && n.isBit(v) && (n.is(v, parityInput) || n.hasTree(v)) {
			hash := n.Values(v).Hash()
			byHash[hash] = append(byHash[hash], v)
		}
	}
	// A carry that never switches fits lower sums too. Its own reads the latest wires.
	var cuts []gates.Cut
	for _, v := range n.Order {
		for _, c := range n.CutsOf(v) {
			if c.IsParity() && !n.is(v, fullSum) && !n.hasUsedCarry(v) && (n.Node(v).N < 3 || [3]z.Var(n.Node(v).In[:3]) == c.Leaves) {
				cuts = append(cuts, c)
			}
		}
	}
	latest := func(c gates.Cut) int32 { return max(n.Depth(c.Leaves[0]), n.Depth(c.Leaves[1]), n.Depth(c.Leaves[2])) }
	slices.SortStableFunc(cuts, func(a, b gates.Cut) int { return int(latest(b) - latest(a)) })
	for _, c := range cuts {
		claims = n.appendCarries(claims, c, byHash)
	}
	return claims
}

// appendCarries claims the wires that look like a carry over the leaves of c, and that
// read all of those but a carry in.
func (n *Net) appendCarries(claims []Claim, c gates.Cut, byHash map[uint64][]z.Var) []Claim {
	for _, in := range signings(c.Leaves) {
		carry, room := n.Combine(in, truth.Majority), len(claims)+maxCarryLookalikes
		for _, k := range byHash[carry.Hash()] {
			negated, ok := gates.Difference(&carry, n.Values(k))
			if !ok || len(claims) == room || slices.Contains(c.Leaves[:], k) || !n.isGate(c) && (n.isLocal(k) || !n.hasTree(k)) {
				continue
			}
			if unread := slices.DeleteFunc(slices.Clone(c.Leaves[:c.Size()]), func(u z.Var) bool { return n.reads(k, u) }); len(unread) <= 1 {
				claims = append(claims, Claim{k.Pos() ^ negated, in})
			}
		}
	}
	return claims
}

// Lateness is highest for the input of an adder that is most like its carry in.
func (n *Net) Lateness(v z.Var) int {
	if n.IsFree(v) || n.IsParity(v) || n.Carries(v) > 0 || n.IsProduct(v) {
		return 0
	}
	return int(n.Depth(v))
}

func (n *Net) hasUsedCarry(sum z.Var) bool {
	return slices.ContainsFunc(n.addersOf[sum], func(i int32) bool {
		k := n.adders[i].Carry.Var()
		return n.isBit(k) && n.Node(k).In == n.Node(sum).In
	})
}

// isGate reports whether c has three leaves, and a gate reads just those.
func (n *Net) isGate(c gates.Cut) bool {
	m, _ := n.Lookup(c)
	return c.Size() == 3 && n.Node(m.Var()).N == 3
}

// isLocal reports whether v is a function of a few bits of operands, as an entry of a
// tableau is.
func (n *Net) isLocal(v z.Var) bool {
	wires := []z.Var{v}
	for i := 0; i < len(wires); i++ {
		if x := n.Node(wires[i]); i > 0 && (x.Kind == gates.Free || x.Fanout >= operandVotes && !n.is(wires[i], halfCarry) && n.IsOperand(wires[i])) {
			continue
		} else if x.Kind != gates.Small || len(wires) > maxCellNodes/3 || i > 0 && n.is(wires[i], fullSum|fullCarry) && x.Fanout < operandVotes {
			return false
		}
		for _, u := range n.Node(wires[i]).Inputs() {
			if !slices.Contains(wires, u) && (i == 0 || n.Node(wires[i]).Fanout < 2*operandVotes) {
				wires = append(wires, u)
			}
		}
	}
	return true
}

// isBit reports whether something but the gates of a lookahead tree reads v.
func (n *Net) isBit(v z.Var) bool {
	return n.is(v, parityInput) || n.Node(v).Fanout >= operandVotes
}

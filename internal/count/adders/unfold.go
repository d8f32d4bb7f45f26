package adders

// This file restores adders that lost their sum to dead-logic removal. A carry
// k is the majority of a, b and something if it follows a and b whenever they
// agree; that something is k itself, with a and b fixed to differ.

import (
	"cmp"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/lemma"
)

const (
	// unfoldReach is how many nodes below a carry are searched for its operands.
	unfoldReach = 256
	// unfoldTries is how many pairs of operands that simulate well are put to proof.
	unfoldTries = 4
	// operandVotes is the number of AND gates that must read a node alike for it
	// to be taken for a bit of an operand.
	operandVotes = 5
)

// Unfold returns an adder whose carry is v, with a virtual sum if need be, and
// whose claim holds.
func (n *Net) Unfold(v z.Var, holds func(*Claim) bool) (Adder, bool) {
	if a, ok := n.asMajority(v); ok {
		return a, true
	}
	pairs := n.decidingPairs(v)
	for _, pair := range pairs[:min(len(pairs), unfoldTries)] {
		a, b := pair[0], pair[1]
		if n.IsOperand(a.Var()) && n.IsOperand(b.Var()) {
			break
		}
		fixed := map[z.Var]z.Lit{a.Var(): lemma.True ^ a&1, b.Var(): lemma.False ^ b&1}
		in := [3]z.Lit{a, b, n.cofactor(v, fixed, min(n.Rank(a.Var()), n.Rank(b.Var())))}
		if in[2].Var() == v {
			continue
		}
		adder := Adder{In: in, Sum: n.Parity(in), Carry: v.Pos()}
		if n.Majority(in) != v.Pos() {
			adder.Claim = &Claim{Out: v.Pos(), In: in}
		}
		if adder.Claim == nil || holds(adder.Claim) {
			return adder, true
		}
	}
	return Adder{}, false
}

// IsOperand reports whether v looks like a bit of a multiplier's operand.
func (n *Net) IsOperand(v z.Var) bool {
	return n.IsFree(v) || max(n.Node(v).Votes, -n.Node(v).Votes) >= operandVotes
}

// decidingPairs returns, the deepest first, the pairs of literals near v that
// decide it when they agree, and that take all four values together.
func (n *Net) decidingPairs(v z.Var) (pairs [][2]z.Lit) {
	n.StartVisit()
	queue := []z.Var{v}
	for i := 0; i < len(queue) && i < unfoldReach; i++ {
		u := queue[i]
		if !n.FirstVisit(u) || i > 0 && n.is(u, fullSum|fullCarry) && n.is(u, parityInput) {
			continue
		}
		queue = n.Fanins(queue, u)
		for _, c := range n.CutsOf(u) {
			for _, in := range signings(c.Leaves) {
				if pair := [2]z.Lit(in[:]); c.Size() == 2 && n.decides(in[0], in[1], v) && !slices.Contains(pairs, pair) {
					pairs = append(pairs, pair)
				}
			}
		}
	}
	rank := func(pair [2]z.Lit) int32 { return max(n.Rank(pair[0].Var()), n.Rank(pair[1].Var())) }
	slices.SortStableFunc(pairs, func(a, b [2]z.Lit) int { return cmp.Compare(rank(a), rank(b)) })
	return pairs
}

func (n *Net) decides(a, b z.Lit, v z.Var) bool {
	var both, onlyA, onlyB, neither uint64
	for i, k := range n.Values(v) {
		x, y := n.Values(a.Var())[i]^-uint64(a&1), n.Values(b.Var())[i]^-uint64(b&1)
		if ^(x^y)&(x^k) != 0 {
			return false
		}
		both, onlyA, onlyB, neither = both|x&y, onlyA|x&^y, onlyB|y&^x, neither|^(x|y)
	}
	return both != 0 && onlyA != 0 && onlyB != 0 && neither != 0
}

// cofactor rebuilds v with the nodes in done replaced. It stops at other adders
// and at the rank floor.
func (n *Net) cofactor(v z.Var, done map[z.Var]z.Lit, floor int32) z.Lit {
	if m, ok := done[v]; ok {
		return m
	}
	x := *n.Node(v)
	if n.Rank(v) <= floor || x.Kind == gates.Free || n.is(v, fullSum|fullCarry) && !n.readsFixed(v, done) || n.isOtherSum(v, done) || len(done) > maxCone {
		return v.Pos()
	}
	in, negated := n.InputLits(v)
	changed := false
	for i, m := range in {
		in[i] = n.cofactor(m.Var(), done, floor) ^ m&1
		changed = changed || in[i] != m
	}
	switch {
	case !changed:
		done[v] = v.Pos()
	case x.Kind == gates.Wide:
		done[v] = n.And(in...) ^ negated
	default:
		done[v] = n.Function(x.Table, in...)
	}
	return done[v]
}

// readsFixed reports whether an adder's output has a fixed input. A gate of a lookahead
// tree can be such an output by chance, of an adder on the miter's other side.
func (n *Net) readsFixed(v z.Var, done map[z.Var]z.Lit) bool {
	f := n.Base(v)
	return slices.ContainsFunc(f.Inputs(), func(u z.Var) bool {
		m, ok := done[u]
		return ok && m.Var() == 0
	})
}

// AsCarry returns an adder that the gates spell out with the carry v, and whose sum
// is not taken. That sum is virtual if the circuit has none.
func (n *Net) AsCarry(v z.Var, taken func(z.Var) bool) (best Adder, ok bool) {
	for i := range n.Carries(v) {
		if a := n.Carry(v, i); !a.Guessed && !taken(a.Sum.Var()) && (!ok || a.IsFull() && !best.IsFull()) {
			best, ok = *a, true
		}
	}
	if ok || n.is(v, fullCarry) {
		return best, ok
	}
	return n.asMajority(v)
}

// asMajority returns v as the carry of a full adder over one of its cuts.
func (n *Net) asMajority(v z.Var) (Adder, bool) {
	for _, c := range n.CutsOf(v) {
		for _, in := range signings(c.Leaves) {
			if differ := carryCut(c.Leaves, in).Table ^ c.Table; c.Size() == 3 && (differ == 0 || differ == 0xff) {
				return Adder{In: in, Sum: n.Parity(in), Carry: n.Majority(in)}, true
			}
		}
	}
	return Adder{}, false
}

// isOtherSum reports whether v is a sum with an input that is not fixed. It is then
// an operand of another column, even if its gates share one with a carry.
func (n *Net) isOtherSum(v z.Var, done map[z.Var]z.Lit) bool {
	return n.IsSum(v) && !slices.ContainsFunc(n.CutsOf(v), func(c gates.Cut) bool {
		a, isFixed := done[c.Leaves[0]]
		b, isAlso := done[c.Leaves[1]]
		return c.Size() == 2 && isFixed && isAlso && a.Var()|b.Var() == 0
	})
}

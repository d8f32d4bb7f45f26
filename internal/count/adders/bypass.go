package adders

// This file turns shift-and-add rows into a tableau. Such a row adds the multiplicand
// whatever its bit y says, and then a multiplexer takes either the sums or what they
// were added to. That is a row of adders whose other inputs are gated by y:
//
//	y ? a ⊕ b ⊕ c : a  =  a ⊕ y·b ⊕ y·c        y·maj(a, b, c) = maj(a, y·b, y·c)
//
// Left as it is, each cell would stand in a sum as several products with y.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// bypassed says that out is sum if enable holds, and otherwise kept.
type bypassed struct{ out, enable, sum, kept z.Lit }

// Respelling claims that two literals are one function of four leaves, and that the
// second is the better way to spell it.
type Respelling struct {
	Pair
	Leaves []z.Var
}

// Gated returns the multiplexers that bypass an adder, each with a virtual sum that
// should take its place, and the same for the gated carries.
func (n *Net) Gated() (claims []Respelling) {
	carries := map[[2]z.Lit]bool{} // an enable and a carry that it gates
	// In a square, the parity of a multiplexer and its own select passes for another.
	muxes := slices.DeleteFunc(slices.Clone(n.Order), func(v z.Var) bool { return !n.is(v, bypass) || n.IsSum(v) })
	slices.SortStableFunc(muxes, func(u, v z.Var) int { return int(n.Depth(u) - n.Depth(v)) })
	for _, v := range muxes {
		for _, c := range n.CutsOf(v) {
			if more := n.gate(asBypass(v, c), carries); more != nil {
				claims = append(claims, more...)
				break
			}
		}
	}
	return claims
}

// asBypass returns both ways to read a cut of v as a multiplexer, if it is one.
func asBypass(v z.Var, c gates.Cut) (ways []bypassed) {
	if _, _, ok := c.Choices(); !ok {
		return nil
	}
	table := truth.Fill(uint64(c.Table), 3)
	choice := func(j int, value bool) z.Lit {
		rest := truth.Cofactor(table, j, value)
		for i, u := range c.Leaves {
			if rest == truth.Var(i) || rest == ^truth.Var(i) {
				return u.Pos() ^ z.Lit(rest&1)
			}
		}
		return 0
	}
	for j, u := range c.Leaves {
		if low, high := choice(j, false), choice(j, true); low != 0 && high != 0 {
			ways = append(ways, bypassed{v.Pos(), u.Pos(), high, low}, bypassed{v.Pos(), u.Neg(), low, high})
		}
	}
	return ways
}

// gate returns the claims of the first way that skips an adder.
func (n *Net) gate(ways []bypassed, carries map[[2]z.Lit]bool) []Respelling {
	for _, b := range ways {
		in, carry, ok := n.skipped(b, carries)
		if !ok {
			in, carry, ok = n.firstSkipped(b)
		}
		if !ok {
			continue
		}
		gated := [3]z.Lit{in[0], n.And(b.enable, in[1]), n.And(b.enable, in[2])}
		leaves := []z.Var{b.enable.Var(), in[0].Var(), in[1].Var(), in[2].Var()}
		claims := []Respelling{{Pair{b.out ^ in[0] ^ b.kept, n.Spell(truth.Parity(3), gated[:]...)}, leaves}}
		if carry != 0 {
			carries[[2]z.Lit{b.enable, carry}] = true
			majority := n.Spell(truth.Carry(), gated[:]...)
			claims = append(claims, Respelling{Pair{n.And(b.enable, carry), majority}, leaves})
		}
		return claims
	}
	return nil
}

// skipped returns the inputs of the adder that b skips, the kept one first and the
// carry in last, and its carry out or else 0. A row starts with a half adder, and
// that fixes the signs of all its adders.
func (n *Net) skipped(b bypassed, carries map[[2]z.Lit]bool) (in [3]z.Lit, carry z.Lit, ok bool) {
	isCarryIn := func(m z.Lit) bool { return m == 0 || carries[[2]z.Lit{b.enable, m}] }
	for _, c := range n.CutsOf(b.sum.Var()) {
		at := slices.Index(c.Leaves[:], b.kept.Var())
		if at < 0 || !c.IsParity() {
			continue
		}
		for _, order := range [2][2]int{{1, 2}, {2, 1}} {
			for signs := range z.Lit(8) {
				try := [3]z.Lit{b.kept ^ signs&1, c.Leaves[(at+order[0])%3].Pos() ^ signs>>1&1, c.Leaves[(at+order[1])%3].Pos() ^ signs>>2}
				if !isCarryIn(try[2]) || parityOf(b.sum.Var(), c, try) != b.sum^signs&1 {
					continue
				}
				if k := n.carryOf(b.sum.Var(), try); k != 0 {
					return try, k, true
				}
				if !ok || try[2] != 0 {
					in, ok = try, true
				}
			}
		}
	}
	return in, 0, ok
}

// firstSkipped is like skipped, for a row whose lowest adders were simplified away,
// as in a square. The multiplicand's bit then fixes the signs.
func (n *Net) firstSkipped(b bypassed) (in [3]z.Lit, carry z.Lit, ok bool) {
	for i := range n.Adders(b.sum.Var()) {
		a := n.Adder(b.sum.Var(), i)
		at := slices.IndexFunc(a.In[:], func(m z.Lit) bool { return m.Var() == b.kept.Var() })
		if at < 0 || !a.IsFull() || a.In[at]^b.kept != a.Sum^b.sum {
			continue
		}
		in = [3]z.Lit{a.In[at], a.In[(at+1)%3], a.In[(at+2)%3]}
		if n.Node(in[1].Var()).Fanout < n.Node(in[2].Var()).Fanout {
			in[1], in[2] = in[2], in[1]
		}
		sense, _ := n.Sense(in[1].Var())
		flip := sense ^ in[1]
		return [3]z.Lit{in[0] ^ flip, in[1] ^ flip, in[2] ^ flip}, a.Carry ^ flip, true
	}
	return in, 0, false
}

// carryOf returns the carry of the adder that has a given sum and inputs, or 0.
func (n *Net) carryOf(sum z.Var, in [3]z.Lit) z.Lit {
	for i := range n.Adders(sum) {
		a := n.Adder(sum, i)
		for flip := range z.Lit(2) {
			if !a.Guessed && !slices.ContainsFunc(in[:], func(m z.Lit) bool { return !slices.Contains(a.In[:], m^flip) }) {
				return a.Carry ^ flip
			}
		}
	}
	return 0
}

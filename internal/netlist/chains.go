package netlist

// This file recovers adders of any architecture as ripple adders. Given a carry
// c, it looks for two wires a and b and a node with the signature of a ⊕ b ⊕ c,
// claims that node as their sum, and goes on from their majority. It never asks
// how the circuit computes its carries, so lookahead, prefix, skip and select
// adders are all the same to it.

import (
	"cmp"
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/truth"
)

const (
	// probesPerNode bounds the search. Multipliers need a few dozen.
	probesPerNode = 400
	// maxCone is the size of the largest adder, in nodes.
	maxCone = 1 << 15
	// trustedChain is the length from which a chain is taken for an adder.
	trustedChain = 3
)

// operands are two wires that may be added, or one if b is 0.
type operands struct {
	a, b z.Var
	hash uint64
}

// hit is a node that looks like the sum of some operands and a carry.
type hit struct {
	operands
	sum z.Var
}

type chains struct {
	*Net
	operands []operands
	byHash   map[uint64][]z.Var
	hits     map[uint64][]hit // by the hash of the carry
	near     map[[2]z.Var]bool
	longest  map[hit]int
	onChain []bool // by node, whether it is a sum of the chain in hand
	copyFrom map[z.Var]int // the length of the chain behind each copy
	budget   int
}

// GrowChains claims the adders that the gates do not spell out.
func (n *Net) GrowChains(ctx context.Context) {
	c := &chains{
		Net: n, byHash: map[uint64][]z.Var{}, hits: map[uint64][]hit{}, near: map[[2]z.Var]bool{},
		longest: map[hit]int{}, onChain: make([]bool, n.Len()), copyFrom: map[z.Var]int{}, budget: probesPerNode * (len(n.order) + 1000),
	}
	c.collect()
	for _, a := range n.adders {
		if c.budget < 0 || ctx.Err() != nil {
			break
		}
		if k := a.Carry.Var(); !n.is(k, fullInput) && !n.signatures[k].IsConstant() && (a.IsFull() || !n.is(a.Sum.Var(), fullSum)) {
			c.findCopies(a, 0)
			c.grow(a, 1)
		}
	}
	for v := range c.longest {
		slices.SortStableFunc(n.addersOf[v.sum], func(i, j int32) int {
			return cmp.Compare(n.adders[j].merit(), n.adders[i].merit())
		})
	}
}

// merit orders a sum's candidates: full before half, exact before claimed, and
// a long chain before a short one, which may only resemble it.
func (a *Adder) merit() int {
	merit := a.chain
	if a.Claim == nil {
		merit = 1 << 20
	}
	if a.IsFull() {
		merit += 1 << 21
	}
	return merit
}

// collect lists the operands of sums that no full adder takes further, and
// indexes the nodes that could be a claimed sum or carry.
func (c *chains) collect() {
	closed := map[[2]z.Var]bool{}
	for i := range c.adders {
		if a := &c.adders[i]; a.IsFull() && c.is(a.Sum.Var(), fullInput) {
			u, v, w := a.In[0].Var(), a.In[1].Var(), a.In[2].Var()
			for _, x := range [3][2]z.Var{{u, v}, {u, w}, {v, w}} {
				if p, ok := c.lookup(cut{[3]z.Var{x[0], x[1]}, uint32(truth.Parity(2) & 0xff)}); ok {
					closed[x], closed[[2]z.Var{p.Var(), u ^ v ^ w ^ x[0] ^ x[1]}] = true, true
				}
			}
		}
	}
	var singles []operands
	add := func(list *[]operands, a, b z.Var) {
		if key := [2]z.Var{a, b}; !closed[key] {
			closed[key] = true
			*list = append(*list, operands{a, b, c.signatures[a].hash() ^ c.signatures[b].hash()})
		}
	}
	for _, v := range c.order {
		taken := c.is(v, fullInput)
		if taken && c.is(v, fullSum|fullCarry) {
			continue
		}
		hash := c.signatures[v].hash()
		if hash == 0 {
			continue
		}
		c.byHash[hash] = append(c.byHash[hash], v)
		if !taken && c.is(v, fullSum|fullCarry) {
			add(&singles, v, 0)
		}
		for _, x := range c.cutsOf(v) {
			a, b, third := x.leaves[0], x.leaves[1], x.leaves[2]
			switch {
			case !x.isParity() || closed[[2]z.Var{a, b}] && third == 0:
			case third != 0:
				if c.nodes[v].n == 3 || !taken {
					add(&c.operands, a, b)
					add(&c.operands, a, third)
					add(&c.operands, b, third)
				}
			case !taken || c.is(a, wire) || c.is(b, wire):
				add(&c.operands, a, b)
				add(&singles, a, 0)
				add(&singles, b, 0)
			}
		}
	}
	c.operands = append(c.operands, singles...)
}

// hitsFor returns the sums that a carry with the given signature would explain.
func (c *chains) hitsFor(carry *Signature) []hit {
	hash := carry.hash()
	hits, ok := c.hits[hash]
	if ok || hash == 0 {
		return hits
	}
	c.budget -= len(c.operands)
	for _, o := range c.operands {
		for _, sum := range c.byHash[o.hash^hash] {
			if c.reads(sum, o.a) && (o.b == 0 || c.reads(sum, o.b)) {
				hits = append(hits, hit{o, sum})
			}
		}
	}
	c.hits[hash] = hits
	return hits
}

// reads reports whether u is in the cone of v with at most one full adder's
// output between them. That tells v from its twin on the miter's other side.
func (c *chains) reads(v, u z.Var) bool {
	found, ok := c.near[[2]z.Var{v, u}]
	if ok || c.Rank(v) <= c.Rank(u) {
		return found
	}
	c.startVisit()
	stack, beyond := c.fanins(nil, v), []z.Var(nil)
	for size, crossed := 0, false; !found && size < maxCone; size++ {
		if len(stack) == 0 && !crossed {
			stack, crossed = beyond, true
		}
		if len(stack) == 0 {
			break
		}
		w := stack[len(stack)-1]
		stack, found = stack[:len(stack)-1], w == u
		c.budget--
		switch {
		case c.Rank(w) <= c.Rank(u) || !c.firstVisit(w):
		case !c.is(w, fullSum|fullCarry):
			stack = c.fanins(stack, w)
		case !crossed:
			beyond = c.fanins(beyond, w)
		}
	}
	c.near[[2]z.Var{v, u}] = found
	return found
}

// grow claims every sum that the carry of last explains, as the length-th adder
// of a chain, and reports the length that the chain reaches.
func (c *chains) grow(last Adder, length int) int {
	reached, k := length-1, last.Carry.Var()
	feedsLast := func(v z.Var) bool {
		return v == 0 || v == last.Sum.Var() || slices.ContainsFunc(last.In[:], func(m z.Lit) bool { return m.Var() == v })
	}
	for _, h := range c.hitsFor(&c.signatures[k]) {
		c.budget--
		if c.budget < 0 || c.longest[h] >= length || c.onChain[h.sum] || k == h.a || k == h.b || k == h.sum || feedsLast(h.a) && feedsLast(h.b) {
			continue
		}
		c.longest[h], c.onChain[h.sum] = length, true
		end := c.claim(h, last.Carry, length)
		c.onChain[h.sum] = false
		if end >= trustedChain {
			c.cast(h.sum.Pos(), wire)
			c.cast(h.a.Pos(), wire)
			c.cast(h.b.Pos(), wire)
		}
		reached = max(reached, end)
	}
	return reached
}

// claim adds the adders that a hit may stand for: one for each polarity of the
// operands whose carry is of use, or else any one.
func (c *chains) claim(h hit, carry z.Lit, length int) int {
	in := [3]z.Lit{carry, h.a.Pos(), h.b.Pos()}
	want := c.combine(in, func(a, b, c uint64) uint64 { return a ^ b ^ c })
	negated, ok := difference(&want, &c.signatures[h.sum])
	if !ok {
		return 0
	}
	sum := h.sum.Pos() ^ negated
	claim := c.claimParity(sum, in)
	reached, added := length, false
	for signs := range z.Lit(4) {
		a := Adder{In: [3]z.Lit{carry, in[1] ^ signs&1, in[2] ^ signs>>1}, Sum: sum ^ (signs^signs>>1)&1, Claim: claim, chain: length}
		next := c.combine(a.In, truth.Majority)
		if len(c.hitsFor(&next)) == 0 && len(c.byHash[next.hash()]) == 0 && (added || signs < 3) {
			continue
		}
		a.Carry, added = c.Majority(a.In), true
		if claim != nil || !slices.ContainsFunc(c.addersOf[h.sum], func(i int32) bool { return c.adders[i].Carry.Var() == a.Carry.Var() }) {
			c.addAdder(a)
		}
		c.findCopies(a, length)
		reached = max(reached, c.grow(a, length+1))
	}
	return reached
}

// findCopies notes the nodes that look like the carry of a.
func (c *chains) findCopies(a Adder, length int) {
	k := a.Carry.Var()
	for _, v := range c.byHash[c.signatures[k].hash()] {
		if best, ok := c.copyFrom[v]; ok && best >= length || v == k || c.is(v, fullCarry|halfCarry) {
			continue
		}
		if negated, ok := difference(&c.signatures[v], &c.signatures[k]); ok && c.reads(v, a.In[1].Var()) {
			c.copies[v], c.copyFrom[v] = k.Pos()^negated, length
			if length >= trustedChain {
				c.cast(v.Pos(), wire)
			}
		}
	}
}

// Copy returns the literal that v seems to equal: a ripple carry or a constant.
func (n *Net) Copy(v z.Var) (z.Lit, *Claim) {
	m, ok := n.Constant(v)
	if !ok {
		if m, ok = n.copies[v]; !ok {
			return lemma.False, nil
		}
	}
	return m, &Claim{Out: v.Pos(), In: [3]z.Lit{m}, Table: truth.Var(0)}
}

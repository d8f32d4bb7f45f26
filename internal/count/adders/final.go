package adders

// This file finds the rows that a word is the sum of, by their values alone. An optimiser
// rebuilds the carries of a final adder until no gate holds them, but it leaves the rows.
// Kaufmann's AMulet2 replaces final adders too, and finds them by the shape of their gates.
//
// Go up the word with a guess at the carries. They and the output give the parity of a
// column's addends, which two or three wires must have. Those give the next carries. Of
// all the chains that get through, take the one whose wires lie nearest to the inputs.

import (
	"cmp"
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// Column is what one bit of a word adds up. The sum of its addends meets two carries:
// that of the addends below, and one that ripples.
type Column struct {
	Addends [3]z.Lit
	// Starts says that the rippling carry does not follow from the column below.
	Starts bool
}

// link is a column of a chain.
type link struct {
	below   *link
	out     z.Lit
	wires   [3]z.Var // whose parity is that of the addends
	carries [2]gates.Signature
	starts  bool
	cost    int // of the columns below, and of a start
	// The carry of the addends is the majority of three, or else the one addend where
	// they agree. This is known only once the column above is linked.
	addends [3]z.Lit
}

// Rows returns the columns of a word. A bit that is no sum is its own addend.
func (n *Net) Rows(ctx context.Context, word []z.Lit) []Column {
	pools := n.pools(word)
	chains := []*link{n.start(nil, word[0], word[0], 0)}
	var before *link // the cheapest chain that ends below those
	for k := 1; k < len(word); k++ {
		if ctx.Err() != nil {
			return nil
		}
		s := stage{Net: n, pool: pools[k], out: word[k]}
		idle := n.start(chains[0], word[k], word[k], 0)
		if s.chains = append(s.chains, idle); k >= tuning.GapColumns {
			idle.cost += tuning.CostPerGap
		}
		for _, l := range chains {
			s.extend(l, slices.Concat(pools[k-1].wires, pools[k].wires))
		}
		for i, near := 0, literals(pools[k-1].nearest()); i < len(near) && k < tuning.GapColumns; i++ {
			for _, b := range near[:i&^1] {
				s.begin(n.start(before, word[k-1], near[i], b), b)
			}
		}
		chains, before = s.cheapest(), chains[0]
	}
	columns := make([]Column, len(word))
	for k, l := len(word)-1, chains[0]; k >= 0; k, l = k-1, l.below {
		columns[k] = Column{n.addendsOf(l, pools[k]), l.starts}
	}
	return columns
}

func literals(wires []z.Var) (both []z.Lit) {
	for _, v := range wires {
		both = append(both, v.Pos(), v.Neg())
	}
	return both
}

// start returns a link with two addends, and whatever carry they leave.
func (n *Net) start(below *link, out, a, b z.Lit) *link {
	l := &link{out: out, starts: true, wires: [3]z.Var{a.Var(), b.Var()}}
	l.carries[1] = n.Combine([3]z.Lit{out, a, b}, parity)
	if l.cost = tuning.CostPerDepth * int(n.Depth(out.Var())-max(n.Depth(a.Var()), n.Depth(b.Var()))); below != nil {
		l.below, l.cost = below, l.cost+n.costOf(below)
	}
	return l
}

// parityAt returns the values of the sum of a link's addends.
func (n *Net) parityAt(l *link) gates.Signature {
	values := n.Signature(l.out)
	for i := range values {
		values[i] ^= l.carries[0][i] ^ l.carries[1][i]
	}
	return values
}

// costOf returns the cost of the chain that ends with l.
func (n *Net) costOf(l *link) int {
	depth := max(n.Depth(l.wires[0]), n.Depth(l.wires[1]), n.Depth(l.wires[2]), n.Depth(l.addends[0].Var()))
	cost := l.cost + tuning.CostPerDepth*int(depth)
	if l.wires[2] != 0 {
		return cost + tuning.CostPerThird
	}
	if !slices.Contains(l.wires[:], l.addends[0].Var()) {
		cost++
	}
	return cost
}

// stage collects the chains that reach one column.
type stage struct {
	*Net
	pool
	out    z.Lit
	chains []*link
}

// above returns the link that follows l, still without its wires, and their parity.
func (s *stage) above(l *link) (next link, values gates.Signature) {
	next = link{out: s.out, cost: s.costOf(l)}
	if next.carries[0] = s.Signature(l.addends[0]); l.wires[2] != 0 {
		next.carries[0] = s.Combine(l.addends, truth.Majority)
	}
	for i, sum := range s.parityAt(l) {
		if next.carries[1][i] = truth.Majority(sum, l.carries[0][i], l.carries[1][i]); l.wires[2] == 0 {
			next.carries[0][i] &^= sum
		}
	}
	return next, s.parityAt(&next)
}

func (s *stage) add(below, next link, wires [3]z.Var) {
	next.below, next.wires = &below, wires
	s.chains = append(s.chains, &next)
}

// extend tries each way to go on from the last link of a chain.
func (s *stage) extend(last *link, wires []z.Var) {
	l := *last
	if l.wires[2] == 0 {
		for _, l.addends[0] = range literals(wires) {
			s.follow(&l, slices.Contains(l.wires[:], l.addends[0].Var()))
		}
		return
	}
	sum := s.parityAt(&l)
	for _, l.addends = range signings(l.wires) {
		if s.Sample(l.addends[0])^s.Sample(l.addends[1])^s.Sample(l.addends[2]) != int(sum[0]&1) {
			l.addends = [3]z.Lit{l.addends[0].Not(), l.addends[1].Not(), l.addends[2].Not()}
		}
		s.follow(&l, true)
	}
}

// follow links l with two addends, and if it is likely to be right, with three.
func (s *stage) follow(l *link, likely bool) {
	next, values := s.above(l)
	hash := values.Hash()
	if pair, ok := s.parities[hash]; ok {
		s.add(*l, next, [3]z.Var{pair[0], pair[1]})
	}
	for i := 1; likely && i < len(s.wires); i++ {
		if pair, ok := s.parities[hash^s.hashes[i]]; ok && pair[1] != 0 && s.Depth(s.wires[i]) <= s.Depth(pair[1]) && !slices.Contains(pair[:], s.wires[i]) {
			s.add(*l, next, [3]z.Var{pair[0], pair[1], s.wires[i]})
		}
	}
}

// begin links a start. That may have had two carries where it assumed one, so it is enough
// if the next column fits but for long carries. The chain then starts there again.
func (s *stage) begin(l *link, addend z.Lit) {
	l.addends[0] = addend
	next, values := s.above(l)
	if pair, ok := s.parities[values.Hash()]; ok {
		s.add(*l, next, [3]z.Var{pair[0], pair[1]})
	} else if pair, ok := s.roughly[roughHash(&values)]; ok {
		exact := s.Combine([3]z.Lit{pair[0].Pos(), pair[1].Pos()}, parity)
		for i := range exact {
			next.carries[1][i] ^= values[i] ^ exact[i] ^ -((values[0] ^ exact[0]) & 1)
		}
		next.starts, next.cost = true, next.cost+tuning.CostPerDepth
		s.add(*l, next, [3]z.Var{pair[0], pair[1]})
	}
}

// cheapest keeps a few chains that will not go on alike.
func (s *stage) cheapest() (kept []*link) {
	slices.SortStableFunc(s.chains, func(a, b *link) int { return cmp.Compare(s.costOf(a), s.costOf(b)) })
	for _, l := range s.chains {
		if len(kept) < tuning.RowChains && !slices.ContainsFunc(kept, func(other *link) bool { return other.wires == l.wires && other.carries == l.carries }) {
			kept = append(kept, l)
		}
	}
	return kept
}

// addendsOf spells out a link. One of two addends may be a wire that the netlist lacks.
func (n *Net) addendsOf(l *link, p pool) [3]z.Lit {
	in := l.addends
	if l.wires[2] != 0 && in[1] != 0 {
		return in
	}
	values := n.parityAt(l)
	for i, w := range n.Signature(in[0]) {
		values[i] ^= w
	}
	other := [3]z.Lit{l.wires[0].Pos(), l.wires[1].Pos(), in[0] | l.wires[2].Pos()}
	if pair, ok := p.parities[values.Hash()]; ok && !slices.Contains(l.wires[:], in[0].Var()) {
		other = [3]z.Lit{pair[0].Pos(), pair[1].Pos()}
	}
	in[1] = n.Parity(other)
	in[1] ^= z.Lit(n.Sample(in[1])) ^ z.Lit(values[0]&1)
	return in
}

// Ripples reports whether the gates spell out an adder for all but a few bits of a word.
func (n *Net) Ripples(word []z.Lit) bool {
	lacking := 0
	for _, m := range word {
		if !n.isSpelled(n.addersOf[m.Var()]) {
			lacking++
		}
	}
	return lacking <= tuning.LooseBits
}

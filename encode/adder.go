package encode

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// fullAdder adds three bits of a column. Folding makes it a half adder or a
// wire where bits are constant. The top column makes no carry.
func (s *side) fullAdder(a, b, c z.Lit, column, row int) (sum, carry z.Lit) {
	if b == zero && c == zero {
		return a, zero
	}
	sum = s.noted(cnf.Sum, column, row).Parity(a, b, c)
	if column+1 < s.width {
		carry = s.noted(cnf.Carry, column+1, row).Majority(a, b, c)
	}
	return sum, carry
}

// ripple adds b to a in place, from a column on, with a carry into it.
func (s *side) ripple(a, b []z.Lit, carry z.Lit, from, row int) {
	for i := from; i < s.width; i++ {
		a[i], carry = s.fullAdder(a[i], b[i], carry, i, row)
	}
}

// finalAdder adds a multiplier's last two rows, overwriting a.
func (s *side) finalAdder(a, b []z.Lit, row int) []z.Lit {
	if s.adder == Lookahead || s.adder == DefaultAdder && s.multiplier == Wallace {
		s.lookahead(a, b, row)
	} else {
		s.ripple(a, b, zero, 0, row)
	}
	return a
}

// group is a node of a carry-lookahead tree: one column, or up to four groups.
// Its signals are made when first read, so that none is dead.
type group struct {
	column              int // the lowest
	parts               []*group
	generate, propagate func() z.Lit
}

func lazily(build func() z.Lit) func() z.Lit {
	m, built := zero, false
	return func() z.Lit {
		if !built {
			m, built = build(), true
		}
		return m
	}
}

// lookahead adds b to a in place with Beame and Liew's carry-lookahead adder.
// The tree spans the columns from the first that can carry to the last that is
// not constant. The terms of a carry exclude one another, so an OR gate stands
// for the paper's exclusive or.
func (s *side) lookahead(a, b []z.Lit, row int) {
	low, high := 0, s.width
	for ; low < high && (a[low] == zero || b[low] == zero); low++ {
		a[low] |= b[low]
	}
	for high > low && a[high-1].Var() == 0 && b[high-1].Var() == 0 {
		high--
	}
	var level []*group
	for i := low; i < high; i++ {
		x, y := a[i], b[i]
		level = append(level, &group{
			column:    i,
			generate:  lazily(func() z.Lit { return s.noted(cnf.Logic, i, row).And(x, y) }),
			propagate: lazily(func() z.Lit { return s.noted(cnf.Logic, i, row).Xor(x, y) }),
		})
	}
	for len(level) > 4 {
		var above []*group
		for parts := range slices.Chunk(level, 4) {
			above = append(above, s.join(parts, row))
		}
		level = above
	}
	var descend func(parts []*group, in z.Lit)
	descend = func(parts []*group, in z.Lit) {
		for k, g := range parts {
			carry := s.carryOut(parts[:k], in, cnf.Carry, g.column, row)
			if i := g.column; g.parts == nil {
				a[i] = s.noted(cnf.Sum, i, row).Parity(a[i], b[i], carry)
			} else {
				descend(g.parts, carry)
			}
		}
	}
	descend(level, zero)
	if high < s.width {
		s.ripple(a, b, s.carryOut(level, zero, cnf.Carry, high, row), high, row)
	}
}

// join makes the group of parts.
func (s *side) join(parts []*group, row int) *group {
	top := parts[len(parts)-1]
	for top.parts != nil {
		top = top.parts[len(top.parts)-1]
	}
	return &group{
		column:   parts[0].column,
		parts:    parts,
		generate: lazily(func() z.Lit { return s.carryOut(parts, zero, cnf.Logic, top.column, row) }),
		propagate: lazily(func() z.Lit {
			return s.passed(one, parts, top.column, row)
		}),
	}
}

// passed returns whether carry is 1 and all of parts propagate it.
func (s *side) passed(carry z.Lit, parts []*group, column, row int) z.Lit {
	if carry == zero {
		return zero
	}
	in := []z.Lit{carry}
	for _, g := range parts {
		in = append(in, g.propagate())
	}
	return s.noted(cnf.Logic, column, row).And(in...)
}

// carryOut returns the carry that leaves parts when in enters them.
func (s *side) carryOut(parts []*group, in z.Lit, role cnf.Role, column, row int) z.Lit {
	terms := []z.Lit{s.passed(in, parts, column, row)}
	for k, g := range parts {
		terms = append(terms, s.passed(g.generate(), parts[k+1:], column, row))
	}
	return s.noted(role, column, row).Or(terms...)
}

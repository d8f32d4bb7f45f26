package bounds

// This file refutes one case, in which each comparison has a value. Every word and slack
// is then a polynomial that is not negative, and so is the product of any two. A linear
// program looks for a sum of those that is a negative constant (Handelman, 1988). If there
// is none, the case is split: on a bit, on the sign that completes a square, or between
// two whole numbers.

import (
	"maps"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/tuning"
)

// situation is a case: the values of some wires, and the comparisons in force.
type situation struct {
	values      map[z.Var]bool
	comparisons []comparison
	depth       int // of the splits on polynomials
}

func (s situation) with(m z.Lit, more ...comparison) situation {
	s.values, s.comparisons = maps.Clone(s.values), slices.Concat(s.comparisons, more)
	s.values[m.Var()] = m.IsPos()
	return s
}

// bound is a word, or a product of two, and its polynomial in a case.
type bound struct {
	factors [2]*value
	poly    poly
}

type search struct {
	*theory
	work int
	// known has the refutations so far, and signs the comparisons that cases were split on.
	known []*refutation
	signs []comparison
	// guess is the last point with whole values that nothing refuted.
	guess point
	where situation
}

func variablePoly(v int) poly { return poly{{v}: number(1)} }

// fixed returns p with the case's values in the place of its bits.
func (s *search) fixed(p poly, in situation) poly {
	return p.replaced(func(v int) poly {
		if value, ok := in.values[s.wireOf(v)]; ok && s.wireOf(v) != 0 {
			return constant(number(int64(boolLit(value))))
		}
		return variablePoly(v)
	})
}

// linear returns the bounds that are single words. The case has no value for the bits
// in open.
func (s *search) linear(in situation) (bounds []bound, open []z.Var) {
	add := func(x *value) {
		p := s.fixed(x.poly, in)
		isVoid := p.degree() == 0 && (len(p) == 0 || p[monomial{}].Sign() > 0)
		if !isVoid && !slices.ContainsFunc(bounds, func(b bound) bool { return b.poly.equals(p) }) {
			bounds = append(bounds, bound{[2]*value{x}, p})
		}
	}
	for _, x := range s.words {
		add(x)
	}
	for _, c := range in.comparisons {
		add(c.slack[boolLit(in.values[c.less.Var()])^c.less&1])
	}
	for _, x := range s.words {
		add(s.complementOf(x))
	}
	for _, v := range variablesOf(bounds) {
		if s.wireOf(v) != 0 {
			open = append(open, s.wireOf(v))
			add(s.variables[v])
			add(s.complementOf(s.variables[v]))
		}
	}
	// The program prefers early bounds, and each digit of a coefficient costs an adder.
	slices.SortStableFunc(bounds, func(a, b bound) int { return a.poly.digits()/tuning.CheapDigits - b.poly.digits()/tuning.CheapDigits })
	return bounds, open
}

func variablesOf(bounds []bound) (all []int) {
	for _, b := range bounds {
		for m := range b.poly {
			all = append(all, m[:m.degree()]...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// withProducts adds the products of two bounds, up to a degree. At most so many of the
// monomials of one may be new, and one must be known.
func (s *search) withProducts(linear []bound, degree, fresh int) []bound {
	known := map[monomial]bool{}
	for _, b := range linear {
		for m := range b.poly {
			known[m] = m.degree() > 1
		}
	}
	bounds := slices.Clone(linear)
	for i, a := range linear {
		for _, b := range linear[:i+1] {
			if a.poly.degree()+b.poly.degree() > degree || a.factors[0].poly.degree()+b.factors[0].poly.degree() > maxDegree {
				continue
			}
			product, old, others := a.poly.times(b.poly), 0, 0
			for m := range product {
				if known[m] {
					old++
				} else if m.degree() > 1 {
					others++
				}
			}
			if s.work -= 8 * len(product); others <= fresh && (old > 0 || degree > 2) {
				bounds = append(bounds, bound{[2]*value{a.factors[0], b.factors[0]}, product})
			}
		}
	}
	return bounds
}

func (s *search) solve(bounds []bound, more ...poly) ([]*big.Int, point) {
	polys := make([]poly, len(bounds))
	for i, b := range bounds {
		polys[i] = b.poly
	}
	return solve(append(polys, more...), &s.work)
}

// refute returns nil if it finds no refutation.
func (s *search) refute(in situation) *refutation {
	mayHold := func(m z.Lit) bool {
		value, ok := in.values[m.Var()]
		return !ok || value == m.IsPos()
	}
	for _, r := range s.known {
		if !slices.ContainsFunc(r.clause, mayHold) {
			return r
		}
	}
	r := s.refuteAnew(in)
	if r != nil {
		s.known = append(s.known, r)
	}
	return r
}

// learned returns a comparison from an earlier split, one side of which is known to be
// refuted in this case.
func (s *search) learned(in situation) (comparison, bool) {
	for _, c := range s.signs {
		if _, isSet := in.values[c.less.Var()]; isSet {
			continue
		}
		isOpen := func(m z.Lit) bool {
			value, ok := in.values[m.Var()]
			return m.Var() != c.less.Var() && (!ok || value == m.IsPos())
		}
		if slices.ContainsFunc(s.known, func(r *refutation) bool { return !slices.ContainsFunc(r.clause, isOpen) }) {
			return c, true
		}
	}
	return comparison{}, false
}

// splitOn splits on the sign of a polynomial.
func (s *search) splitOn(in situation, form poly) *refutation {
	c := s.sign(form)
	if i := slices.IndexFunc(s.signs, func(old comparison) bool { return old.less == c.less }); i >= 0 {
		c = s.signs[i]
	} else if c.less.Var() != 0 {
		s.signs = append(s.signs, c)
	}
	in.depth++
	return s.split(in, c.less, c)
}

func (s *search) refuteAnew(in situation) *refutation {
	if c, ok := s.learned(in); ok {
		return s.split(in, c.less, c)
	}
	linear, open := s.linear(in)
	bounds := linear
	weights, x := s.solve(bounds)
	isLinear := !slices.ContainsFunc(linear, func(b bound) bool { return b.poly.degree() > 1 })
	if x != nil && !isLinear {
		bounds = s.withProducts(linear, 2, 0)
		weights, x = s.solve(bounds)
	}
	switch {
	case weights != nil:
		return s.leaf(in, bounds, weights)
	case x == nil || in.depth >= tuning.MaxBoundDepth:
		return nil
	case len(open) > 0:
		return s.split(in, open[0].Pos())
	}
	if form := s.completing(linear); form != nil {
		return s.splitOn(in, form)
	}
	form, closes := s.fractional(bounds, x)
	for degree := 2; degree <= maxDegree && !isLinear && closes < 2; degree++ {
		kept := s.work - s.work/4
		s.work -= kept
		wider := s.withProducts(linear, degree, tuning.MaxFreshMonomials)
		weights, _ := s.solve(wider)
		if s.work += kept; weights != nil {
			return s.leaf(in, wider, weights)
		}
	}
	if form == nil {
		s.guess, s.where = x, in
		return nil
	}
	return s.splitOn(in, form)
}

// completing returns the derivative by a variable whose square counts negatively in some
// bound, unless its sign is known. Its square is what that bound lacks.
func (s *search) completing(linear []bound) poly {
	for _, b := range linear {
		for _, m := range b.poly.monomials() {
			if m.degree() != 2 || m[0] != m[1] || b.poly[m].Sign() > 0 || b.poly.degree() > 2 {
				continue
			}
			form := b.poly.derivative(m[0]).primitive()
			_, above := s.solve(linear, poly{}.plus(number(1), form).plus(number(-1), constant(number(1))))
			if _, below := s.solve(linear, constant(number(-1)).plus(number(-1), form)); above != nil && below != nil {
				return form
			}
		}
	}
	return nil
}

// fractional returns a polynomial that lies strictly between -1 and 0 at x: a variable, or
// the difference or the sum of two, less a constant. It prefers one for which the
// program refutes a side or both, and returns how many.
func (s *search) fractional(bounds []bound, x point) (best poly, closes int) {
	variables := variablesOf(bounds)
	slices.SortStableFunc(variables, func(u, v int) int {
		return len(s.ring.Bits(s.variables[u].Word)) - len(s.ring.Bits(s.variables[v].Word))
	})
	// Splitting a wide variable alone mostly just moves the point along.
	var forms, late []poly
	for _, v := range variables {
		if len(s.ring.Bits(s.variables[v].Word)) <= tuning.NarrowBits {
			forms = append(forms, variablePoly(v))
		} else {
			late = append(late, variablePoly(v))
		}
	}
	for _, sign := range []int64{-1, 1} {
		for i, u := range variables {
			for _, v := range variables[:i] {
				forms = append(forms, variablePoly(u).plus(number(sign), variablePoly(v)))
			}
		}
	}
	forms = append(forms, late...)
	for _, form := range forms {
		floor, whole := x.floor(form)
		if whole || closes == 2 {
			continue
		}
		below, count := constant(floor).plus(number(-1), form), 0
		above := constant(number(-1)).plus(number(-1), below)
		for _, side := range []poly{below, above} {
			if weights, _ := s.solve(bounds, side); weights != nil {
				count++
			}
		}
		if best == nil || count > closes {
			best, closes = above, count
		}
	}
	return best, closes
}

// split refutes both values of m. One case is enough if it does not rest on m.
func (s *search) split(in situation, m z.Lit, more ...comparison) *refutation {
	if value, ok := in.values[m.Var()]; ok || m.Var() == 0 {
		return s.refute(in.with(m.Var().Neg()^boolLit(value), more...))
	}
	both := &refutation{}
	for _, assumed := range [2]z.Lit{m, m.Not()} {
		r := s.refute(in.with(assumed, more...))
		if r == nil || !slices.Contains(r.clause, assumed.Not()) {
			return r
		}
		both.cases, both.clause = append(both.cases, r), append(both.clause, r.clause...)
	}
	slices.Sort(both.clause)
	both.clause = slices.DeleteFunc(slices.Compact(both.clause), func(x z.Lit) bool { return x.Var() == m.Var() })
	return both
}

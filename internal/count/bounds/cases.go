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
	depth       int
}

func (s situation) with(m z.Lit, more ...comparison) situation {
	s.values, s.comparisons = maps.Clone(s.values), slices.Concat(s.comparisons, more)
	s.values[m.Var()] = m.IsPos()
	s.depth++
	return s
}

// bound is a word, or a product of two, and its polynomial in a case.
type bound struct {
	factors [2]*value
	poly    poly
}

// refutation shows that one literal of a clause is true. It is a sum of bounds, or else
// it has two cases.
type refutation struct {
	clause  []z.Lit
	bounds  []bound
	weights []*big.Int
	// rest is their sum, over the literals that are false in the case.
	rest   poly
	values map[z.Var]bool
	cases  []*refutation
}

type search struct {
	*theory
	work int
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
		c := s.sign(form)
		return s.split(in, c.less, c)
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
	c := s.sign(form)
	return s.split(in, c.less, c)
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
	var forms []poly
	for _, v := range variables {
		forms = append(forms, variablePoly(v))
	}
	for _, sign := range []int64{-1, 1} {
		for i, u := range variables {
			for _, v := range variables[:i] {
				forms = append(forms, variablePoly(u).plus(number(sign), variablePoly(v)))
			}
		}
	}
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

// leaf returns the refutation by a sum of bounds. Its clause has the bits that are left
// in that sum when they are not fixed.
func (s *search) leaf(in situation, bounds []bound, weights []*big.Int) *refutation {
	r, common := &refutation{rest: poly{}, values: in.values}, new(big.Int)
	for _, k := range weights {
		if k != nil {
			common.GCD(nil, nil, common, k)
		}
	}
	for i, k := range weights {
		if k != nil {
			r.bounds, r.weights = append(r.bounds, bounds[i]), append(r.weights, k.Quo(k, common))
			r.rest = r.rest.plus(k, s.product(bounds[i].factors[0], bounds[i].factors[1]).poly)
		}
	}
	r.rest = r.rest.replaced(func(v int) poly {
		if in.values[s.wireOf(v)] {
			return constant(number(1)).plus(number(-1), variablePoly(v))
		}
		return variablePoly(v)
	})
	for _, m := range r.rest.monomials() {
		if at := r.zeroOf(m, s.values); at >= 0 {
			r.clause = append(r.clause, r.falseLiteral(s.wireOf(m[at])))
		}
	}
	slices.Sort(r.clause)
	r.clause = slices.Compact(r.clause)
	return r
}

// zeroOf returns the place in m of a bit that the case fixes, or -1.
func (r *refutation) zeroOf(m monomial, vs *values) int {
	return slices.IndexFunc(m[:m.degree()], func(v int) bool {
		_, ok := r.values[vs.wireOf(v)]
		return ok && vs.wireOf(v) != 0
	})
}

func (r *refutation) falseLiteral(v z.Var) z.Lit { return v.Pos() ^ boolLit(r.values[v]) }

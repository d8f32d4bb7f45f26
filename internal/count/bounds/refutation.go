package bounds

// This file makes a clause of a sum of bounds. The proof of the sum takes an adder for
// each digit of each weight, so it first looks for a sum whose weights have few.

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/cells"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
)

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
	proved *facts.Fact
}

// costOf estimates the adders of a sum, and reports whether some number in it is not small.
func costOf(bounds []bound, weights []*big.Int) (cost int, isDense bool) {
	for i, k := range weights {
		if k != nil {
			p, digits := bounds[i].poly, len(cells.Digits(nil, k))
			if simplifies(k, p) {
				p, digits = poly{}.plus(k, p), 1
			}
			cost, isDense = cost+digits*(len(p)+p.digits()), isDense || max(digits, p.digits()) >= tuning.CheapDigits
		}
	}
	return cost, isDense
}

// rescaled returns the weights times whichever coefficient makes the sum cheapest.
// A reciprocal has many digits, and few once it is multiplied by its divisor.
func rescaled(bounds []bound, weights []*big.Int) (best []*big.Int) {
	best = weights
	least, isDense := costOf(bounds, weights)
	for i, k := range weights {
		if k == nil || !isDense {
			continue
		}
		for _, m := range bounds[i].poly.monomials() {
			factor := new(big.Int).Abs(bounds[i].poly[m])
			if factor.Rsh(factor, factor.TrailingZeroBits()); factor.BitLen() == 1 || m.degree() == 0 {
				continue
			}
			scaled := slices.Clone(weights)
			for j := range scaled {
				if scaled[j] != nil {
					scaled[j] = new(big.Int).Mul(scaled[j], factor)
				}
			}
			if cost, _ := costOf(bounds, scaled); cost < least {
				best, least = scaled, cost
			}
		}
	}
	return best
}

// cheapest drops one bound of a sum after another, each time the one that leaves the
// cheapest sum, and returns the best that it has seen.
func (s *search) cheapest(bounds []bound, weights []*big.Int) (best []bound, bestWeights []*big.Int) {
	best, bestWeights = bounds, rescaled(bounds, weights)
	least, isDense := costOf(bounds, bestWeights)
	for round := 0; isDense && round < tuning.MaxDroppedBounds && weights != nil; round++ {
		from, used, cheapest := bounds, weights, 0
		weights = nil
		for i, k := range used {
			if k == nil {
				continue
			}
			others := slices.Delete(slices.Clone(from), i, i+1)
			found, _ := s.solve(others)
			found = rescaled(others, found)
			cost, dense := costOf(others, found)
			if found != nil && (weights == nil || cost < cheapest) {
				bounds, weights, cheapest = others, found, cost
			}
			if found != nil && cost < least {
				best, bestWeights, least, isDense = others, found, cost, dense
			}
		}
	}
	return best, bestWeights
}

// leaf returns the refutation by a sum of bounds. Its clause has the bits that are left
// in that sum when they are not fixed.
func (s *search) leaf(in situation, bounds []bound, weights []*big.Int) *refutation {
	r := &refutation{rest: poly{}, values: in.values}
	bounds, weights = s.cheapest(bounds, weights)
	for i, k := range weights {
		if k != nil {
			r.bounds, r.weights = append(r.bounds, bounds[i]), append(r.weights, k)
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

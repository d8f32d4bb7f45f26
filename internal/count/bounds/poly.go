package bounds

// This file holds polynomials whose variables are whole words.

import (
	"maps"
	"math/big"
	"slices"

	"github.com/mulsat/mulsat/internal/count/cells"
)

// maxDegree is the most factors that package algebra can regroup.
const maxDegree = 3

// monomial lists variables, the highest first. They are numbered from 1.
type monomial [maxDegree]int

func (m monomial) degree() int {
	if end := slices.Index(m[:], 0); end >= 0 {
		return end
	}
	return maxDegree
}

func (m monomial) times(other monomial) (product monomial) {
	factors := append(m[:m.degree()], other[:other.degree()]...)
	slices.SortFunc(factors, func(a, b int) int { return b - a })
	copy(product[:], factors)
	return product
}

// without returns m with one factor less.
func (m monomial) without(at int) (rest monomial) {
	copy(rest[:], slices.Delete(m[:], at, at+1))
	return rest
}

// poly has no zero coefficients. Neither it nor they change once it is made.
type poly map[monomial]*big.Int

func constant(c *big.Int) poly { return poly{}.plus(c, poly{{}: big.NewInt(1)}) }

func (p poly) monomials() []monomial {
	return slices.SortedFunc(maps.Keys(p), func(a, b monomial) int { return slices.Compare(a[:], b[:]) })
}

func (p poly) degree() (degree int) {
	for m := range p {
		degree = max(degree, m.degree())
	}
	return degree
}

func (p poly) add(m monomial, a, b *big.Int) {
	sum := new(big.Int).Mul(a, b)
	if old := p[m]; old != nil {
		sum.Add(sum, old)
	}
	if p[m] = sum; sum.Sign() == 0 {
		delete(p, m)
	}
}

// plus returns p + k·q.
func (p poly) plus(k *big.Int, q poly) poly {
	sum := poly{}
	maps.Copy(sum, p)
	for m, c := range q {
		sum.add(m, k, c)
	}
	return sum
}

// times returns p·q, whose degree must be at most maxDegree.
func (p poly) times(q poly) poly {
	product := poly{}
	for m, a := range p {
		for n, b := range q {
			product.add(m.times(n), a, b)
		}
	}
	return product
}

func (p poly) equals(q poly) bool {
	return maps.EqualFunc(p, q, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// digits returns the most signed binary digits that a variable's coefficient has.
func (p poly) digits() (most int) {
	for m, c := range p {
		if m.degree() > 0 {
			most = max(most, len(cells.Digits(nil, c)))
		}
	}
	return most
}

// derivative returns that by a variable.
func (p poly) derivative(v int) poly {
	d := poly{}
	for m, c := range p {
		for at, u := range m {
			if u == v {
				d.add(m.without(at), c, big.NewInt(1))
			}
		}
	}
	return d
}

// primitive returns p divided by what its coefficients have in common.
func (p poly) primitive() poly {
	common, q := new(big.Int), poly{}
	for _, c := range p {
		common.GCD(nil, nil, common, c)
	}
	for m, c := range p {
		q[m] = new(big.Int).Quo(c, common)
	}
	return q
}

// replaced returns p with polynomials of degree 1 or 0 in the place of its variables.
func (p poly) replaced(by func(v int) poly) poly {
	result := poly{}
	for m, c := range p {
		term := poly{{}: c}
		for _, v := range m[:m.degree()] {
			term = term.times(by(v))
		}
		for n, k := range term {
			result.add(n, k, big.NewInt(1))
		}
	}
	return result
}

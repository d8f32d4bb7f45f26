package bounds

// This file decides whether some polynomials can all be non-negative, with each
// monomial as a rational variable of its own. It is the simplex method in whole numbers
// (Edmonds, 1967), with Bland's rule. Floating point cannot tell 2^64 from 2^64 - 1.

import (
	"math/big"
	"slices"
)

// point has a value for each monomial: its numerator, over that of the empty one.
type point map[monomial]*big.Int

// floor returns the value of p rounded down, and whether it was whole.
func (x point) floor(p poly) (*big.Int, bool) {
	sum, rest := new(big.Int), new(big.Int)
	for m, c := range p {
		if x[m] != nil {
			sum.Add(sum, rest.Mul(c, x[m]))
		}
	}
	sum.DivMod(sum, x[monomial{}], rest)
	return sum, rest.Sign() == 0
}

type entry struct {
	row int
	k   *big.Int
}

// simplex has a row for each monomial, and row 0 for the constant. That row of the
// inverse is the point in hand.
type simplex struct {
	columns [][]entry
	inverse [][]big.Int // of the basis, times its determinant
	basis   []int       // by row, a column or -1
	scratch big.Int
}

// solve returns weights, none negative, with which the polynomials add up to a negative
// constant, or else a point. It returns neither if the work runs out.
func solve(polys []poly, work *int) (weights []*big.Int, x point) {
	rows, monomials, s := map[monomial]int{{}: 0}, []monomial{{}}, &simplex{}
	for _, p := range polys {
		var column []entry
		for _, m := range p.monomials() {
			if _, ok := rows[m]; !ok {
				rows[m], monomials = len(monomials), append(monomials, m)
			}
			column = append(column, entry{rows[m], p[m]})
		}
		s.columns = append(s.columns, column)
	}
	for i := range monomials {
		s.inverse, s.basis = append(s.inverse, make([]big.Int, len(monomials))), append(s.basis, -1)
		s.inverse[i][i].SetInt64(1)
	}
	for ; *work > 0; *work -= (len(monomials)*len(monomials) + 4*len(polys)) * (1 + len(s.inverse[0][0].Bits())/8) {
		violated := slices.IndexFunc(s.columns, func(column []entry) bool { return s.product(0, column).Sign() < 0 })
		if violated < 0 {
			x = point{}
			for i, m := range monomials {
				x[m] = &s.inverse[0][i]
			}
			return nil, x
		}
		if weights := s.enter(violated); weights != nil {
			return weights, nil
		}
	}
	return nil, nil
}

func (s *simplex) product(row int, column []entry) *big.Int {
	sum := new(big.Int)
	for _, e := range column {
		sum.Add(sum, s.scratch.Mul(&s.inverse[row][e.row], e.k))
	}
	return sum
}

// enter brings a column into the basis. If no other can leave for it, it returns the
// weights.
func (s *simplex) enter(column int) (weights []*big.Int) {
	alpha, leaving := make([]*big.Int, len(s.basis)), 0
	for i, j := range s.basis {
		alpha[i] = s.product(i, s.columns[column])
		if blocks := alpha[i].Sign() > 0 || j < 0 && alpha[i].Sign() != 0; i > 0 && blocks && (leaving == 0 || j < s.basis[leaving]) {
			leaving = i
		}
	}
	determinant := new(big.Int).Set(&s.inverse[0][0])
	if leaving == 0 {
		weights = make([]*big.Int, len(s.columns))
		for i, j := range s.basis {
			if j >= 0 && alpha[i].Sign() != 0 {
				weights[j] = alpha[i].Neg(alpha[i])
			}
		}
		weights[column] = determinant
		common := new(big.Int)
		used := slices.DeleteFunc(slices.Clone(weights), func(k *big.Int) bool { return k == nil })
		for _, k := range used {
			common.GCD(nil, nil, common, k)
		}
		for _, k := range used {
			k.Quo(k, common)
		}
		return weights
	}
	pivot, from := alpha[leaving], s.inverse[leaving]
	if pivot.Sign() < 0 { // which keeps the determinant positive
		pivot.Neg(pivot)
		for k := range from {
			from[k].Neg(&from[k])
		}
	}
	for i, row := range s.inverse {
		for k := 0; k < len(row) && i != leaving; k++ {
			if x := &row[k]; x.Sign() != 0 || from[k].Sign() != 0 && alpha[i].Sign() != 0 {
				x.Quo(x.Sub(x.Mul(x, pivot), s.scratch.Mul(alpha[i], &from[k])), determinant)
			}
		}
	}
	s.basis[leaving] = column
	return nil
}

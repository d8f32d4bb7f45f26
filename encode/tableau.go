package encode

import (
	"math/big"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// tableau is rows of bits, indexed by column, whose sum with offset is a product.
type tableau struct {
	width  int
	rows   [][]z.Lit
	offset big.Int
}

func (t *tableau) addRow() []z.Lit {
	t.rows = append(t.rows, make([]z.Lit, t.width))
	return t.rows[len(t.rows)-1]
}

// negative returns the bit that stands for -m in a column, as -m = ¬m - 1.
func (t *tableau) negative(m z.Lit, column int) z.Lit {
	if m == zero {
		return zero
	}
	t.offset.Sub(&t.offset, new(big.Int).Lsh(big.NewInt(1), uint(column)))
	return m.Not()
}

// place puts m in the first row that has room in a column.
func (t *tableau) place(m z.Lit, column int) {
	if m == zero {
		return
	}
	for _, row := range t.rows {
		if row[column] == zero {
			row[column] = m
			return
		}
	}
	t.addRow()[column] = m
}

// finish moves the offset into the rows and returns them, at least two.
func (t *tableau) finish() [][]z.Lit {
	for i := range t.width {
		t.place(z.Lit(t.offset.Bit(i)), i)
	}
	for len(t.rows) < 2 {
		t.addRow()
	}
	return t.rows
}

// partialProducts returns the rows x·y_j. A sign bit has a negative weight,
// which gives the Baugh-Wooley tableau.
func (s *side) partialProducts(x, y word) [][]z.Lit {
	t := &tableau{width: s.width}
	for j, yj := range y.bits {
		row := t.addRow()
		for i, xi := range x.bits[:min(len(x.bits), s.width-j)] {
			row[i+j] = s.noted(cnf.Tableau, i+j, j).And(xi, yj)
			if (x.signed && i == len(x.bits)-1) != (y.signed && j == len(y.bits)-1) {
				row[i+j] = t.negative(row[i+j], i+j)
			}
		}
	}
	return t.finish()
}

// boothRows returns the rows x·d_j for the radix-4 digits
// d_j = y_(2j-1) + y_(2j) - 2·y_(2j+1), in two's complement. A negative row is
// complemented, and the 1 that completes its negation goes in a later row.
func (s *side) boothRows(x, y word) [][]z.Lit {
	t := &tableau{width: s.width}
	top, end := x.signedWidth(), min(y.signedWidth(), s.width)
	for shift := 0; shift < end; shift += 2 {
		j, row := shift/2, t.addRow()
		low, middle, minus := y.at(shift-1), y.at(shift), y.at(shift+1)
		b := s.noted(cnf.Logic, shift, j)
		once, twice := b.Xor(low, middle), zero
		if shift+1 < s.width {
			twice = b.Or(b.And(low, middle, minus.Not()), b.And(low.Not(), middle.Not(), minus))
		}
		for i := range min(top+1, s.width-shift) {
			s.noted(cnf.Logic, shift+i, j)
			single, double := b.And(x.at(i), once), b.And(x.at(i-1), twice)
			if minus == zero {
				s.noted(cnf.Tableau, shift+i, j)
			}
			chosen := b.Or(single, double)
			row[shift+i] = s.noted(cnf.Tableau, shift+i, j).Xor(chosen, minus)
		}
		if shift+top < s.width {
			row[shift+top] = t.negative(row[shift+top], shift+top)
		}
	}
	for shift := 0; shift < end; shift += 2 {
		t.place(y.at(shift+1), shift)
	}
	return t.finish()
}

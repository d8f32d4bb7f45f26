package bounds

// This file makes words that have both wires and a polynomial. Every word is a number
// that is not negative, and that is all that a proof will need to know of it.

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
)

// value is a word of the ring, and what it is in the variables.
type value struct {
	*algebra.Word
	poly       poly
	complement *value // made on demand
}

// part is k times a value, or just k if that is nil.
type part struct {
	k *big.Int
	*value
}

func number(k int64) *big.Int { return big.NewInt(k) }

func polyOf(parts []part) poly {
	p := poly{}
	for _, x := range parts {
		if x.value == nil {
			p = p.plus(x.k, constant(number(1)))
		} else {
			p = p.plus(x.k, x.poly)
		}
	}
	return p
}

func multiples(parts []part) (all []algebra.Multiple) {
	for _, x := range parts {
		if all = append(all, algebra.Multiple{K: x.k}); x.value != nil {
			all[len(all)-1].Word = x.Word
		}
	}
	return all
}

func scaled(parts []part, k *big.Int) []part {
	parts = slices.Clone(parts)
	for i := range parts {
		parts[i].k = new(big.Int).Mul(parts[i].k, k)
	}
	return parts
}

// values is a ring with polynomials.
type values struct {
	graph *gates.Graph
	ring  *algebra.Ring
	width int // of the ring, which no word reaches
	// variables has the atoms, from index 1. Those of one bit are also in bits, by wire.
	variables []*value
	bits      map[z.Var]*value
}

func newValues(g *gates.Graph, width int) *values {
	return &values{graph: g, ring: algebra.New(g, width), width: width, variables: make([]*value, 1), bits: map[z.Var]*value{}}
}

func (vs *values) atom(bits []z.Lit) *value {
	x := &value{Word: vs.ring.Word(bits), poly: poly{{len(vs.variables)}: number(1)}}
	vs.variables = append(vs.variables, x)
	return x
}

// bit returns a literal as a multiple of k.
func (vs *values) bit(m z.Lit, k *big.Int) []part {
	switch m {
	case lemma.False:
		return nil
	case lemma.True:
		return []part{{k: k}}
	}
	if vs.bits[m.Var()] == nil {
		vs.bits[m.Var()] = vs.atom([]z.Lit{m &^ 1})
	}
	if !m.IsPos() {
		return []part{{k: k}, {algebra.Negated(k), vs.bits[m.Var()]}}
	}
	return []part{{k, vs.bits[m.Var()]}}
}

// wireOf returns the wire of a variable that is one bit, and else 0.
func (vs *values) wireOf(v int) z.Var {
	if bits := vs.ring.Bits(vs.variables[v].Word); len(bits) == 1 {
		return bits[0].Var()
	}
	return 0
}

// derived returns the value of some bits that, less some equations, are a sum of parts.
func (vs *values) derived(bits []z.Lit, parts []part, equations []algebra.Equation) *value {
	x := &value{Word: vs.ring.Word(bits), poly: polyOf(parts)}
	vs.ring.Relate(x.Word, multiples(collected(parts)), vs.width, equations)
	return x
}

// collected returns the parts with each value once, and the constant last.
func collected(parts []part) (sum []part) {
	total := new(big.Int)
	for _, x := range parts {
		if x.value == nil {
			total.Add(total, x.k)
		} else if i := slices.IndexFunc(sum, func(y part) bool { return y.value == x.value }); i >= 0 {
			sum[i].k = new(big.Int).Add(sum[i].k, x.k)
		} else {
			sum = append(sum, x)
		}
	}
	return slices.DeleteFunc(append(sum, part{k: total}), func(x part) bool { return x.k.Sign() == 0 })
}

func negations(bits []z.Lit) []z.Lit {
	bits = slices.Clone(bits)
	for i := range bits {
		bits[i] = bits[i].Not()
	}
	return bits
}

func ones(bits int) *big.Int { return new(big.Int).Sub(algebra.Power(bits), number(1)) }

// complementOf returns how far x is below its greatest value.
func (vs *values) complementOf(x *value) *value {
	if x.complement == nil {
		bits := vs.ring.Bits(x.Word)
		x.complement = vs.derived(negations(bits), []part{{k: ones(len(bits))}, {number(-1), x}}, nil)
	}
	return x.complement
}

// product returns x·y, where nil stands for 1.
func (vs *values) product(x, y *value) *value {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	return &value{Word: vs.ring.Product(x.Word, y.Word), poly: x.poly.times(y.poly)}
}

// sum returns a word for parts that are not negative, and its adders.
func (vs *values) sum(parts []part) (*value, []algebra.Equation) {
	w, adders := vs.ring.Sum(multiples(parts))
	return &value{Word: w, poly: polyOf(parts)}, adders
}

// comparison is a subtraction. Its slack, if less is false, is how far the first number
// exceeds the second, and else the complement of that.
type comparison struct {
	less  z.Lit
	slack [2]*value // by the value of less
}

// compare subtracts two numbers that are the sums of some parts.
func (vs *values) compare(x, y []z.Lit, xParts, yParts []part) comparison {
	x, y = significant(x), significant(y)
	difference, borrow := make([]z.Lit, max(len(x), len(y))), lemma.False
	x, y = append(x, make([]z.Lit, len(difference)-len(x))...), append(y, make([]z.Lit, len(difference)-len(y))...)
	var equations []algebra.Equation
	for i := range difference {
		in := [3]z.Lit{x[i].Not(), y[i], borrow}
		sum := vs.graph.Spell(truth.Parity(3), in[:]...)
		difference[i], borrow = sum.Not(), vs.graph.Spell(truth.Carry(), in[:]...)
		equations = append(equations, algebra.Adder(in, sum, borrow, algebra.Power(i)))
	}
	parts := slices.Concat(xParts, scaled(yParts, number(-1)), vs.bit(borrow, algebra.Power(len(difference))))
	return comparison{borrow, [2]*value{
		vs.derived(difference, parts, algebra.Scaled(equations, number(-1))),
		vs.derived(negations(difference), append(scaled(parts, number(-1)), part{k: ones(len(difference))}), equations),
	}}
}

func significant(bits []z.Lit) []z.Lit {
	for len(bits) > 0 && bits[len(bits)-1] == lemma.False {
		bits = bits[:len(bits)-1]
	}
	return slices.Clip(bits)
}

// sign compares a polynomial with zero.
func (vs *values) sign(p poly) comparison {
	var sides [2][]part
	for _, m := range p.monomials() {
		var x *value
		for _, v := range m[:m.degree()] {
			x = vs.product(x, vs.variables[v])
		}
		side := &sides[max(-p[m].Sign(), 0)]
		*side = append(*side, part{new(big.Int).Abs(p[m]), x})
	}
	x, _ := vs.sum(sides[0])
	y, _ := vs.sum(sides[1])
	return vs.compare(vs.ring.Bits(x.Word), vs.ring.Bits(y.Word), []part{{number(1), x}}, []part{{number(1), y}})
}

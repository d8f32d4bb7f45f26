// Package algebra proves identities between words, one law of a ring at a time.
//
// All the adders of a large identity make one sum, but its sweep has wide cuts, and
// the cost of a cut is the square of its width. So each product of words gets a clean
// array of new wires, and each use of the distributive or the associative law is a
// claim of its own, about three or four such arrays. What is left is a sum of words.
//
// Nothing here is trusted: package facts proves each claim.
package algebra

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
)

// Word is an unsigned number. A sign bit stands in it negated, which adds a constant.
type Word struct {
	// Bits has the lowest first. Those of a product are made on demand, by Ring.Bits.
	bits []z.Lit
	id   int
	// A product has factors, and the adders by which it is the sum of its tableau.
	factors [2]*Word
	adders  []Equation
	degree  int
	// rule says what the word is made of. An atom has none, nor has a product in
	// normal form.
	rule  *relation
	ruled bool
}

// Multiple is K times a word, or just K if the word is nil.
type Multiple struct {
	K *big.Int
	*Word
}

// Ring makes words in a graph, modulo 2^width.
type Ring struct {
	graph    *gates.Graph
	width    int
	words    int
	products map[[2]*Word]*Word
	cubics   map[[3]int]*Word   // the normal form of three atoms, by their numbers
	entries  map[z.Lit]Monomial // the conjunctions that it has made
	claims   []*claim
}

// New returns a ring without words.
func New(g *gates.Graph, width int) *Ring {
	return &Ring{graph: g, width: width, products: map[[2]*Word]*Word{}, cubics: map[[3]int]*Word{}, entries: map[z.Lit]Monomial{}}
}

// Word returns a new atom. Relate may then say what it is made of.
func (r *Ring) Word(bits []z.Lit) *Word {
	r.words++
	return &Word{bits: trimmed(bits, r.width), id: r.words, degree: 1, ruled: true}
}

func trimmed(bits []z.Lit, width int) []z.Lit {
	for bits = bits[:min(len(bits), width)]; len(bits) > 0 && bits[len(bits)-1] == lemma.False; {
		bits = bits[:len(bits)-1]
	}
	return slices.Clip(bits)
}

// Product returns the word for u·v. Its array has a row for each bit of v.
func (r *Ring) Product(u, v *Word) *Word {
	p := r.products[[2]*Word{u, v}]
	if p == nil {
		r.words++
		p = &Word{id: r.words, factors: [2]*Word{u, v}, degree: u.degree + v.degree}
		r.products[p.factors] = p
	}
	return p
}

// Bits returns those of w, and builds the array of a product.
func (r *Ring) Bits(w *Word) []z.Lit {
	if w.factors[0] == nil || w.bits != nil {
		return w.bits
	}
	u, sum := r.Bits(w.factors[0]), []z.Lit{}
	for j, y := range r.Bits(w.factors[1]) {
		row := make([]z.Lit, min(j+len(u), r.width))
		for i := range row[j:] {
			row[j+i] = r.and(u[i], y)
		}
		sum = r.add(sum, row, r.width, &w.adders)
	}
	w.bits = sum
	return sum
}

// Adders returns those by which a product is the sum of its tableau.
func (r *Ring) Adders(w *Word) []Equation {
	r.Bits(w)
	return w.adders
}

// Entry returns the equation that a wire, which is the conjunction of a and b, is the
// ring's wire for that.
func (r *Ring) Entry(wire, a, b z.Lit, weight *big.Int) Equation {
	e := Equation{Weight: weight}
	e.Plus(1, wire)
	e.Plus(-1, r.and(a, b))
	e.Leaves = r.leaves(nil, a.Var(), b.Var())
	return e
}

// and returns a wire for a conjunction. It has one for each set of factors, however
// they are grouped.
func (r *Ring) and(lits ...z.Lit) z.Lit {
	m, nonzero := r.flatten(lits)
	factors := m.Literals()
	switch {
	case !nonzero:
		return lemma.False
	case len(factors) == 0:
		return lemma.True
	case len(factors) == 1:
		return factors[0]
	case len(factors) > truth.MaxVars:
		return r.graph.And(factors...)
	}
	entry := r.graph.Spell(1<<(1<<len(factors)-1), factors...)
	r.entries[entry] = m
	return entry
}

func (r *Ring) flatten(lits []z.Lit) (m Monomial, nonzero bool) {
	for i, x := range lits {
		factors, isEntry := r.entries[x]
		if !isEntry || len(m.Literals())+len(factors.Literals())+len(lits)-i-1 > truth.MaxVars {
			factors = Monomial{x}
		}
		for _, y := range factors[:max(len(factors.Literals()), 1)] {
			if m, nonzero = m.Times(y); !nonzero {
				return m, false
			}
		}
	}
	return m, true
}

// add returns x + y modulo 2^bits from a ripple-carry adder, and appends its equations.
func (r *Ring) add(x, y []z.Lit, bits int, equations *[]Equation) []z.Lit {
	sum, carry := make([]z.Lit, min(max(len(x), len(y))+1, bits)), lemma.False
	for i := range sum {
		in := [3]z.Lit{bitOf(x, i), bitOf(y, i), carry}
		if slices.Sort(in[:]); in[1] == lemma.False {
			sum[i], carry = in[2], lemma.False
			continue
		}
		sum[i], carry = r.graph.Spell(truth.Parity(3), in[:]...), r.graph.Spell(truth.Carry(), in[:]...)
		*equations = append(*equations, Adder(in, sum[i], carry, Power(i)))
	}
	return trimmed(sum, bits)
}

func bitOf(bits []z.Lit, i int) z.Lit {
	if i < len(bits) {
		return bits[i]
	}
	return lemma.False
}

// shifted returns the bits of a multiple whose K is a power of two, or of a constant
// that is not negative.
func (r *Ring) shifted(x Multiple) []z.Lit {
	if x.Word != nil {
		return append(make([]z.Lit, x.K.TrailingZeroBits()), r.Bits(x.Word)...)
	}
	bits := make([]z.Lit, x.K.BitLen())
	for i := range bits {
		bits[i] = z.Lit(x.K.Bit(i))
	}
	return bits
}

// times returns equations multiplied by a number, over conjunctions. A negation of
// one of the plain literals becomes 1 less that.
func (r *Ring) times(equations []Equation, number []z.Lit, bits int, plain map[z.Lit]bool) (products []Equation) {
	for j, y := range number {
		for _, e := range equations {
			if y == lemma.False || int(e.Weight.TrailingZeroBits())+j >= bits {
				continue
			}
			product := Equation{Weight: new(big.Int).Lsh(e.Weight, uint(j)), from: e.from, Terms: make([]Term, 0, len(e.Terms))}
			isLeaf := true
			for _, t := range e.Terms {
				x := max(t.Monomial[0], lemma.True)
				if isLeaf = isLeaf && x.Var() != y.Var(); plain[x.Not()] && !plain[x] {
					product.Plus(t.K, y)
					x, t.K = x.Not(), -t.K
				}
				product.Plus(t.K, r.and(x, y))
			}
			product.Facts, product.Leaves = e.Facts, r.leaves(nil, e.Leaves...)
			if isLeaf {
				product.Leaves = r.leaves(product.Leaves, y.Var())
			}
			products = append(products, product)
		}
	}
	return products
}

// leaves appends wires, and for a conjunction its factors, since its products read those.
func (r *Ring) leaves(into []z.Var, wires ...z.Var) []z.Var {
	for _, v := range wires {
		factors, isEntry := r.entries[v.Pos()]
		if !isEntry {
			if factors, isEntry = r.entries[v.Neg()]; !isEntry {
				factors = Monomial{v.Pos()}
			}
		}
		for _, m := range factors.Literals() {
			into = append(into, m.Var())
		}
	}
	return into
}

package algebra

// This file holds polynomials over single wires, modulo a power of two, and the
// small equations that are taken off them.

import (
	"maps"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
)

// MaxDegree bounds the literals of a monomial.
const MaxDegree = 8

// Monomial is a product of literals, the highest first. The empty one is 1.
type Monomial [MaxDegree]z.Lit

// Literals returns the factors of m.
func (m *Monomial) Literals() []z.Lit {
	if end := slices.Index(m[:], 0); end >= 0 {
		return m[:end]
	}
	return m[:]
}

// Times returns m times a literal, and false if that is zero. m must have room.
func (m Monomial) Times(x z.Lit) (Monomial, bool) {
	switch {
	case x == lemma.False || slices.Contains(m[:], x.Not()) && x != lemma.True:
		return Monomial{}, false
	case x == lemma.True || slices.Contains(m[:], x):
		return m, true
	}
	at := slices.IndexFunc(m[:], func(y z.Lit) bool { return y < x })
	copy(m[at+1:], m[at:])
	m[at] = x
	return m, true
}

func (m Monomial) compare(other Monomial) int { return slices.Compare(m[:], other[:]) }

// Term is a multiple of a monomial.
type Term struct {
	K int
	Monomial
}

// Equation says that its terms add up to zero. It counts Weight times.
type Equation struct {
	Terms  []Term
	Weight *big.Int
	facts.Support
	// from is the claim that its facts wait for, or nil.
	from *claim
}

// Plus adds k times a product of literals to the terms.
func (e *Equation) Plus(k int, lits ...z.Lit) {
	var m Monomial
	for _, x := range lits {
		var nonzero bool
		if m, nonzero = m.Times(x); !nonzero {
			return
		}
	}
	e.Terms = append(e.Terms, Term{k, m})
}

// Adder returns the equation sum + 2·carry = the inputs.
func Adder(in [3]z.Lit, sum, carry z.Lit, weight *big.Int) Equation {
	e := Equation{Weight: weight, Terms: make([]Term, 0, 5)}
	e.Plus(1, sum)
	e.Plus(2, carry)
	for _, m := range in {
		if e.Plus(-1, m); m.Var() != 0 {
			e.Leaves = append(e.Leaves, m.Var())
		}
	}
	return e
}

// Gate returns the equation that v is a function of some leaves, times a monomial.
func Gate(v z.Var, leaves []z.Var, table uint64, times Monomial, weight *big.Int) Equation {
	e := Equation{Weight: weight, Support: facts.Support{Leaves: slices.Clone(leaves)}}
	e.Plus(1, append(slices.Clip(times.Literals()), v.Pos())...)
	for set, k := range truth.Polynomial(table, len(leaves)) {
		lits := slices.Clip(times.Literals())
		for j, u := range leaves {
			if set>>j&1 == 1 {
				lits = append(lits, u.Pos())
			}
		}
		if k != 0 {
			e.Plus(-k, lits...)
		}
	}
	for _, m := range times.Literals() {
		e.Leaves = append(e.Leaves, m.Var())
	}
	return e
}

// Scaled returns copies of some equations with k times their weights.
func Scaled(equations []Equation, k *big.Int) []Equation {
	scaled := slices.Clone(equations)
	for i := range scaled {
		scaled[i].Weight = new(big.Int).Mul(scaled[i].Weight, k)
	}
	return scaled
}

// Power returns 2^exponent.
func Power(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// Negated returns -c.
func Negated(c *big.Int) *big.Int { return new(big.Int).Neg(c) }

// Wrap reduces c modulo 2^bits, to above -2^(bits-1) and at most 2^(bits-1).
func Wrap(c *big.Int, bits int) *big.Int {
	if c.BitLen() < bits {
		return c
	}
	modulus := Power(bits)
	if c.Mod(c, modulus); c.BitLen() == bits && int(c.TrailingZeroBits()) < bits-1 {
		c.Sub(c, modulus)
	}
	return c
}

// senses says which literal of a wire monomials have. The default is the plain one.
type senses map[z.Var]z.Lit

func (s senses) of(v z.Var) z.Lit {
	if m, ok := s[v]; ok {
		return m
	}
	return v.Pos()
}

// expand yields the terms of m over the senses of its wires.
func (s senses) expand(m Monomial, k int, yield func(Monomial, int)) {
	for i, x := range m.Literals() {
		if s.of(x.Var()) != x {
			m[i] = x.Not()
			s.expand(m, -k, yield)
			copy(m[i:], m[i+1:])
			m[MaxDegree-1] = 0
			s.expand(m, k, yield)
			return
		}
	}
	yield(m, k)
}

// Polynomial is a sum of monomials modulo 2^Bits, over plain literals.
type Polynomial struct {
	Bits int
	// Born, if not nil, hears of each monomial whose coefficient leaves zero.
	Born   func(Monomial)
	terms  map[Monomial]*big.Int
	senses senses
}

// NewPolynomial returns zero.
func NewPolynomial(bits int) *Polynomial {
	return &Polynomial{Bits: bits, terms: map[Monomial]*big.Int{}}
}

// Clone returns a copy of p that nobody listens to.
func (p *Polynomial) Clone() *Polynomial {
	return &Polynomial{Bits: p.Bits, terms: maps.Clone(p.terms), senses: p.senses}
}

// Len returns the number of terms.
func (p *Polynomial) Len() int { return len(p.terms) }

// Monomials returns those of the terms, in a fixed order.
func (p *Polynomial) Monomials() []Monomial {
	return slices.SortedFunc(maps.Keys(p.terms), Monomial.compare)
}

// Coefficient returns a copy of that of m.
func (p *Polynomial) Coefficient(m Monomial) *big.Int {
	if c := p.terms[m]; c != nil {
		return new(big.Int).Set(c)
	}
	return new(big.Int)
}

// Weight returns what a literal counts alone.
func (p *Polynomial) Weight(x z.Lit) *big.Int {
	if x.Var() == 0 {
		return new(big.Int)
	}
	sense := p.senses.of(x.Var())
	c := p.Coefficient(Monomial{sense})
	if x != sense {
		c.Neg(c)
	}
	return c
}

// Add adds k·c·m.
func (p *Polynomial) Add(m Monomial, k int, c *big.Int) {
	p.senses.expand(m, k, func(m Monomial, k int) {
		sum, old := big.NewInt(int64(k)), p.terms[m]
		if sum.Mul(sum, c); old != nil {
			sum.Add(sum, old)
		}
		if Wrap(sum, p.Bits).Sign() == 0 {
			delete(p.terms, m)
		} else if p.terms[m] = sum; old == nil && p.Born != nil {
			p.Born(m)
		}
	})
}

// AddBits adds c times the number that has some bits.
func (p *Polynomial) AddBits(bits []z.Lit, c *big.Int) {
	for i, x := range bits {
		if m, nonzero := (Monomial{}).Times(x); nonzero {
			p.Add(m, 1, new(big.Int).Lsh(c, uint(i)))
		}
	}
}

// Subtract takes equations off p.
func (p *Polynomial) Subtract(equations ...Equation) {
	for _, e := range equations {
		for _, t := range e.Terms {
			p.Add(t.Monomial, -t.K, e.Weight)
		}
	}
}

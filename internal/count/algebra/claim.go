package algebra

// This file turns a long sum of equations into a claim, and a short sum that rests
// on it.

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/cells"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/lemma"
)

// claim says that its equations add up to the difference of two words.
type claim struct {
	bits      [][2]z.Lit
	equations []Equation
	senses    senses
	// facts has room for the two implications of each bit.
	facts []facts.Fact
	sum   *facts.Sum // once it is known to be needed
}

// Seal returns a few equations that leave of a number what the given ones do, modulo
// 2^width. That has to be little: new adders sum it to a word, and the number is
// claimed to be that word.
func (r *Ring) Seal(bits []z.Lit, width int, equations []Equation) []Equation {
	return r.seal(bits, width, equations, nil)
}

func (r *Ring) seal(bits []z.Lit, width int, equations []Equation, sensed senses) []Equation {
	rest := NewPolynomial(width)
	rest.senses = sensed
	rest.AddBits(bits, big.NewInt(1))
	rest.Subtract(equations...)
	names := r.Names(rest)
	rest.Subtract(names...)
	sum, short := r.total(rest)
	equations = slices.Concat(equations, names, Scaled(short, big.NewInt(-1)))
	return append(short, r.equate(bits, sum, width, equations, sensed)...)
}

// total returns a number for a linear polynomial, and the adders by which it is that.
func (r *Ring) total(p *Polynomial) (sum []z.Lit, adders []Equation) {
	for _, row := range rowsOf(p) {
		sum = r.add(sum, row, p.Bits, &adders)
	}
	return sum, adders
}

// Equate claims that equations add up to the difference of two numbers, modulo 2^width.
// It returns an equation for each of those bits.
func (r *Ring) Equate(x, y []z.Lit, width int, equations []Equation) []Equation {
	return r.equate(x, y, width, equations, nil)
}

func (r *Ring) equate(x, y []z.Lit, width int, equations []Equation, sensed senses) (short []Equation) {
	c := &claim{equations: equations, senses: sensed, facts: make([]facts.Fact, 2*width)}
	for k := range width {
		pair := [2]z.Lit{bitOf(x, k), bitOf(y, k)}
		if c.bits = append(c.bits, pair); pair[0] != pair[1] {
			e := Equation{Weight: Power(k), from: c}
			e.Leaves, e.Facts = []z.Var{pair[0].Var(), pair[1].Var()}, c.facts[2*k:2*k+2]
			e.Leaves = slices.DeleteFunc(e.Leaves, func(v z.Var) bool { return v == 0 })
			e.Plus(1, pair[0])
			e.Plus(-1, pair[1])
			short = append(short, e)
		}
	}
	r.claims = append(r.claims, c)
	return short
}

// Names returns equations that put a wire in the place of each product of wires in p.
func (r *Ring) Names(p *Polynomial) (names []Equation) {
	for _, m := range p.Monomials() {
		if lits := m.Literals(); len(lits) > 1 {
			e := Equation{Weight: p.Coefficient(m)}
			e.Plus(1, lits...)
			e.Plus(-1, r.and(lits...))
			for _, x := range lits {
				e.Leaves = r.leaves(e.Leaves, x.Var())
			}
			names = append(names, e)
		}
	}
	return names
}

// digits returns few powers of two that add up to c, and all of one sign on a tie.
func digits(c *big.Int) []facts.Digit {
	var plain []facts.Digit
	magnitude := new(big.Int).Abs(c)
	for i := range magnitude.BitLen() {
		if magnitude.Bit(i) == 1 {
			plain = append(plain, facts.Digit{Exponent: int32(i), Negative: c.Sign() < 0})
		}
	}
	if len(plain) > 2 {
		if signed := cells.Digits(nil, c); len(signed) < len(plain) {
			return signed
		}
	}
	return plain
}

// rowsOf returns numbers that add up to a linear polynomial.
func rowsOf(p *Polynomial) (rows [][]z.Lit) {
	heights, constant := make([]int, p.Bits), p.Coefficient(Monomial{})
	place := func(m z.Lit, k int) {
		if heights[k] == len(rows) {
			rows = append(rows, make([]z.Lit, p.Bits))
		}
		rows[heights[k]][k] = m
		heights[k]++
	}
	for _, m := range slices.Backward(p.Monomials()) {
		for _, d := range digits(p.Coefficient(m)) {
			switch k := int(d.Exponent); {
			case m[0] == 0 || k >= p.Bits:
			case d.Negative:
				constant.Sub(constant, Power(k))
				place(m[0].Not(), k)
			default:
				place(m[0], k)
			}
		}
	}
	for k := range p.Bits {
		if constant.Bit(k) == 1 {
			place(lemma.True, k)
		}
	}
	return rows
}

// Strays returns equations that cancel what is left of a polynomial of entries. Two
// entries may differ in just the sign of a factor.
func (r *Ring) Strays(p *Polynomial) (equations []Equation) {
	for from := -1; from < len(equations); {
		from = len(equations)
		for _, m := range p.Monomials() {
			for i, x := range m.Literals() {
				entry := x
				if _, ok := r.entries[entry]; !ok {
					entry = x.Not()
				}
				factors, ok := r.entries[entry]
				others := slices.Delete(slices.Clone(m.Literals()), i, i+1)
				if !ok || len(others)+len(factors.Literals()) > MaxDegree || slices.Contains(factors[:], entry) {
					continue
				}
				e := Equation{Weight: p.Coefficient(m)}
				e.Plus(int(entry.Sign()), append(others, entry)...)
				e.Plus(-int(entry.Sign()), append(others, factors.Literals()...)...)
				for _, y := range append(others, factors.Literals()...) {
					e.Leaves = append(e.Leaves, y.Var())
				}
				p.Subtract(e)
				equations = append(equations, e)
				break
			}
		}
	}
	return equations
}

// Prover returns the equalities of the bits of a sum. One without equations needs a search.
type Prover func(context.Context, *facts.Sum) ([]facts.Equal, error)

// Plan is a claim, after those that it rests on.
type Plan []*claim

// Plan is like Equate, and returns the claims that are still to be proved for that.
func (r *Ring) Plan(x, y []z.Lit, width int, equations []Equation) (plan Plan) {
	r.Equate(x, y, width, equations)
	last := r.claims[len(r.claims)-1]
	needed := map[*claim]bool{last: true}
	for _, c := range slices.Backward(r.claims) {
		if needed[c] && c.sum == nil {
			c.assemble(needed)
			plan = append(plan, c)
		}
	}
	slices.Reverse(plan)
	return plan
}

// Prove returns the equalities of the bits of the last claim.
func (plan Plan) Prove(ctx context.Context, prove Prover) (equal []facts.Equal, err error) {
	for _, c := range plan {
		if equal = nil; !slices.ContainsFunc(c.bits, func(pair [2]z.Lit) bool { return pair[0] != pair[1] }) {
			continue
		}
		lowest := c.sum.Lowest
		if equal, err = prove(ctx, c.sum); err != nil {
			return nil, err
		}
		for k, e := range equal {
			copy(c.facts[2*(lowest+k):], e.Facts())
		}
		c.sum = &facts.Sum{}
	}
	return equal, nil
}

// assemble makes the claim's sum, in which like equations are one, and notes the
// claims that it needs.
func (c *claim) assemble(needed map[*claim]bool) {
	width := len(c.bits)
	s := &facts.Sum{Lowest: width - 1, Monomials: make([]facts.Product, 1)}
	names := map[facts.Product]facts.Monomial{}
	name := func(m Monomial) (named facts.Monomial) {
		for _, x := range m.Literals() {
			p := facts.Product{Lit: x, Rest: named}
			if named = names[p]; named == 0 {
				named = facts.Monomial(len(s.Monomials))
				names[p], s.Monomials = named, append(s.Monomials, p)
			}
		}
		return named
	}
	for k, pair := range slices.Backward(c.bits) {
		for _, m := range pair {
			if m.Var() != 0 {
				name(Monomial{c.senses.of(m.Var())})
			}
			if pair[0] != pair[1] {
				s.Lowest = k
			}
		}
	}
	for _, e := range c.merged() {
		weight := cells.Digits(nil, Wrap(e.Weight, width))
		if weight = slices.DeleteFunc(weight, func(d facts.Digit) bool { return int(d.Exponent) >= width }); e.Weight.Sign() == 0 || len(weight) == 0 {
			continue
		}
		terms := make([]facts.Term, len(e.Terms))
		for i, t := range e.Terms {
			terms[i] = facts.Term{Monomial: name(t.Monomial), Coefficient: int32(t.K)}
		}
		s.Equations = append(s.Equations, facts.Equation{Terms: terms, Weight: weight, Support: e.Support})
		s.Lowest, needed[e.from] = min(s.Lowest, int(weight[0].Exponent)), true
	}
	s.Bits = c.bits[s.Lowest:]
	c.sum, c.equations = s, nil
}

// merged returns the equations over the claim's senses, each once.
func (c *claim) merged() (merged []Equation) {
	places := map[string]int{}
	var key []byte
	for _, e := range c.equations {
		var terms []Term
		for _, t := range e.Terms {
			c.senses.expand(t.Monomial, t.K, func(m Monomial, k int) {
				if i := slices.IndexFunc(terms, func(t Term) bool { return t.Monomial == m }); i >= 0 {
					terms[i].K += k
				} else {
					terms = append(terms, Term{k, m})
				}
			})
		}
		if terms = slices.DeleteFunc(terms, func(t Term) bool { return t.K == 0 }); len(terms) == 0 {
			continue
		}
		slices.SortFunc(terms, func(a, b Term) int { return b.compare(a.Monomial) })
		sign := min(max(terms[0].K, -1), 1)
		e.Terms, e.Weight, key = terms, new(big.Int).Mul(e.Weight, big.NewInt(int64(sign))), key[:0]
		for i := range terms {
			terms[i].K *= sign
			key = binary.AppendVarint(key, int64(terms[i].K))
			for _, m := range terms[i].Literals() {
				key = binary.AppendUvarint(key, uint64(m))
			}
			key = append(key, 0)
		}
		if i, ok := places[string(key)]; ok {
			merged[i].Weight.Add(merged[i].Weight, e.Weight)
		} else {
			places[string(key)], merged = len(merged), append(merged, e)
		}
	}
	return merged
}

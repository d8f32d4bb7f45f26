package parse

// This file finds the products inside a sum of adders. The top of a word is where a
// chain of carries ends. Its lower bits are the sums whose carries would otherwise be
// left over, and it is a product if its polynomial factors.

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/algebra"
)

// number is a word of the circuit, with the products that it is a sum of.
type number struct {
	bits     []z.Lit
	width    int // of the modulus that matters
	products []*product
	word     *algebra.Word // of a factor, once it is built
}

// product is a word that counts times in a number. Less its equations, it is about
// 2^shift times its factors.
type product struct {
	bits      []z.Lit
	times     *big.Int
	shift     int
	factors   [2]*number
	equations []algebra.Equation
}

// read finds the products of n, and those of their factors.
func (r *reader) read(n *number) bool {
	u := r.unwind(n.width)
	if u.AddBits(n.bits, big.NewInt(1)); !u.run() {
		return false
	}
	readers, weights := map[z.Var][]*step{}, algebra.NewPolynomial(n.width)
	for i := range u.steps {
		s := &u.steps[i]
		weights.Add(algebra.Monomial{s.Sum}, 1, s.weight)
		for _, m := range s.In {
			readers[m.Var()] = append(readers[m.Var()], s)
		}
	}
	taken := map[z.Var]bool{}
	for _, s := range u.steps {
		if taken[s.Sum.Var()] || !u.isTop(s.weight) && !endsChain(&s, readers) {
			continue
		}
		if p, steps := r.productAt(&s, n.width, weights); p != nil {
			for _, s := range steps {
				taken[s.Sum.Var()] = true
			}
			n.products = append(n.products, p)
		}
	}
	return r.work > 0
}

// endsChain reports whether the carry of s goes nowhere, or meets a carry that its
// sum has caused.
func endsChain(s *step, readers map[z.Var][]*step) bool {
	return len(readers[s.Carry.Var()]) == 0 || slices.ContainsFunc(readers[s.Sum.Var()], func(next *step) bool {
		return slices.ContainsFunc(readers[next.Carry.Var()], func(above *step) bool { return slices.Contains(readers[s.Carry.Var()], above) })
	})
}

// closure unwinds a word that has only its top bits yet, and fills in the others. They
// must have a weight in sum. If that is nil, they may even be new.
func (r *reader) closure(bits []z.Lit, sum *algebra.Polynomial) *unwinding {
	u := r.unwind(len(bits))
	admits := func(v z.Var) bool { return sum == nil || sum.Weight(v.Pos()).Sign() != 0 }
	if sum == nil {
		// In the top column, an entry of a tableau looks like the carry of a half adder.
		u.restores = func(weight *big.Int) bool {
			p, ok := powerOf(weight)
			return ok && p.exponent > 0 && !u.isTop(weight) && bits[p.exponent] != 0 && bits[p.exponent-1] == 0
		}
	}
	u.AddBits(bits, big.NewInt(1))
	u.join = func(sum z.Lit, weight *big.Int) bool {
		p, ok := powerOf(weight)
		if ok = ok && bits[p.exponent] == 0 && admits(sum.Var()); ok {
			bits[p.exponent] = sum ^ p.negative
			u.Add(algebra.Monomial{sum ^ p.negative}, 1, algebra.Power(p.exponent))
		}
		return ok
	}
	if !u.run() {
		return nil
	}
	return u
}

// productAt returns the product whose highest adder is top, if there is one.
func (r *reader) productAt(top *step, width int, weights *algebra.Polynomial) (*product, []step) {
	bits, column := make([]z.Lit, width), int(top.weight.TrailingZeroBits())
	if bits[column] = top.Sum; column+1 < width {
		bits[column+1] = top.Carry
	}
	u := r.closure(bits, weights)
	if u == nil {
		return nil, nil
	}
	words, shift, ok := r.factors(u.Polynomial)
	if !ok {
		return nil, nil
	}
	p := &product{bits: bits, times: multiplicity(bits[:column+1], weights), shift: shift, equations: u.equations}
	for i, word := range words {
		var negated bool
		if p.factors[i], negated = r.operand(word, width-shift); negated {
			p.negate()
		}
	}
	return p, u.steps
}

// negate takes the complement of the word, which keeps the sign of its polynomial
// when a factor was complemented.
func (p *product) negate() {
	bits := slices.Clone(p.bits)
	for k, m := range bits {
		if m.Var() != 0 {
			bits[k] = m.Not()
		}
	}
	p.bits, p.times, p.equations = bits, algebra.Negated(p.times), algebra.Scaled(p.equations, big.NewInt(-1))
}

// multiplicity returns how often a word counts in a sum, by the weights of most of its
// bits. Low bits may belong to other words too, and the modulus cuts off high ones.
func multiplicity(bits []z.Lit, sum *algebra.Polynomial) *big.Int {
	best, most, votes := new(big.Int), 0, map[string]int{}
	for k, m := range bits[:min(len(bits), sum.Bits)] {
		if w := sum.Weight(m); m.Var() != 0 && (w.Sign() == 0 || int(w.TrailingZeroBits()) >= k) {
			key := w.Rsh(w, uint(k)).String()
			if votes[key]++; votes[key] > most {
				best, most = w, votes[key]
			}
		}
	}
	return best
}

// operand returns the one number for a factor, and whether it is the complement. It
// takes the sense in which the tableau reads the bits.
func (r *reader) operand(bits []z.Lit, width int) (n *number, negated bool) {
	votes := 0
	for _, m := range bits {
		if sense, clear := r.net.Sense(m.Var()); m.Var() != 0 && clear {
			votes += int(sense.Sign() * m.Sign())
		}
	}
	for _, other := range r.operands {
		if flip, ok := agree(bits, other.bits); ok {
			other.width = max(other.width, width)
			return other, flip
		}
	}
	n = &number{bits: flipped(bits, votes < 0), width: width}
	r.operands = append(r.operands, n)
	return n, votes < 0
}

// agree reports whether two words are the same or complements, but for the sign of the
// top bit.
func agree(x, y []z.Lit) (flip, ok bool) {
	for k := range min(len(x), len(y)) {
		if x[k].Var() != y[k].Var() || x[k].Var() != 0 && x[k]^y[k] != x[0]^y[0] && k+1 < len(x) {
			return false, false
		}
	}
	return x[0] != y[0], len(x) == len(y)
}

func flipped(bits []z.Lit, flip bool) []z.Lit {
	bits = slices.Clone(bits)
	for k, m := range bits {
		if flip && m.Var() != 0 {
			bits[k] = m.Not()
		}
	}
	return bits
}

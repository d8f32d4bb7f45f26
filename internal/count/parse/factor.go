package parse

// This file tells whether a polynomial is the product of two words, give or take a
// few terms. A bit's partners give the other word. Bits that both words have, and
// those that the modulus hides, are then filled in from the terms that are left.

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/lemma"
)

// factor has the bits of a word by their exponents, which may be negative.
type factor map[int]z.Lit

// power is a coefficient ±2^exponent.
type power struct {
	exponent int
	negative z.Lit
}

func powerOf(c *big.Int) (power, bool) {
	p := power{exponent: int(c.TrailingZeroBits())}
	if c.Sign() < 0 {
		p.negative = 1
	}
	return p, p.exponent+1 == c.BitLen()
}

// factoring is a guess that a polynomial is about 2^shift·words[0]·words[1].
type factoring struct {
	*algebra.Polynomial
	net      *adders.Net
	pairs    []algebra.Monomial // its terms of degree two
	words    [2]factor
	shift    int
	isSquare bool
}

// factors returns the bits of two words and a shift, if p is about their product.
func (r *reader) factors(p *algebra.Polynomial) (words [2][]z.Lit, shift int, ok bool) {
	f := &factoring{Polynomial: p, net: r.net}
	stray, lowest := 0, p.Bits
	for _, m := range p.Monomials() {
		if m[2] != 0 {
			stray++
		} else if m[1] != 0 {
			f.pairs, lowest = append(f.pairs, m), min(lowest, int(p.Coefficient(m).TrailingZeroBits()))
		}
	}
	// Low bits may belong to both words, and high ones have few partners.
	lowestOf := map[z.Lit]int{}
	for _, m := range f.pairs {
		for _, x := range m[:2] {
			lowestOf[x] = min(cmp.Or(lowestOf[x], p.Bits), int(p.Coefficient(m).TrailingZeroBits())+1)
		}
	}
	distance := func(m algebra.Monomial) (sum int) {
		for _, x := range m[:2] {
			d := lowestOf[x] - 1 - lowest - tuning.SeedBit
			sum += max(d, -d)
		}
		return sum
	}
	seeds := slices.Clone(f.pairs)
	slices.SortStableFunc(seeds, func(a, b algebra.Monomial) int { return distance(a) - distance(b) })
	for _, seed := range seeds[:min(len(seeds), tuning.MaxSeeds)] {
		if !r.spend(len(f.pairs)/4) || !f.start(seed) {
			continue
		}
		if left := f.complete(); f.explains(stray + left) {
			shift = f.shift
			for i, word := range f.words {
				exponents := slices.Sorted(maps.Keys(word))
				words[i], shift = make([]z.Lit, exponents[len(exponents)-1]-exponents[0]+1), shift+exponents[0]
				for e, m := range word {
					words[i][e-exponents[0]] = m
				}
			}
			return words, shift, shift >= 0
		}
	}
	return words, 0, false
}

// explains reports whether the words may leave so many terms: a row or two, as the
// computed top bits of a factor do.
func (f *factoring) explains(left int) bool {
	x, y := len(f.words[0]), len(f.words[1])
	return min(x, y) >= tuning.MinFactorBits && left <= max(min(3*max(x, y), len(f.pairs)/8), min((x+y)/2, len(f.pairs)/4))
}

// start takes the partners of the two bits of a term for the words.
func (f *factoring) start(seed algebra.Monomial) bool {
	base, ok := powerOf(f.Coefficient(seed))
	f.words, f.shift = [2]factor{{}, {}}, base.exponent
	var disputed [2][]int
	for _, m := range f.pairs {
		for i, word := range f.words {
			at := slices.Index(m[:2], seed[1-i])
			if at < 0 {
				continue
			}
			if p, isPower := powerOf(f.Coefficient(m)); isPower {
				if _, taken := word[p.exponent-base.exponent]; taken {
					disputed[i] = append(disputed[i], p.exponent-base.exponent)
				}
				word[p.exponent-base.exponent] = m[1-at] ^ p.negative ^ base.negative&z.Lit(i)
			}
		}
	}
	for i, word := range f.words {
		ok = ok && len(disputed[i]) <= tuning.LooseBits && !slices.Contains(disputed[i], 0)
		maps.DeleteFunc(word, func(e int, _ z.Lit) bool { return slices.Contains(disputed[i], e) })
	}
	shared, offset := 0, 0
	for e, m := range f.words[0] {
		for other, x := range f.words[1] {
			if x.Var() == m.Var() && e+f.shift < f.Bits-2 && other+f.shift < f.Bits-2 {
				shared, offset = shared+1, offset+e-other
			}
		}
	}
	if f.isSquare = shared > 2 && 2*shared > min(len(f.words[0]), len(f.words[1])); f.isSquare && ok {
		// A square has each term twice. A negated one is a word times its complement.
		offset /= shared
		f.shift -= 1 + offset
		flip := z.Lit(0)
		for _, e := range slices.Sorted(maps.Keys(f.words[0])) {
			if x := f.words[1][e-offset]; x.Var() == f.words[0][e].Var() && flip < 2 {
				flip = 2 | (x ^ f.words[0][e])
			}
		}
		f.words[0][offset] = f.words[1][0] ^ flip&1
		clear(f.words[1])
		for e, m := range f.words[0] {
			f.words[1][e] = m ^ flip&1
		}
	}
	// The top column has no signs, and those near it mix the words. Their bits are left
	// to complete.
	for _, word := range f.words {
		maps.DeleteFunc(word, func(e int, _ z.Lit) bool { return e > 0 && e+base.exponent >= f.Bits-tuning.LooseBits })
	}
	return ok
}

// vote is for a literal at an exponent of one of the words.
type vote struct {
	word, exponent int
	lit            z.Lit
}

// complete adds the bits that explain some of the terms left, and returns how many
// terms it cannot explain.
func (f *factoring) complete() int {
	for round := 0; ; round++ {
		rest, votes := f.rest(), map[vote]int{}
		left := slices.DeleteFunc(rest.Monomials(), func(m algebra.Monomial) bool { return m[1] == 0 })
		for _, m := range left {
			if p, ok := powerOf(rest.Coefficient(m)); ok && f.Coefficient(m).Sign() != 0 {
				f.vote(votes, m[0], m[1], p)
				f.vote(votes, m[1], m[0], p)
			}
		}
		order := slices.SortedFunc(maps.Keys(votes), func(a, b vote) int {
			return cmp.Or(votes[b]-votes[a], a.word-b.word, a.exponent-b.exponent, int(a.lit)-int(b.lit))
		})
		if round == tuning.FactorRounds || !f.elect(order) {
			return len(left)
		}
	}
}

// elect fills free places next to a bit, each wire once, and reports whether it did. Where
// both words start with the same bits, a high bit fits either. It then goes with the
// bit that it shares logic with.
func (f *factoring) elect(votes []vote) bool {
	placed := map[z.Var]bool{}
	for {
		best, most := -1, -1
		for i, v := range votes {
			word := f.words[v.word]
			neighbour := cmp.Or(word[v.exponent-1], word[v.exponent+1])
			if placed[v.lit.Var()] || word[v.exponent] != lemma.False || neighbour == lemma.False || word.has(v.lit.Var()) {
				continue
			}
			if kin := f.kinship(v.lit.Var(), neighbour.Var()); kin > most {
				best, most = i, kin
			}
		}
		if best < 0 {
			return len(placed) > 0
		}
		v := votes[best]
		if f.words[v.word][v.exponent], placed[v.lit.Var()] = v.lit, true; f.isSquare {
			f.words[1-v.word][v.exponent] = v.lit ^ f.words[0][0] ^ f.words[1][0]
		}
	}
}

// kinship is 1 for two inputs, and for two gates that have a gate near both.
func (f *factoring) kinship(u, v z.Var) int {
	near := f.net.Near(nil, u, tuning.NearWires)
	isShared := func(w z.Var) bool { return !f.net.IsFree(w) && slices.Contains(near, w) }
	if f.net.IsFree(u) && f.net.IsFree(v) || slices.ContainsFunc(f.net.Near(nil, v, tuning.NearWires), isShared) {
		return 1
	}
	return 0
}

func (w factor) has(v z.Var) bool {
	for _, m := range w {
		if m.Var() == v {
			return true
		}
	}
	return false
}

// vote counts a term for x as a bit of the word that goes with a word of the partner.
// A term in the top column counts less, since it has no sign.
func (f *factoring) vote(votes map[vote]int, x, partner z.Lit, p power) {
	if f.isSquare {
		p.exponent--
	}
	for i, word := range f.words {
		for e, m := range word {
			if v := (vote{1 - i, p.exponent - f.shift - e, x ^ p.negative ^ m&1}); m.Var() == partner.Var() {
				if votes[v]++; p.exponent < f.Bits-1 && (!f.isSquare || p.exponent < f.Bits-2) {
					votes[v] += 2
				}
			}
		}
	}
}

// rest returns the terms of degree two, less the product.
func (f *factoring) rest() *algebra.Polynomial {
	rest := algebra.NewPolynomial(f.Bits)
	for _, m := range f.pairs {
		rest.Add(m, 1, f.Coefficient(m))
	}
	for i, x := range f.words[0] {
		for j, y := range f.words[1] {
			if e := f.shift + i + j; x.Var() != y.Var() && e >= 0 && e < f.Bits {
				rest.Add(algebra.Monomial{max(x, y) &^ 1, min(x, y) &^ 1}, -int(x.Sign()*y.Sign()), algebra.Power(e))
			}
		}
	}
	return rest
}

// Package parse reads a circuit of adders and tableaux back into sums and products of
// words, and has package algebra show two such expressions equal.
//
// Each product is read alone, down to the bits of its factors, and each factor is
// then read like an output. So it does not matter to a multiplier how its operands
// were computed, or what else reads them. The adders must be ripple adders that the
// gates spell out. Terms that fit no word stay bits, and cancel at the end.
package parse

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// ErrUnread reports that a circuit is no expression of words, or that two differ.
var ErrUnread = errors.New("the words are not the same sum of products")

type reader struct {
	ctx   context.Context
	net   *adders.Net
	cells *cells
	work  int

	operands []*number
	atoms    atoms
	ring     *algebra.Ring
}

func (r *reader) spend(work int) bool {
	if before := r.work; (before-work)>>12 != before>>12 && r.ctx.Err() != nil {
		r.work = 0
	}
	r.work -= work
	return r.work > 0
}

// Reading is the two sides of a comparison, with their products.
type Reading struct {
	*reader
	sides [2]*number
}

// Read orders compared pairs into two words, and finds what those are made of.
func Read(ctx context.Context, net *adders.Net, pairs []adders.Pair) (*Reading, error) {
	r := &Reading{reader: &reader{ctx: ctx, net: net, cells: newCells(net), work: tuning.ParsePerGate * len(net.Order)}}
	for i, bits := range r.reader.sides(pairs) {
		r.sides[i] = &number{bits: bits, width: len(bits)}
		if len(bits) < tuning.MinWordBits || !r.read(r.sides[i]) {
			return nil, ErrUnread
		}
	}
	for i := 0; i < len(r.operands); i++ {
		if !r.read(r.operands[i]) {
			return nil, ErrUnread
		}
	}
	return r, nil
}

// Width returns about how many bits the sides have.
func (r *Reading) Width() int { return r.sides[0].width - tuning.LooseBits }

// Plan returns the claims by which the sides are equal.
func (r *Reading) Plan() (algebra.Plan, error) {
	width := r.sides[0].width
	r.ring = algebra.New(r.net.Graph, width)
	r.findAtoms()
	u := r.unwind(width)
	var multiples []algebra.Multiple
	for i, side := range r.sides {
		more, ok := r.replace(u, side, big.NewInt(int64(1-2*i)))
		if multiples = append(multiples, more...); !ok {
			return nil, ErrUnread
		}
	}
	equations, ok := r.ring.Normalize(multiples, tuning.MaxLaws)
	if u.take(equations...); !ok || !u.vanish(len(multiples) > 0 || r.hasTableau()) {
		return nil, ErrUnread
	}
	return r.ring.Plan(r.sides[0].bits, r.sides[1].bits, width, u.equations), nil
}

// hasTableau reports whether the circuit has the partial products of two words.
func (r *reader) hasTableau() bool {
	products := 0
	for _, v := range r.net.Order {
		if r.net.IsProduct(v) {
			products++
		}
	}
	return products >= tuning.MinWordBits*tuning.MinWordBits
}

// replace adds a multiple of n to u, with the ring's words in the place of its products.
// It returns those.
func (r *reader) replace(u *unwinding, n *number, sign *big.Int) (multiples []algebra.Multiple, ok bool) {
	u.AddBits(n.bits, sign)
	for _, p := range n.products {
		x, y := r.word(p.factors[0]), r.word(p.factors[1])
		if x == nil || y == nil {
			return nil, false
		}
		times, short := new(big.Int).Mul(sign, p.times), r.ring.Multiply(p.bits, n.width, p.shift, x, y, p.equations)
		u.take(algebra.Scaled(short, times)...)
		multiples = append(multiples, algebra.Multiple{K: new(big.Int).Lsh(times, uint(p.shift)), Word: r.ring.Product(x, y)})
		// A sign bit leaves a multiple of the other factor. If that needs more bits than
		// the factor is known to, the circuit's own adders take it apart.
		rest := algebra.NewPolynomial(n.width)
		rest.AddBits(p.bits, big.NewInt(1))
		rest.Subtract(short...)
		for i, w := range slices.Compact([]*algebra.Word{x, y}) {
			k := multiplicity(r.ring.Bits(w), rest)
			if int(k.Mul(k, times).TrailingZeroBits())+p.factors[i].width >= n.width {
				multiples = append(multiples, algebra.Multiple{K: k, Word: w})
			}
		}
	}
	return multiples, true
}

// word returns the ring's word for a factor, or nil if it is no sum of products.
func (r *reader) word(n *number) *algebra.Word {
	if n.word == nil && r.spend(len(r.net.Order)/tuning.ParsePerGate) {
		if n.word = r.atomOf(n); n.word == nil && !r.relate(n) && n.isCutOff() {
			r.resign(n)
			n.bits = r.withOwnTop(n)
			r.relate(n)
		}
	}
	return n.word
}

// relate makes the word of n, and reports whether it is a sum of others.
func (r *reader) relate(n *number) bool {
	u := r.unwind(n.width)
	parts, ok := r.replace(u, n, big.NewInt(1))
	for _, part := range parts {
		u.AddBits(r.ring.Bits(part.Word), algebra.Negated(part.K))
	}
	atoms, isLinear := r.decompose(u)
	if !ok || !isLinear {
		return false
	}
	parts = append(parts, atoms...)
	n.word = r.ring.Word(n.bits)
	r.ring.Relate(n.word, parts, n.width, u.equations)
	return true
}

// resign gives the high bits of n the signs that their carries ask for. They have so few
// partners in a tableau that a stray term can mislead.
func (r *reader) resign(n *number) {
	top := min(len(n.bits), n.width-1) - 1
	bits := make([]z.Lit, top+1)
	bits[top] = n.bits[top]
	known := algebra.NewPolynomial(n.width)
	if known.AddBits(n.bits, big.NewInt(1)); r.closure(bits, known) == nil || bits[top/2].Var() != n.bits[top/2].Var() {
		return
	}
	for k, flip := top/2, bits[top/2]^n.bits[top/2]; k < top; k++ {
		if bits[k] != 0 {
			n.bits[k] = bits[k] ^ flip
		}
	}
}

// withOwnTop returns the bits of n with the parity of the carries into the top column
// as the top bit. A parity gate defines each of its wires by the others, and in that
// column no carry tells which is meant. What the true bit adds is a stray term.
func (r *reader) withOwnTop(n *number) []z.Lit {
	bits := make([]z.Lit, n.width)
	copy(bits[:n.width-1], n.bits)
	u := r.unwind(n.width)
	u.AddBits(bits, big.NewInt(1))
	u.spill = func(carry z.Lit) {
		bits[n.width-1] = r.net.Spell(truth.Parity(2), bits[n.width-1], carry)
	}
	u.run()
	return bits
}

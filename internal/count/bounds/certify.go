package bounds

// This file turns a refutation into a clause. Its sum of bounds, plus a positive
// constant, equals terms that each have a false bit of the case as a factor. That is an
// identity between two words, which package algebra shows. In the case, the second word
// is zero, and the first cannot be, since its last adder adds the constant.

import (
	"context"
	"errors"
	"math/big"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/lemma"
)

var errUnproved = errors.New("a sum of bounds does not prove its clause")

type multiple struct {
	odd string
	of  *value
}

type certifier struct {
	*theory
	window *facts.Window
	prove  algebra.Prover
	// multiples has the words that simplified has made.
	multiples map[multiple]*value
}

func (c *certifier) certify(ctx context.Context, r *refutation) (facts.Fact, error) {
	if r.proved != nil {
		return *r.proved, nil
	}
	var premises []facts.Fact
	var wires []z.Lit
	for _, inner := range r.cases {
		fact, err := c.certify(ctx, inner)
		if err != nil {
			return fact, err
		}
		premises = append(premises, fact)
	}
	if r.cases == nil {
		var err error
		if premises, wires, err = c.identity(ctx, r); err != nil {
			return facts.Fact{}, err
		}
	}
	c.window.Open()
	c.window.Assume(premises...)
	for _, m := range wires {
		if m.Var() != 0 {
			c.window.Load(m.Var())
		}
	}
	fact, verdict := c.window.Prove(r.clause, tuning.ConflictsPerBit*c.width)
	if verdict != lemma.Proved {
		return fact, errUnproved
	}
	r.proved = &fact
	return fact, nil
}

// identity returns the equalities of the two words, and the wires whose gates it takes to
// refute them in the case.
func (c *certifier) identity(ctx context.Context, r *refutation) (premises []facts.Fact, wires []z.Lit, err error) {
	var left, right []part
	for i, b := range r.bounds {
		left = append(left, c.simplified(part{r.weights[i], c.product(b.factors[0], b.factors[1])}))
	}
	for _, m := range r.rest.monomials() {
		switch k := new(big.Int).Abs(r.rest[m]); {
		case m.degree() == 0:
		case r.rest[m].Sign() < 0:
			left = append(left, part{k, c.vanishing(r, m)})
		default:
			right = append(right, part{k, c.vanishing(r, m)})
			wires = append(wires, c.ring.Bits(right[len(right)-1].Word)...)
		}
	}
	bounds, _ := c.sum(left)
	positive, last := c.sum([]part{{number(1), bounds}, {k: algebra.Negated(r.rest[monomial{}])}})
	zero, adders := c.sum(right)
	for _, e := range append(adders, last...) {
		for _, t := range e.Terms {
			wires = append(wires, t.Monomial[0])
		}
	}
	x, y := c.ring.Bits(positive.Word), c.ring.Bits(zero.Word)
	equations, ok := c.ring.Normalize(multiples([]part{{number(1), positive}, {number(-1), zero}}), tuning.MaxBoundLaws)
	rest := algebra.NewPolynomial(max(len(x), len(y)))
	rest.AddBits(x, number(1))
	rest.AddBits(y, number(-1))
	rest.Subtract(equations...)
	if equations = append(equations, c.ring.Strays(rest)...); !ok || rest.Len() > 0 {
		return nil, nil, errUnproved
	}
	equal, err := c.ring.Plan(x, y, rest.Bits, equations).Prove(ctx, c.prove)
	for _, e := range equal {
		premises = append(premises, e.Facts()...)
	}
	return premises, wires, err
}

// simplifies reports whether a multiple of p has small coefficients although p has not,
// as when a divisor meets its reciprocal.
func simplifies(k *big.Int, p poly) bool {
	return p.degree() == 1 && p.digits() >= tuning.CheapDigits && (poly{}).plus(k, p).digits() < p.digits()*2/3
}

// simplified returns such a multiple as a word that is a short sum of variables. Many
// cases then share the one long proof.
func (c *certifier) simplified(x part) part {
	if !simplifies(x.k, x.poly) {
		return x
	}
	shift := x.k.TrailingZeroBits()
	odd := new(big.Int).Rsh(x.k, shift)
	key := multiple{odd.String(), x.value}
	if c.multiples[key] == nil {
		sum, _ := c.sum([]part{{odd, x.value}})
		equations, ok := c.ring.Normalize(multiples([]part{{number(1), sum}}), tuning.MaxBoundLaws)
		if !ok {
			return x
		}
		var parts []part
		for _, m := range sum.poly.monomials() {
			parts = append(parts, part{sum.poly[m], c.variables[m[0]]})
		}
		c.multiples[key] = c.derived(c.ring.Bits(sum.Word), parts, equations)
	}
	return part{algebra.Power(int(shift)), c.multiples[key]}
}

// vanishing returns the word of a monomial of the rest, with a false bit as its last
// factor.
func (c *certifier) vanishing(r *refutation, m monomial) *value {
	factor := func(v int) *value {
		if r.values[c.wireOf(v)] {
			return c.complementOf(c.variables[v])
		}
		return c.variables[v]
	}
	at := r.zeroOf(m, c.values)
	var others *value
	for rest := m.without(at); rest.degree() > 0; rest = rest.without(0) {
		others = c.product(others, factor(rest[0]))
	}
	return c.product(others, factor(m[at]))
}

// Package algebra shows that two words of a netlist are equal, by rewriting
// their difference into nothing.
//
// It starts from the top pair of output bits and replaces nodes by what they
// are made of, latest first, adders whole. Lower bits join with whatever weight
// cancels a carry that is left over, so neither their order nor their polarity
// has to be known. Each replacement is a small equation times a monomial and a
// weight; Word.Cells lays these out by column for package sweep.
package algebra

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/netlist"
	"github.com/mulsat/mulsat/internal/truth"
)

// Options steer one attempt.
type Options struct {
	// Bits is at least the width of the words.
	Bits int
	// MaxTerms and MaxWork bound the polynomial and the operations on it.
	MaxTerms, MaxWork int
	// Unfold lets a carry without a sum make that sum an output bit, as a miter
	// on one bit needs.
	Unfold bool
	// Refuted holds the claims that must not be used.
	Refuted map[netlist.Claim]bool
	// Record keeps the equations, which only Word.Cells needs.
	Record bool
}

// ErrTooLarge reports that the polynomial outgrew its budget.
var ErrTooLarge = errors.New("the polynomial outgrew its budget")

// Remainder is the error of a polynomial that does not vanish. If the output
// bits were all found, the words differ when just the inputs in Lits are true.
type Remainder struct {
	Terms int
	// Lits are the factors of a smallest term.
	Lits []z.Lit
	// Others are the other inputs, in the sense in which they must be false.
	Others []z.Lit
}

func (r *Remainder) Error() string {
	return fmt.Sprintf("the sides differ by a polynomial of %d terms", r.Terms)
}

// Word is a proof plan for the equality of some pairs of bits.
type Word struct {
	// Bits holds the pair of each column; a column without one has two constants.
	Bits []netlist.Pair
	// Claims are what the equations rest on, lowest first.
	Claims []*netlist.Claim
	// Work counts the operations on the polynomial.
	Work int

	lowest int // the exponent of column 0
	*rewriter
}

// summand is one term of an equation.
type summand struct {
	monomial    monomial
	coefficient int
}

// equation says that its summands add up to zero. The difference of the words
// is the sum of all equations, each times its weight.
type equation struct {
	summands []summand
	weight   []digit
	// leaves are the nodes below which the equation's truth needs no gates,
	// given the claim.
	leaves []z.Var
	claim  *netlist.Claim
}

type rewriter struct {
	*polynomial
	Options
	outputs
	equations []equation
	claims    []*netlist.Claim
	summands  []summand
	weight    big.Int
}

// Rewrite tries to show that the words whose top bits are pairs[top] are equal.
// Their other bits come from pairs. The Word is never nil, but after an error
// only its Work means anything.
func Rewrite(ctx context.Context, net *netlist.Net, levels *netlist.Levels, pairs []netlist.Pair, top int, options Options) (*Word, error) {
	r := &rewriter{polynomial: newPolynomial(net, levels, options.Bits), Options: options}
	r.anchorPairs(pairs)
	r.addPair(top, r.half)
	word := &Word{rewriter: r}
	defer func() { word.Work = r.work }()
	for round := 0; ; round++ {
		m := r.take()
		if m == 0 {
			break
		}
		if r.size > r.MaxTerms || r.work > r.MaxWork {
			return word, fmt.Errorf("%w at variable %d, with %d terms", ErrTooLarge, r.terms[m].latest, r.size)
		}
		if round&0x3ff == 0 && ctx.Err() != nil {
			return word, ctx.Err()
		}
		r.replace(m)
	}
	var err error
	if word.Bits, word.lowest, err = r.closeOutputs(); err != nil {
		return word, err
	}
	if r.size > 0 {
		return word, r.remainder()
	}
	slices.Reverse(r.claims)
	word.Claims = r.claims
	return word, nil
}

func (r *rewriter) remainder() *Remainder {
	rest := &Remainder{Terms: r.size, Lits: r.smallest()}
	for v, f := range r.factors {
		if f.key != 0 && r.net.IsFree(z.Var(v)) && !slices.Contains(rest.Lits, f.sense) {
			rest.Others = append(rest.Others, f.sense)
		}
	}
	return rest
}

// replace removes the latest node from the term m.
func (r *rewriter) replace(m monomial) {
	v, g := r.terms[m].latest, r.terms[m].rest
	c := r.weight.Set(r.terms[m].coefficient)
	top := c.Cmp(r.half) == 0
	if a := r.matchingAdder(g, v, c); a != nil {
		r.applyAdder(g, a, c)
		return
	}
	if r.cancelByOutput(g, v, c) || r.Unfold && g == 0 && r.unfold(v, c) {
		return
	}
	if twin, claim := r.net.Copy(v); claim != nil && r.allows(claim) && (twin.Var() != 0 || !top && r.net.Adders(v) == 0) {
		r.begin(g, 1, r.factors[v].sense)
		r.extend(g, -1, twin^r.factors[v].sense&1)
		r.apply(g, c, claim, v, twin.Var())
		return
	}
	if a, ok := r.anyAdder(g, v, top); ok {
		r.applyAdder(g, &a, c)
		return
	}
	leaves := r.expand(g, v)
	r.apply(g, c, nil, leaves...)
}

func (r *rewriter) allows(claim *netlist.Claim) bool { return claim == nil || !r.Refuted[*claim] }

// weightOf returns the coefficient of g·m for a literal m, or nil for zero.
func (r *rewriter) weightOf(g monomial, m z.Lit) (c *big.Int, sign int) {
	if v := m.Var(); v == 0 || int(v) >= len(r.factors) || r.factors[v].key == 0 {
		return nil, 0
	}
	return r.terms[r.times(g, m.Var())].coefficient, r.sign(m)
}

// sign returns 1 if m is its node's sense, and -1 if it is the negation.
func (r *rewriter) sign(m z.Lit) int { return 1 - 2*int((m^r.sense(m))&1) }

// matchingAdder returns an adder with sum v whose carry weighs twice as much.
func (r *rewriter) matchingAdder(g monomial, v z.Var, c *big.Int) *netlist.Adder {
	for i := range r.net.Adders(v) {
		a := r.net.Adder(v, i)
		if carry, sign := r.weightOf(g, a.Carry); carry != nil && r.allows(a.Claim) && carry.Cmp(r.scaled(2*sign*r.sign(a.Sum), c)) == 0 {
			return a
		}
	}
	return nil
}

// anyAdder returns an adder with sum v when none matches. In the top column the
// carry weighs nothing, so any parity will do. Elsewhere the carry stays behind
// to be expanded, or to be claimed constant where the circuit dropped it.
func (r *rewriter) anyAdder(g monomial, v z.Var, top bool) (netlist.Adder, bool) {
	var best *netlist.Adder
	for i := range r.net.Adders(v) {
		a := r.net.Adder(v, i)
		if !r.allows(a.Claim) || !top && !a.IsFull() {
			continue
		}
		if carry, _ := r.weightOf(g, a.Carry); best == nil || carry != nil {
			if best = a; carry != nil {
				break
			}
		}
	}
	if best != nil && (top || best.Claim == nil) {
		return *best, true
	}
	if a, ok := r.net.AsParity(v, !top); ok {
		return a, true
	}
	if best != nil {
		return *best, true
	}
	return netlist.Adder{}, false
}

// applyAdder removes c·g·v, where v is the sum of a.
func (r *rewriter) applyAdder(g monomial, a *netlist.Adder, c *big.Int) {
	flip := (a.Sum ^ r.sense(a.Sum)) & 1
	r.begin(g, 1, a.Sum^flip)
	r.extend(g, 2, a.Carry^flip)
	for _, in := range a.In {
		r.extend(g, -1, in^flip)
	}
	if a.Claim != nil {
		r.apply(g, c, a.Claim, a.In[0].Var(), a.In[1].Var(), a.In[2].Var(), a.Claim.Out.Var())
	} else {
		r.apply(g, c, nil, a.In[0].Var(), a.In[1].Var(), a.In[2].Var())
	}
}

// expand sets up the equation of g·v as a polynomial of the wires below it.
func (r *rewriter) expand(g monomial, v z.Var) []z.Var {
	leaves, table := r.net.Expand(v)
	table = truth.Negate(table, !r.factors[v].sense.IsPos())
	// The odd row of an AND or an OR tells the natural sense of its leaves.
	odd := 0
	for rare := truth.Negate(table, 2*bits.OnesCount64(table) > 64); rare != 0 && rare>>odd&1 == 0; {
		odd++
	}
	var words [truth.MaxVars]uint64
	for j, u := range leaves {
		words[j] = truth.Negate(truth.Var(j), !r.sense(u.Neg()^z.Lit(odd>>j&1)).IsPos())
	}
	r.begin(g, 1, r.factors[v].sense)
	for set, k := range truth.Polynomial(truth.Compose(table, words[:len(leaves)]), len(leaves)) {
		if k == 0 {
			continue
		}
		m := g
		for j, u := range leaves {
			if set>>j&1 == 1 {
				m = r.times(m, u)
			}
		}
		r.include(m, -k)
	}
	return leaves
}

// begin starts an equation with k·g·m.
func (r *rewriter) begin(g monomial, k int, m z.Lit) {
	r.summands = r.summands[:0]
	r.extend(g, k, m)
}

// extend adds k·g·m to the equation, for a literal m.
func (r *rewriter) extend(g monomial, k int, m z.Lit) {
	switch {
	case m == lemma.False:
	case m == lemma.True:
		r.include(g, k)
	case r.sense(m) == m:
		r.include(r.times(g, m.Var()), k)
	default:
		r.include(g, k)
		r.include(r.times(g, m.Var()), -k)
	}
}

func (r *rewriter) include(m monomial, k int) {
	for i := range r.summands {
		if r.summands[i].monomial == m {
			r.summands[i].coefficient += k
			return
		}
	}
	r.summands = append(r.summands, summand{m, k})
}

// apply subtracts c times the equation, which holds at any value of g.
func (r *rewriter) apply(g monomial, c *big.Int, claim *netlist.Claim, leaves ...z.Var) {
	r.summands = slices.DeleteFunc(r.summands, func(s summand) bool { return s.coefficient == 0 })
	for _, s := range r.summands {
		r.add(s.monomial, -s.coefficient, c)
	}
	if claim != nil {
		r.claims = append(r.claims, claim)
	}
	if !r.Record {
		return
	}
	e := equation{summands: slices.Clone(r.summands), weight: digits(nil, c), leaves: slices.Clone(leaves), claim: claim}
	for ; g != 0; g = r.terms[g].rest {
		e.leaves = append(e.leaves, r.terms[g].latest)
	}
	r.equations = append(r.equations, e)
}

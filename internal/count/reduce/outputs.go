package reduce

// This file holds the bits of the words. A column with the pair (l, r) puts
// 2^e·(l + ¬r - 1) into the polynomial. A word that is cut off from its low bits
// leaves carries over, and grows downward by the sums that go with them.

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/facts"
)

type outputWords struct {
	columns [MaxBits][]z.Lit
	lowest  int     // of the columns in use
	sides   int     // the literals that a column takes from the circuit
	outputs []z.Lit // as they entered the polynomial
}

// Remainder is the error of a polynomial that does not vanish. The words differ
// when just the inputs in Lits are true.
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

// Equal returns a sum that shows the sides of up to MaxBits bits equal.
func (r *Reduction) Equal(ctx context.Context, bits []adders.Pair) (*facts.Sum, error) {
	r.sides = 2
	r.cover()
	for k, pair := range bits {
		r.output(MaxBits-len(bits)+k, pair[0])
		r.output(MaxBits-len(bits)+k, pair[1].Not())
	}
	for complete := false; !complete; {
		if err := r.run(ctx, func() bool { return false }); err != nil {
			return nil, err
		}
		complete = true
		for e, column := range r.columns {
			if len(column) == 1 { // both sides share this sum
				r.output(e, column[0].Not())
				complete = false
			}
		}
	}
	if r.size > 0 && r.LowInputs == 0 {
		return nil, r.remainder()
	}
	if r.size > 0 && !r.searchLow(ctx) {
		return nil, ErrTooLarge
	}
	return r.sum(), nil
}

// output puts m into a column.
func (r *Reduction) output(exponent int, m z.Lit) {
	w := power(exponent)
	r.columns[exponent], r.lowest = append(r.columns[exponent], m), min(r.lowest, exponent)
	if len(r.columns[exponent]) == 2 {
		r.add(0, w.negated())
	}
	if m.Var() == 0 {
		r.add(0, w.times(int(m)))
		return
	}
	// An output has one monomial, however its node is flipped later.
	sense := r.sense(m)
	first := sense
	if i := slices.IndexFunc(r.outputs, func(x z.Lit) bool { return x.Var() == m.Var() }); i >= 0 {
		first = r.outputs[i]
	} else {
		r.outputs = append(r.outputs, sense)
	}
	if first != m {
		r.add(0, w)
		w = w.negated()
	}
	if r.add(r.intern(first), w); first != sense {
		r.spare.start(first)
		r.spare.lits[1], r.spare.size, r.spare.leaves = sense, 2, 2
		r.spare.parts = append(r.spare.parts, part{0, 1}, part{2, -1})
		r.applyTo(&r.spare, r.intern(first))
	}
}

// alone returns the weight of v, if just one term holds it and nothing else.
func (r *Reduction) alone(v z.Var) (weight, bool) {
	w := r.weightAt(keyOf(r.nodes[v].sense))
	return w, r.nodes[v].count == 1 && !w.isZero()
}

// isPlain reports whether one term holds v, and nothing else but bits of operands.
func (r *Reduction) isPlain(v z.Var) bool {
	isComputed := func(m z.Lit) bool { return m.Var() != v && !r.net.IsOperand(m.Var()) }
	return r.nodes[v].count == 1 && !slices.ContainsFunc(r.literals(r.sample(v)), isComputed)
}

func (r *Reduction) isTop(v z.Var) bool {
	return r.isPlain(v) && r.terms[r.sample(v)].weight == power(MaxBits-1)
}

func (r *Reduction) isTopParity(v z.Var) bool {
	return r.isTop(v) && r.net.IsSum(v) && r.net.Carries(v) == 0
}

func (r *Reduction) isTaken(v z.Var) bool { return r.isLive(v) || r.states[v].replaced }

// joins reports whether v is a carry into a column below which the word has room.
func (r *Reduction) joins(v z.Var) bool {
	w, ok := r.alone(v)
	exponent := w.lowest() - 1
	return ok && (r.sides == 1 || r.Cut) && !r.isTopParity(v) && exponent >= max(r.lowest-1, 0) &&
		w.magnitude() == power(exponent+1) && len(r.columns[exponent]) < r.sides
}

// join takes the carry v away by an adder whose sum becomes a bit of the word, and
// reports whether it could.
func (r *Reduction) join(v z.Var) bool {
	if !r.joins(v) {
		return false
	}
	w, _ := r.alone(v)
	exponent := w.lowest() - 1
	a, ok := r.net.AsCarry(v, r.isTaken)
	if !ok && r.Trust > Literal && !r.net.IsShallow(v) {
		carry := r.nodes[v].sense
		if w.isNegative() {
			carry = carry.Not()
		}
		if sum, evidence := r.net.SumOf(carry, w == w.negated(), r.isTaken); int(evidence) >= r.sides {
			r.output(exponent, sum)
			r.match(v, true)
			return true
		}
	}
	var proved []facts.Fact
	if !ok && r.Trust > Literal && r.sides == 2 && r.net.Carries(v) == 0 && !r.net.IsParity(v) && !r.net.IsShallow(v) {
		a, ok = r.net.Unfold(v, func(c *adders.Claim) bool {
			proved, _ = r.ProveAdder(&adders.Adder{In: c.In, Sum: r.net.Parity(c.In), Carry: c.Out}, true)
			return proved != nil
		})
	}
	if r.cover(); !ok || a.Sum.Var() == 0 || r.states[a.Sum.Var()].present {
		return false
	}
	sum := a.Sum
	if w.isNegative() != (a.Carry != r.nodes[v].sense) {
		sum = sum.Not()
	}
	r.output(exponent, sum)
	r.earn(v)
	if r.byAdder(&r.best, &a); a.Claim != nil {
		r.best.leaves, r.best.facts = 1<<r.best.size-1, proved
	}
	r.take(&r.best)
	return true
}

func (r *Reduction) remainder() *Remainder {
	rest, found := &Remainder{Terms: r.size}, false
	for m := range monomial(len(r.terms)) {
		if lits := r.literals(m); !r.terms[m].weight.isZero() && (!found || len(lits) < len(rest.Lits)) {
			rest.Lits, found = lits, true
		}
	}
	for _, v := range r.net.Circuit.Inputs {
		if n := &r.nodes[v]; n.count > 0 && !slices.Contains(rest.Lits, n.sense) {
			rest.Others = append(rest.Others, n.sense)
		}
	}
	return rest
}

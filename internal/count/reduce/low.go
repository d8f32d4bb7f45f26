package reduce

// This file leaves the lowest columns to a search. An optimiser rebuilds them freely,
// since they read so few inputs, and for the same reason a search gets through them. So
// the nodes over those inputs are never replaced. New adders sum what is left of them to
// a word, and each bit of that is proved to be zero.

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
)

// lowInputs returns those of the deepest node that reads at most r.LowInputs.
func (r *Reduction) lowInputs() []z.Var {
	supports, deepest := make([][]z.Var, r.net.Len()), z.Var(0)
	var in []z.Var
	for _, v := range r.net.Circuit.Inputs {
		supports[v] = []z.Var{v}
	}
	for _, v := range r.net.Order {
		in = r.net.Fanins(in[:0], v)
		if slices.ContainsFunc(in, func(u z.Var) bool { return supports[u] == nil }) {
			continue
		}
		var all []z.Var
		for _, u := range in {
			all = append(all, supports[u]...)
		}
		slices.Sort(all)
		if all = slices.Compact(all); len(all) <= r.LowInputs {
			if supports[v] = all; r.net.Depth(v) > r.net.Depth(deepest) {
				deepest = v
			}
		}
	}
	return supports[deepest]
}

// markLow notes the nodes that read only low inputs.
func (r *Reduction) markLow() {
	for _, v := range r.lowInputs() {
		r.states[v].low = true
	}
	for _, v := range r.net.Order {
		r.inherit(v)
	}
	for v := r.net.Circuit.MaxVar + 1; int(v) < len(r.states); v++ {
		r.inherit(v)
	}
}

// inherit makes v low if its inputs are. The bits of operands are replaced all the same,
// since higher columns read them too.
func (r *Reduction) inherit(v z.Var) {
	var buffer [truth.MaxVars]z.Var
	in := r.net.Fanins(buffer[:0], v)
	if s := &r.states[v]; len(in) > 0 {
		s.low = !slices.ContainsFunc(in, func(u z.Var) bool { return !r.states[u].low })
		s.kept = s.low && !r.net.IsOperand(v)
	}
}

// multiple is k times a literal.
type multiple struct {
	k   int32
	lit z.Lit
}

// assert records that w times the sum of a monomial and some multiples is zero.
func (r *Reduction) assert(w weight, head monomial, leaves []z.Lit, proved []facts.Fact, multiples ...multiple) {
	e := facts.Equation{Weight: w.digits(nil), Support: facts.Support{Facts: proved}}
	if head != 0 {
		e.Terms = []facts.Term{{Monomial: facts.Monomial(head), Coefficient: 1}}
	}
	for _, a := range multiples {
		var m facts.Monomial
		if a.lit == lemma.False {
			continue
		} else if a.lit != lemma.True {
			m = facts.Monomial(r.intern(a.lit))
		}
		if i := slices.IndexFunc(e.Terms, func(t facts.Term) bool { return t.Monomial == m }); i >= 0 {
			e.Terms[i].Coefficient += a.k
		} else {
			e.Terms = append(e.Terms, facts.Term{Monomial: m, Coefficient: a.k})
		}
	}
	for _, m := range leaves {
		if m.Var() != 0 && !slices.Contains(e.Leaves, m.Var()) {
			e.Leaves = append(e.Leaves, m.Var())
		}
	}
	if e.Terms = slices.DeleteFunc(e.Terms, func(t facts.Term) bool { return t.Coefficient == 0 }); len(e.Terms) > 0 {
		r.equations = append(r.equations, e)
	}
}

// heaps turns the polynomial into literals by column, if its terms are short.
func (r *Reduction) heaps() (columns *[MaxBits + 1][]z.Lit, ok bool) {
	columns = new([MaxBits + 1][]z.Lit)
	constant := r.terms[0].weight
	for m := range monomial(len(r.terms)) {
		lits, w := r.literals(m), r.terms[m].weight
		if m == 0 || w.isZero() {
			continue
		}
		if len(lits) > truth.MaxVars {
			return nil, false
		}
		x := lits[0]
		if len(lits) > 1 {
			x = r.net.Spell(1<<(1<<len(lits)-1), lits...)
			r.assert(w, m, lits, nil, multiple{-1, x})
		}
		for _, d := range w.digits(nil) {
			e, bit := int(d.Exponent), x
			if d.Negative {
				r.assert(power(e).negated(), 0, []z.Lit{x}, nil, multiple{1, x}, multiple{1, x.Not()}, multiple{-1, lemma.True})
				bit, constant = x.Not(), constant.plus(power(e).negated())
			}
			columns[e] = append(columns[e], bit)
		}
	}
	for e := range MaxBits {
		if constant.bit(e) {
			columns[e] = append(columns[e], lemma.True)
		}
	}
	return columns, true
}

// searchLow reports whether what is left of the polynomial is shown to be zero.
func (r *Reduction) searchLow(ctx context.Context) bool {
	if r.size > tuning.MaxLowTerms {
		return false
	}
	columns, ok := r.heaps()
	if !ok {
		return false
	}
	var word [MaxBits]z.Lit
	for e := range word {
		heap := columns[e]
		for len(heap) > 1 {
			var in [3]z.Lit
			heap = heap[copy(in[:], heap):]
			sum, carry := r.net.Spell(truth.Parity(3), in[:]...), r.net.Spell(truth.Carry(), in[:]...)
			r.assert(power(e), 0, in[:], nil, multiple{1, in[0]}, multiple{1, in[1]}, multiple{1, in[2]}, multiple{-1, sum}, multiple{-2, carry})
			heap, columns[e+1] = append(heap, sum), append(columns[e+1], carry)
		}
		if copy(word[e:], heap); r.net.Signature(word[e]) != (gates.Signature{}) {
			return false
		}
	}
	bits := slices.DeleteFunc(slices.Clone(word[:]), func(m z.Lit) bool { return m == lemma.False })
	units := r.ProveFalse(ctx, bits)
	if len(units) < len(bits) {
		return false
	}
	for e, m := range word {
		if m != lemma.False {
			r.assert(power(e), 0, []z.Lit{m}, units[:1:1], multiple{1, m})
			units = units[1:]
		}
	}
	return true
}

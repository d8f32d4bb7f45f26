package facts

// This file reasons under an assumption m. A fresh selector s is defined to be m,
// and every step of the case gets the literal ¬s. Inside, the clause ¬s ∨ m then
// passes for the unit m, and the empty clause is really ¬s.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
)

// Case calls work with a copy of b in which m is a constraint, and is merged into
// the constant if it is an input. If work refutes the copy, the same is done in b
// with the negation of m, and Case returns true. Neither base takes the facts of
// the other, and b must not be used until work returns.
func (b *Base) Case(m z.Lit, work func(*Base)) bool {
	if m = b.Rep(m); m.Var() == 0 {
		return m == lemma.False
	}
	name, selector := b.name(m), b.fresh.Pos()
	b.fresh++
	inner := &Base{
		ledger: b.ledger, wires: slices.Clone(b.wires), definitions: slices.Clone(b.definitions),
		merged: slices.Clone(b.merged), unless: append(slices.Clip(b.unless), selector.Not()),
	}
	inner.window = inner.NewWindow()
	for _, f := range b.required {
		inner.Require(Fact{inner, f.lits, f.id})
	}
	var chosen, assumed proof.ID // s ∨ ¬m, and ¬s ∨ m
	if b.proof != nil {
		const buffer = 0b10
		clauses := b.journal.Define(selector, []z.Lit{name}, buffer)
		chosen, assumed = clauses[0].ID, clauses[1].ID
		b.publish(chosen)
		b.proof.Unless(inner.unless...)
	}
	inner.settle(m, assumed)
	work(inner)
	if b.proof != nil {
		b.proof.Unless(b.unless...)
	}
	if !inner.refuted {
		return false
	}
	var id proof.ID
	if b.proof != nil {
		id = b.journal.Add([]z.Lit{name.Not()}, []proof.ID{inner.empty, chosen})
	}
	b.settle(m.Not(), id)
	return true
}

// IsCase reports whether b is the copy that Case gave to its work.
func (b *Base) IsCase() bool { return len(b.unless) > 0 }

// settle takes in the unit m.
func (b *Base) settle(m z.Lit, id proof.ID) {
	if b.gate(m.Var()) == nil {
		b.Merge(Equal{b, [2]z.Lit{m, lemma.True}, [2]proof.ID{0, id}})
	} else {
		b.Require(Fact{b, []z.Lit{m}, id})
	}
}

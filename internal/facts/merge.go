package facts

// This file merges equal wires. A merge rewrites no clause: readers of the wire
// get to the one that stands for it through the two clauses of the equality.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
)

// Rep returns the literal that stands for m.
func (b *Base) Rep(m z.Lit) z.Lit {
	for int(m.Var()) < len(b.wires) && b.wires[m.Var()].parent.Var() != m.Var() {
		m = b.wires[m.Var()].parent ^ m&1
	}
	return m
}

// Merged returns the number of merges so far.
func (b *Base) Merged() int { return len(b.merged) }

// Same proves that two literals are one function of a few leaves.
func (b *Base) Same(x, y z.Lit, leaves []z.Var) (Equal, bool) {
	e := Equal{base: b, pair: [2]z.Lit{x, y}}
	if b.proof == nil && b.agree(x, y, leaves) {
		return e, true
	}
	b.window.Focus(e.pair[:], leaves)
	return b.window.DeriveEqual(x, y)
}

// Merge has the first literal of e read as the second from now on, and reports
// whether that is news. Should the second depend on the first, Circuit undoes it.
func (b *Base) Merge(e Equal) bool {
	if e.base != b {
		return false
	}
	b.nameAll(nil, e.pair[:])
	from, into := b.Rep(e.pair[0]), b.Rep(e.pair[1])
	if from.Var() == into.Var() {
		return false
	}
	if from.Var() == 0 {
		return b.Merge(e.Reversed())
	}
	if from != e.pair[0] {
		w := b.window
		w.Open()
		w.Reach(e.pair[0].Var())
		w.Assume(e.Facts()...)
		e, _ = w.Equate(from, e.pair[1], 0)
		return b.Merge(e)
	}
	if !from.IsPos() {
		e.ids[0], e.ids[1] = e.ids[1], e.ids[0]
	}
	x := &b.wires[from.Var()]
	x.parent, x.ids = e.pair[1]^from&1, e.ids
	b.merged, b.changed = append(b.merged, from.Var()), true
	return true
}

// Unmerge has the wires for which undo holds read as themselves again.
func (b *Base) Unmerge(undo func(z.Var) bool) {
	b.merged = slices.DeleteFunc(b.merged, func(v z.Var) bool {
		if undo(v) {
			b.wires[v].parent = v.Pos()
		}
		return b.wires[v].parent == v.Pos()
	})
}

// Rewind undoes all merges but the first count.
func (b *Base) Rewind(count int) {
	for _, v := range b.merged[min(count, len(b.merged)):] {
		b.wires[v].parent = v.Pos()
	}
	b.merged = b.merged[:min(count, len(b.merged))]
}

// Clauses writes and returns those of the gate of v, over the wires that stand for its
// inputs. These must be variables of the formula, and no constants.
func (b *Base) Clauses(v z.Var) (clauses []lemma.Clause) {
	w, isLoaded := b.window, false
	b.eachClause(v, func(given []z.Lit, id proof.ID) {
		if !slices.ContainsFunc(given, func(m z.Lit) bool { return b.Rep(m) != m }) {
			clauses = append(clauses, lemma.Clause{Lits: given, ID: id})
			return
		}
		var lits []z.Lit
		for _, m := range given {
			if m = b.Rep(m); slices.Contains(lits, m.Not()) {
				return
			} else if !slices.Contains(lits, m) {
				lits = append(lits, m)
			}
		}
		if !isLoaded {
			w.Open()
			w.Load(v)
			isLoaded = true
		}
		if f, verdict := w.Prove(lits, 0); verdict == lemma.Proved {
			if b.proof != nil {
				b.journal.Write(b.proof, f.id)
			}
			clauses = append(clauses, lemma.Clause{Lits: lits, ID: b.journal.Real(f.id)})
		}
	})
	return clauses
}

// Lemmas writes and returns the equalities between the formula's own variables,
// for a search that may delete them. The base must not be used once that begins.
func (b *Base) Lemmas() (lemmas []lemma.Clause) {
	hubs := map[z.Var]z.Lit{} // by defined wire, the first variable merged into it
	var ids []proof.ID
	for _, v := range b.merged {
		if v > b.own {
			continue
		}
		e := Equal{b, [2]z.Lit{v.Pos(), b.wires[v].parent}, b.wires[v].ids}
		if e.pair[1].Var() > b.own {
			rep := b.Rep(v.Pos())
			if hub, ok := hubs[rep.Var()]; ok {
				rep = hub ^ rep&1
			} else if rep.Var() > b.own {
				hubs[rep.Var()] = v.Pos() ^ rep&1
				continue
			}
			b.window.Open()
			b.window.Reach(v)
			b.window.Reach(rep.Var())
			e, _ = b.window.Equate(v.Pos(), rep, 0)
		}
		for _, f := range e.Facts() {
			if f.base == b && !slices.Contains(f.lits, lemma.True) {
				lits := slices.DeleteFunc(f.lits, func(m z.Lit) bool { return m == lemma.False })
				lemmas, ids = append(lemmas, lemma.Clause{Lits: lits, ID: f.id}), append(ids, f.id)
			}
		}
	}
	if b.proof == nil {
		return lemmas
	}
	b.journal.Write(b.proof, ids...)
	seen, news := map[proof.ID]bool{}, lemmas[:0]
	for _, c := range lemmas {
		if c.ID = b.journal.Real(c.ID); int(c.ID) > b.formula.Len() && !seen[c.ID] {
			seen[c.ID], news = true, append(news, c)
		}
	}
	return news
}

package facts

// This file refutes what is left after the merges: by a small search on the
// gates under the constraints, or on the core.

import (
	"context"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// WouldRefute reports whether the constraints and some gates below them would be
// refuted, were the pairs equal. It makes no fact.
func (b *Base) WouldRefute(pairs [][2]z.Lit, gates, conflicts int) bool {
	w := b.window
	w.open(nil)
	defer w.Open()
	for _, pair := range pairs {
		x, y := b.name(pair[0]), b.name(pair[1])
		w.prover.Assume([]z.Lit{x.Not(), y}, 0)
		w.prover.Assume([]z.Lit{x, y.Not()}, 0)
		w.Fence(pair[0].Var())
		w.Fence(pair[1].Var())
	}
	w.Constrain()
	w.Grow(gates)
	_, verdict := w.prover.Prove(nil, conflicts)
	return verdict == lemma.Proved
}

// Search runs the core on the constraints and all gates below them, for at most
// the given conflicts if that is positive. A model has the values of the
// formula's own variables that those depend on, and is unchecked.
func (b *Base) Search(ctx context.Context, conflicts int64) (solver.Result, cnf.Model) {
	return b.SearchAmong(ctx, conflicts, b.cone(nil))
}

// SearchAmong is like Search, on the gates of some wires. The others are left free.
func (b *Base) SearchAmong(ctx context.Context, conflicts int64, wires []z.Var) (solver.Result, cnf.Model) {
	s, w := b.newCore()
	defer s.Release()
	w.Constrain()
	for _, v := range wires {
		w.Load(v)
	}
	result := s.Search(ctx, conflicts)
	if b.conflicts += s.Stats().Conflicts; result == solver.Unsatisfiable {
		_, id := s.FailedClause()
		b.refuted, b.empty = true, id
	}
	model := s.Model()
	return result, model[:min(len(model), int(b.own)+1)]
}

// SearchFalse has the core show that each of some literals is false, from the gates below
// them and within some conflicts for each. It returns those units, or nil.
func (b *Base) SearchFalse(ctx context.Context, conflicts int64, lits []z.Lit) (units []Fact) {
	s, w := b.newCore()
	defer s.Release()
	for _, m := range lits {
		w.Reach(m.Var())
	}
	w.GrowWhile(func(z.Var) bool { return true })
	names := b.nameAll(nil, lits)
	for _, m := range names {
		s.Freeze(m.Var())
	}
	defer func() { b.conflicts += s.Stats().Conflicts }()
	for i, m := range names {
		s.Assume(m)
		if s.Search(ctx, conflicts) != solver.Unsatisfiable {
			return nil
		}
		clause, id := s.FailedClause()
		if len(clause) == 0 { // the gates contradict each other, which is for Search to find
			return nil
		}
		s.AddClause([]z.Lit{m.Not()}, id)
		units = append(units, Fact{b, []z.Lit{lits[i].Not()}, id})
	}
	return units
}

// newCore returns a solver that writes to the proof, and a window that loads into it.
func (b *Base) newCore() (*solver.Solver, *Window) {
	b.publish()
	s := solver.New(solver.Options{Proof: b.proof, KeepGiven: true})
	w := b.NewWindow()
	var clause []z.Lit
	w.assume = func(lits []z.Lit, id proof.ID) {
		clause = clause[:0]
		for _, m := range lits {
			if m == lemma.True {
				return
			} else if m != lemma.False {
				clause = append(clause, m)
			}
		}
		if b.proof != nil && b.journal.Real(id) == 0 {
			b.journal.Write(b.proof, id)
		}
		s.AddClause(clause, b.journal.Real(id))
	}
	return s, w
}

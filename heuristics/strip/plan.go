package strip

// A plan says what to prove at each cut of a strip. Going forward, it computes the
// assignments of each cut that the cells before it allow. Going backward, it covers
// with cubes those from which the cells after it let the output bit differ. If the
// two never meet, the strip is unsatisfiable, and the clauses that forbid the cubes
// of one cut imply those of the next.

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/heuristics/cut"
	"github.com/mulsat/mulsat/internal/bdd"
	"github.com/mulsat/mulsat/solver"
)

// maxNodes bounds the diagrams of one sweep, at about 40 bytes each.
const maxNodes = 1 << 23

// sweep is a strip in one order, with the sets of its cuts. Cut i comes before
// cell i, and the last cut is the two wires of the output bit.
type sweep struct {
	*cut.Strip
	sets  *bdd.Manager
	vars  []z.Var // by level
	level map[z.Var]int32
	// born and spent are, by cell, the levels that it is first and last to touch.
	born, spent [][]int32

	relations []bdd.Set // by cell
	reached   []bdd.Set // by cut
	differ    bdd.Set
}

func newSweep(s *cut.Strip, sets *bdd.Manager) *sweep {
	n := len(s.Cells)
	w := &sweep{Strip: s, sets: sets, vars: s.Variables(), level: map[z.Var]int32{}, born: make([][]int32, n), spent: make([][]int32, n)}
	for i, v := range w.vars {
		w.level[v] = int32(i)
	}
	seen := make([]bool, len(w.vars))
	fresh := func(c *cut.Cell) (levels []int32) {
		for _, v := range c.Wires {
			if l := w.level[v]; !seen[l] {
				seen[l], levels = true, append(levels, l)
			}
		}
		return levels
	}
	for i, c := range s.Cells {
		w.born[i] = fresh(c)
	}
	clear(seen)
	seen[w.level[s.Left.Var()]], seen[w.level[s.Right.Var()]] = true, true
	for i, c := range slices.Backward(s.Cells) {
		w.spent[i] = fresh(c)
	}
	return w
}

func (w *sweep) literal(m z.Lit) bdd.Set { return w.sets.Literal(w.level[m.Var()], m.IsPos()) }

// forward computes the reachable assignments of every cut, and from the last
// whether the strip lets the bit differ. It returns Unknown if the sets grow too
// large or ctx ends.
func (w *sweep) forward(ctx context.Context) solver.Result {
	sets := w.sets
	sets.Reset(ctx, maxNodes)
	w.reached = []bdd.Set{bdd.Full}
	for i, c := range w.Cells {
		relation := bdd.Full
		for _, clause := range c.Clauses {
			allowed := bdd.Empty
			for _, m := range clause.Lits {
				allowed = sets.Or(allowed, w.literal(m))
			}
			relation = sets.And(relation, allowed)
		}
		w.relations = append(w.relations, relation)
		w.reached = append(w.reached, sets.Image(w.reached[i], relation, w.spent[i]))
		if sets.Failed() {
			return solver.Unknown
		}
	}
	left, right := w.literal(w.Left), w.literal(w.Right)
	w.differ = sets.Or(sets.And(left, right.Not()), sets.And(left.Not(), right))
	switch clash := sets.And(w.reached[len(w.Cells)], w.differ); {
	case sets.Failed():
		return solver.Unknown
	case clash == bdd.Empty:
		return solver.Unsatisfiable
	default:
		return solver.Satisfiable
	}
}

// witness returns a model of a strip that forward found satisfiable, or nil if
// the sets grow too large.
func (w *sweep) witness() func(z.Lit) bool {
	sets, values := w.sets, make([]bool, len(w.vars))
	// choose fixes levels within set, and returns what is left of it.
	choose := func(set bdd.Set, levels ...int32) bdd.Set {
		for _, l := range levels {
			values[l] = sets.And(set, sets.Literal(l, true)) != bdd.Empty
			set = sets.And(set, sets.Literal(l, values[l]))
		}
		return set
	}
	live := []int32{w.level[w.Left.Var()], w.level[w.Right.Var()]}
	choose(sets.And(w.reached[len(w.Cells)], w.differ), live...)
	for i := len(w.Cells) - 1; i >= 0; i-- {
		state := w.relations[i]
		for _, l := range live {
			state = sets.And(state, sets.Literal(l, values[l]))
		}
		choose(sets.And(state, w.reached[i]), w.spent[i]...)
		live = slices.DeleteFunc(append(live, w.spent[i]...), func(l int32) bool { return slices.Contains(w.born[i], l) })
	}
	if sets.Failed() {
		return nil
	}
	return func(m z.Lit) bool {
		l, ok := w.level[m.Var()]
		return (ok && values[l]) == m.IsPos()
	}
}

// plan is a sweep with the cubes to forbid at each cut but the last.
type plan struct {
	*sweep
	branches []bdd.Branch
	covers   []bdd.Cover // by cut
	cubes    int64
}

// backward plans the proof of a strip that forward refuted. It returns nil if the
// covers would have more than limit cubes, or the sets grow too large.
func (w *sweep) backward(limit int64) *plan {
	p := &plan{sweep: w, covers: make([]bdd.Cover, len(w.Cells))}
	forbidden := w.differ
	for i := len(w.Cells) - 1; i >= 0; i-- {
		p.covers[i], forbidden = w.sets.Cover(w.sets.Image(forbidden, w.relations[i], w.born[i]), w.reached[i])
		p.branches = w.sets.Branches()
		cubes := p.branches[p.covers[i]].Cubes
		if p.cubes += cubes; p.cubes > limit || cubes > maxCutCubes || w.sets.Failed() {
			return nil
		}
	}
	return p
}

const maxCutCubes = 1 << 26

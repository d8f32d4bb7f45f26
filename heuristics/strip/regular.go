package strip

// The paper's proof is a branching program that reads no variable twice. It first
// asks which is the lowest output bit that differs, then reads that bit's strip
// cell by cell, and merges the paths that agree on a cut. Read from its leaves, it
// is a regular resolution refutation. Gates are not merged here, since that would
// resolve on inputs that the program reads again.

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/gates/wiring"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/strips"
	"github.com/mulsat/mulsat/internal/strips/cut"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

const (
	// assumed is the id of a unit clause that the program has branched on.
	assumed proof.ID = 0
	// regularWork bounds a pass over a strip. One that needs more has far more
	// states than a program can hold.
	regularWork = 1 << 24
)

// RunRegular is like Run, but the steps that it writes form a regular resolution
// refutation. It takes a step for each state of each cut, so it suits small widths.
// It never searches for a refutation, and leaves no lemmas.
func RunRegular(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
	c, open := strips.Start(ctx, task)
	r := &regular{Loop: c, planners: planners{jobs: task.Jobs}}
	if open {
		r.graph = wiring.New(task.Circuit)
		r.columns = r.graph.Columns(task.Circuit.Pairs)
	}
	var lemmas []lemma.Clause
	for k := 0; open && k < len(task.Circuit.Pairs); k++ {
		pair := task.Circuit.Pairs[k]
		if pair.Left == pair.Right {
			continue
		}
		if pair.Differ == z.LitNull {
			c.Outcome.Reason = fmt.Sprintf("no variable says whether output bit %d differs", k)
			return c.Finish()
		}
		var proved []lemma.Clause
		proved, open = c.Settle(ctx, k, r.prove)
		lemmas = append(lemmas, proved...)
		c.Miter.Agree(k, r.comparison(pair, pair.Differ.Not()))
	}
	if open || len(task.Circuit.Pairs) == 0 && c.Outcome.Result == solver.Unknown {
		r.conclude(lemmas)
	}
	return c.Finish()
}

type regular struct {
	*strips.Loop
	graph    wiring.Index
	columns  []int32
	planners planners
}

func (r *regular) clauses(dst []lemma.Clause, indices []int32) []lemma.Clause {
	for _, i := range indices {
		dst = append(dst, lemma.Clause{Lits: r.Formula.Clause(int(i)), ID: proof.ID(i) + 1})
	}
	return dst
}

// comparison returns the clauses that compare the sides of a pair, and the
// assumption that the literal outcome is true.
func (r *regular) comparison(pair circuit.Pair, outcome z.Lit) []lemma.Clause {
	clauses := []lemma.Clause{{Lits: []z.Lit{outcome}, ID: assumed}}
	seen := map[z.Var]bool{}
	r.graph.Walk(outcome.Var(), func(v z.Var) bool {
		if seen[v] || r.graph[v] == nil || v == pair.Left.Var() || v == pair.Right.Var() {
			return false
		}
		seen[v], clauses = true, r.clauses(clauses, r.graph[v].Clauses)
		return true
	})
	return clauses
}

func (r *regular) prove(ctx context.Context, loop *strips.Loop, report *heuristics.Bit) strips.Verdict {
	return loop.Widen(ctx, report, func(s *cut.Strip) strips.Verdict { return r.decide(ctx, s, report) })
}

// decide derives, for an unsatisfiable strip, the clause that its bit is not the
// lowest of the strip's to differ.
func (r *regular) decide(ctx context.Context, s *cut.Strip, report *heuristics.Bit) strips.Verdict {
	c := newChooser(s, &r.planners)
	for work := int64(firstWork); work <= regularWork && c.result == solver.Unknown; work *= 4 {
		c.refine(ctx, 4*work)
		c.decide(ctx, work)
	}
	report.WidestCut = c.order().WidestCut()
	tooWide := strips.Verdict{Reason: "the cuts are too wide for a branching program"}
	switch {
	case c.result == solver.Unknown:
		return tooWide
	case c.result == solver.Satisfiable && s.Exact:
		return strips.Search(ctx, nil, s, nil, 0, report) // for the model
	case c.result == solver.Satisfiable:
		return strips.Verdict{Result: c.result}
	}
	pair, ordered := r.Circuit.Pairs[s.Bit], *c.order()
	ordered.Cells = append(slices.Clip(ordered.Cells), cut.NewCell(r.comparison(pair, pair.Differ)))
	root, ok := refute(ctx, r.Proof, &ordered)
	if !ok {
		return tooWide
	}
	return strips.Verdict{Result: solver.Unsatisfiable, Lemmas: []lemma.Clause{root}}
}

// conclude writes the root of the program. By the lemmas, no bit differs, from the
// lowest up, which falsifies the miter's clause. That is unit propagation, so it
// resolves on each variable once, and on none that a strip does.
func (r *regular) conclude(lemmas []lemma.Clause) {
	clauses := r.clauses(lemmas, r.Circuit.Constraints)
	for _, g := range r.Circuit.Gates {
		if r.columns == nil || r.columns[g.Out.Var()] == wiring.NoColumn {
			clauses = r.clauses(clauses, g.Clauses)
		}
	}
	compared := func(v z.Var) bool { return r.columns != nil && r.columns[v] != wiring.NoColumn }
	clauses = slices.DeleteFunc(clauses, func(c lemma.Clause) bool {
		return slices.ContainsFunc(c.Lits, func(m z.Lit) bool { return compared(m.Var()) })
	})
	hints, ok := propagate(clauses)
	if !ok {
		if r.Outcome.Reason == "" {
			r.Outcome.Reason = "all output bits agree, but the formula has other ways to hold"
		}
		return
	}
	if r.Proof != nil {
		r.Proof.Add(nil, hints)
	}
	r.Outcome.Result, r.Outcome.Reason = solver.Unsatisfiable, ""
}

// propagate returns the hints of the empty clause, if unit propagation derives it.
func propagate(clauses []lemma.Clause) (hints []proof.ID, ok bool) {
	holders := map[z.Lit][]int{}
	var queue, trail []int
	for i, c := range clauses {
		for _, m := range c.Lits {
			holders[m] = append(holders[m], i)
		}
		queue = append(queue, i)
	}
	reason := map[z.Lit]int{} // by true literal: its clause, plus 1
	for ; len(queue) > 0 && !ok; queue = queue[1:] {
		open := slices.Compact(slices.DeleteFunc(slices.Clone(clauses[queue[0]].Lits), func(m z.Lit) bool { return reason[m.Not()] > 0 }))
		if ok = len(open) == 0; ok || len(open) == 1 && reason[open[0]] == 0 {
			trail = append(trail, queue[0])
			for _, m := range open {
				reason[m], queue = queue[0]+1, append(queue, holders[m.Not()]...)
			}
		}
	}
	if !ok {
		return nil, false
	}
	needed := map[int]bool{trail[len(trail)-1]: true}
	for _, i := range slices.Backward(trail) {
		if needed[i] {
			hints = append(hints, clauses[i].ID)
			for _, m := range clauses[i].Lits {
				needed[reason[m.Not()]-1] = true
			}
		}
	}
	slices.Reverse(hints)
	return hints, true
}

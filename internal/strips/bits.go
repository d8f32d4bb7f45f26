// Package strips takes a miter's output bits from the lowest up, which is what the
// strategies order and strip have in common. Each bit is proved to agree on one of
// its strips; when all do, the comparison of the two sides is refuted.
package strips

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/gates/sim"
	"github.com/mulsat/mulsat/internal/gates/wiring"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/lemma/cdcl"
	"github.com/mulsat/mulsat/internal/strips/cut"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// Verdict is what a strategy found out about one strip.
type Verdict struct {
	// Result is Satisfiable if the strip lets the bit differ, or is not exact and
	// was passed over. It is Unknown if the work was stopped.
	Result solver.Result
	// Lemmas say that the bit agrees, if Result is Unsatisfiable.
	Lemmas []lemma.Clause
	// Value, if not nil, is a model of the bit's exact strip.
	Value func(z.Lit) bool
	// Reason says why Result is Unknown, unless the context or the proof does.
	Reason string
}

// Prover decides the reported bit, given that all lower ones agree, and adds its
// work to the report.
type Prover func(ctx context.Context, loop *Loop, report *heuristics.Bit) Verdict

// Loop is a run of a strategy over a miter.
type Loop struct {
	heuristics.Task
	Miter   *cut.Miter
	Outcome heuristics.Outcome

	lemmas []lemma.Clause // proved so far
}

// Run decides the task's formula with prove.
func Run(ctx context.Context, task heuristics.Task, prove Prover) (heuristics.Outcome, error) {
	l, open := Start(ctx, task)
	if open {
		l.Outcome.Conflicts = l.Miter.Simplify(ctx, task.Proof)
		l.lemmas = l.Miter.Lemmas
	}
	for k := 0; open && k < len(l.Miter.Pairs); k++ {
		var lemmas []lemma.Clause
		lemmas, open = l.Settle(ctx, k, prove)
		l.Miter.Agree(k, lemmas)
		l.lemmas = append(l.lemmas, lemmas...)
	}
	if open {
		l.compare(ctx)
	}
	return l.Finish()
}

// Start finds the miter and tries some random inputs on it. It reports whether
// there are strips to prove.
func Start(ctx context.Context, task heuristics.Task) (*Loop, bool) {
	l := &Loop{Task: task}
	if task.Circuit == nil || len(task.Circuit.Pairs) == 0 {
		l.Outcome.Reason = "the formula compares no output bits"
		return l, false
	}
	if l.guess(ctx) || l.stopped(ctx, "before the first bit") {
		return l, false
	}
	l.Miter = cut.New(task.Formula, task.Circuit)
	return l, true
}

// Finish returns what a strategy's Run should.
func (l *Loop) Finish() (heuristics.Outcome, error) {
	if l.Outcome.Result == solver.Unknown {
		l.Outcome.Lemmas = l.lemmas
	}
	if l.Proof != nil && l.Proof.Err() != nil {
		return heuristics.Outcome{Bits: l.Outcome.Bits}, fmt.Errorf("writing the proof: %w", l.Proof.Err())
	}
	return l.Outcome, nil
}

func (l *Loop) halted(ctx context.Context) bool {
	return ctx.Err() != nil || l.Proof != nil && l.Proof.Err() != nil
}

func (l *Loop) stopped(ctx context.Context, where string) bool {
	if !l.halted(ctx) {
		return false
	}
	l.Outcome.Reason = "stopped " + where
	return true
}

// guessRounds blocks of random inputs catch most bugs for the price of a few strips.
const guessRounds = 16

// guess looks for a model by simulation.
func (l *Loop) guess(ctx context.Context) bool {
	s, random := sim.New(l.Circuit), rand.New(rand.NewPCG(1, 2))
	for round := 0; round < guessRounds && ctx.Err() == nil; round++ {
		for _, v := range l.Circuit.Inputs {
			for i := range s.Values[v] {
				s.Values[v][i] = random.Uint64()
			}
		}
		if l.simulate(s) {
			return true
		}
	}
	return false
}

// simulate runs s and keeps a pattern that satisfies the formula, if one does.
func (l *Loop) simulate(s *sim.Simulator) bool {
	s.Run()
	satisfied := s.Satisfied(l.Formula)
	if pattern := satisfied.First(); pattern >= 0 {
		if model := s.Model(pattern); l.Formula.Falsified(model) < 0 {
			l.Outcome.Result, l.Outcome.Model = solver.Satisfiable, model
		}
	}
	return l.Outcome.Result == solver.Satisfiable
}

func (l *Loop) next() proof.ID {
	if l.Proof == nil {
		return 0
	}
	return l.Proof.Next()
}

// Progress tells the task that done of total parts of an output bit are finished.
func Progress(task heuristics.Task, bit int, done, total int64) {
	const units = 1000 // for each bit
	if task.Progress != nil {
		task.Progress(bit, int64(bit)*units+done*units/total, int64(len(task.Circuit.Pairs))*units)
	}
}

// Settle gives bit k to prove. It returns the lemmas that the bit
// agrees, or false after putting a model or a reason in the outcome.
func (l *Loop) Settle(ctx context.Context, k int, prove Prover) ([]lemma.Clause, bool) {
	Progress(l.Task, k, 0, 1)
	report, start, first := heuristics.Bit{Bit: k}, time.Now(), l.next()
	defer func() {
		report.Time, report.ProofSteps = time.Since(start), int64(l.next()-first)
		l.Outcome.Conflicts += report.Conflicts
		l.Outcome.Bits = append(l.Outcome.Bits, report)
	}()
	if p := l.Miter.Pairs[k]; p.Left == p.Right {
		return nil, true
	}
	where := fmt.Sprintf("at output bit %d", k)
	if l.stopped(ctx, where) {
		return nil, false
	}
	switch v := prove(ctx, l, &report); {
	case l.stopped(ctx, where):
	case v.Result == solver.Unsatisfiable:
		return v.Lemmas, true
	case v.Value == nil:
		l.Outcome.Reason = v.Reason + " " + where
	case !l.extend(v.Value):
		l.Outcome.Reason = fmt.Sprintf("output bit %d can differ, on an input that other clauses rule out", k)
	}
	return nil, false
}

// Widen tries ever larger critical strips of the reported bit, until decide refutes
// one, has a model of the exact one or gives up.
func (l *Loop) Widen(ctx context.Context, report *heuristics.Bit, decide func(*cut.Strip) Verdict) (v Verdict) {
	for s := range l.Miter.Strips(report.Bit) {
		report.StripWidth = s.Width
		if v = decide(s); v.Result != solver.Satisfiable || v.Value != nil || l.halted(ctx) {
			break
		}
	}
	return v
}

// extend computes a model of the formula from the values of the inputs.
func (l *Loop) extend(value func(z.Lit) bool) bool {
	s := sim.New(l.Circuit)
	for _, v := range l.Circuit.Inputs {
		if value(v.Pos()) {
			s.Values[v][0] = 1
		}
	}
	return l.simulate(s)
}

// compare refutes the clauses above the output bits, given that all bits agree.
func (l *Loop) compare(ctx context.Context) {
	clauses := slices.Clone(l.lemmas)
	add := func(indices []int32) {
		for _, i := range indices {
			clauses = append(clauses, lemma.Clause{Lits: l.Formula.Clause(int(i)), ID: proof.ID(i) + 1})
		}
	}
	add(l.Circuit.Constraints)
	columns := wiring.New(l.Circuit).Columns(l.Circuit.Pairs)
	// The lemmas leave out an implication that an output's own gate states.
	isOutput := map[z.Var]bool{}
	for k, p := range l.Circuit.Pairs {
		if p != l.Miter.Pairs[k] {
			isOutput[p.Left.Var()], isOutput[p.Right.Var()] = true, true
		}
	}
	for _, g := range l.Circuit.Gates {
		if columns[g.Out.Var()] == wiring.NoColumn || isOutput[g.Out.Var()] {
			add(g.Clauses)
		}
	}
	s := cdcl.Load(l.Proof, nil, clauses)
	defer s.Release()
	if s.Search(ctx, 0) == solver.Unsatisfiable {
		l.Outcome.Result = solver.Unsatisfiable
	} else if !l.stopped(ctx, "after the last bit") {
		l.Outcome.Reason = "all output bits agree, but the formula has other ways to hold"
	}
	l.Outcome.Conflicts += s.Stats().Conflicts
}

// Search decides a strip on the core, which h steers unless it is nil. If conflicts
// is positive, it bounds those of each of the two ways in which the bit can differ.
func Search(ctx context.Context, w *proof.Writer, s *cut.Strip, h solver.Heuristic, conflicts int64, report *heuristics.Bit) Verdict {
	search := cdcl.Load(w, h, s.Clauses())
	defer search.Release()
	search.Freeze(s.Left.Var(), s.Right.Var())
	if h != nil {
		for _, c := range s.Cells {
			search.Freeze(c.Wires...)
		}
	}
	v := Verdict{Lemmas: s.Goals(), Reason: "the search gave up"}
	if v.Result = search.Prove(ctx, conflicts, v.Lemmas); v.Result == solver.Satisfiable && s.Exact {
		v.Value = search.Model().Value
	}
	report.Searched = report.Searched || v.Result != solver.Unknown || conflicts == 0
	report.Conflicts += search.Stats().Conflicts
	return v
}

package count

// This file turns a word whose equations cancel into lemmas, and the lemmas
// into the empty clause.

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/algebra"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/netlist"
	"github.com/mulsat/mulsat/internal/sweep"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// What is left above equal outputs is a comparison: a few gates for each bit.
// Anything harder goes to the core.
const (
	gatesPerBit, conflictsPerBit = 32, 32
	minFinishBits                = 32
)

// source proves the equation of each cell from its gates.
type source struct {
	window    *netlist.Window
	certifier *netlist.Certifier
	cells     []sweep.Cell
	supports  []algebra.Support
	roots     []z.Lit
}

func (s *source) Open(log lemma.Log, cell int) {
	c, support := &s.cells[cell], s.supports[cell]
	s.roots = append(append(s.roots[:0], c.Terms...), c.Carries...)
	s.window.Focus(log, s.roots, support.Leaves)
	if support.Claim != nil {
		s.window.AssumeAll(s.certifier.Proved(support.Claim))
	}
}

func (s *source) Derive(lits []z.Lit) (proof.ID, bool) { return s.window.Derive(lits) }

func (s *source) Close() { s.window.Open(nil) }

// sweep records that the bits of word are equal, with proof if one is wanted.
func (r *run) sweep(ctx context.Context, word *algebra.Word) error {
	if r.Proof == nil {
		for column, pair := range word.Bits {
			r.prove(pair, heuristics.Bit{Bit: column},
				lemma.Clause{Lits: []z.Lit{pair[0].Not(), pair[1]}}, lemma.Clause{Lits: []z.Lit{pair[0], pair[1].Not()}})
		}
		return nil
	}
	cells, supports := word.Cells(ctx)
	for i, c := range cells {
		for _, m := range slices.Concat(c.Terms, c.Carries) {
			r.certifier.Define(m)
		}
		for _, v := range supports[i].Leaves {
			r.certifier.Define(v.Pos())
		}
		if i&0xfff == 0 && ctx.Err() != nil {
			break
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	problem := sweep.Problem{Cells: cells, Fresh: r.net.Fresh(), Jobs: max(r.Jobs, 1), Progress: r.Progress}
	problem.NewSource = func() sweep.Source {
		return &source{window: r.certifier.NewWindow(), certifier: r.certifier, cells: cells, supports: supports}
	}
	for _, pair := range word.Bits {
		problem.Outputs = append(problem.Outputs, pair)
	}
	columns, fresh, err := sweep.Prove(ctx, r.Proof, problem)
	r.net.Skip(fresh)
	for k, c := range columns {
		r.prove(word.Bits[k], heuristics.Bit{Bit: k, StripWidth: 1, WidestCut: c.WidestCut, ProofSteps: int64(c.Steps), Time: c.Time}, c.Lemmas...)
	}
	return err
}

func (r *run) prove(pair netlist.Pair, bit heuristics.Bit, lemmas ...lemma.Clause) {
	r.Bits = append(r.Bits, bit)
	if pair[0] != pair[1] {
		r.equal, r.lemmas = append(r.equal, pair), append(r.lemmas, lemmas...)
		r.report.Equal++
	}
}

// finish tries to refute the constraints, given the outputs that are equal. It
// looks first and writes only what succeeds.
func (r *run) finish(ctx context.Context) bool {
	if !r.refuteTop(r.net.NewCertifier(nil), nil) {
		return false
	}
	if r.Proof != nil && (!r.certifier.ProveMerges(ctx) || !r.refuteTop(r.certifier, r.Proof)) {
		return false
	}
	r.Result = solver.Unsatisfiable
	return true
}

func (r *run) refuteTop(certifier *netlist.Certifier, log lemma.Log) bool {
	bits := max(len(r.equal), minFinishBits)
	if len(r.Circuit.Constraints) > gatesPerBit*gatesPerBit*bits {
		return false
	}
	w := certifier.NewWindow()
	w.Open(log)
	for _, pair := range r.equal {
		w.Fence(pair[0].Var())
		w.Fence(pair[1].Var())
	}
	w.AssumeAll(r.lemmas)
	for _, i := range r.Circuit.Constraints {
		clause := r.Formula.Clause(int(i))
		w.Assume(clause, proof.ID(i+1))
		for _, m := range clause {
			w.Follow(m.Var())
		}
	}
	w.Grow(gatesPerBit * bits)
	id, verdict := w.Prove(nil, conflictsPerBit*bits)
	if verdict == lemma.Proved && log != nil && int(id) <= r.Formula.Len() {
		log.Add(nil, []proof.ID{id}) // the formula holds the empty clause itself
	}
	return verdict == lemma.Proved
}

// coreLemmas returns what was proved about the formula's own variables. Merges
// alone are not worth changing the core's search for.
func (r *run) coreLemmas() (lemmas []heuristics.Lemma) {
	if len(r.equal) == 0 {
		return nil
	}
	seen := map[proof.ID]bool{}
	for _, c := range append(r.certifier.Merges(), r.lemmas...) {
		lits := slices.DeleteFunc(slices.Clone(c.Lits), func(m z.Lit) bool { return m == lemma.False })
		if slices.ContainsFunc(lits, func(m z.Lit) bool { return m == lemma.True || r.net.IsVirtual(m.Var()) }) {
			continue
		}
		if r.Proof == nil || int(c.ID) > r.Formula.Len() && !seen[c.ID] {
			seen[c.ID], lemmas = true, append(lemmas, heuristics.Lemma{Lits: lits, ID: c.ID})
		}
	}
	return lemmas
}

package proof

// At each RAT step, drat-trim goes through every variable and every live clause. So a
// proof with definitions is held in memory, and written with as few of both as can be: it
// loses the steps that the empty clause does not need, each clause is deleted after its
// last use, and a dead extension variable serves again.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// maxHeld, in literals and hints, holds array commutativity at 44 bits, where a whole run
// peaks at 150 MB. A clause or a variable of the formula takes as much as heldPerInput of them.
const maxHeld, heldPerInput = 4 << 20, 4

// Hold lets a DRAT proof wait in memory, so that it can be written in a form that checks
// faster. The hints of every step must then be complete. The proof is streamed as usual
// after Flush, or once it is large. Hold does nothing after the first step.
func (w *Writer) Hold() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.format == DRAT && w.next == ID(w.replay.live.formula.Len()+1) && len(w.queue) == 0 {
		w.held = &Chunk{encoder: encoder{binary: w.binary}, format: DRAT, first: w.next, next: w.next}
	}
}

// hold takes the steps of a chunk whose turn has come.
func (w *Writer) hold(c *Chunk) {
	h, f := w.held, w.replay.live.formula
	h.waiting, h.lits, h.hints = append(h.waiting, c.waiting...), append(h.lits, c.lits...), append(h.hints, c.hints...)
	switch {
	case len(h.lits)+len(h.hints)+heldPerInput*(f.Len()+int(f.MaxVar())) > maxHeld:
		w.release()
	case c.refuted:
		w.held = nil
		w.steps.Add(-prune(f, h))
		w.write(h.buf)
	}
}

// release writes the held steps as they are.
func (w *Writer) release() {
	if w.held != nil {
		w.emit(w.held)
		w.held = nil
	}
}

// heldClause is a clause of the formula or of a held proof.
type heldClause struct {
	id    ID
	lits  []z.Lit
	hints []ID
	// lastUse is the index of the last needed step that cites the clause, or 0.
	lastUse int
	open    int32 // the literals that propagation has not found false
	dead    bool
}

// prune encodes a held refutation, and returns the number of steps that it left out.
func prune(f *cnf.Formula, h *Chunk) (dropped int64) {
	clauses := make([]heldClause, f.Len(), f.Len()+len(h.waiting))
	for i := range clauses {
		clauses[i] = heldClause{id: ID(i + 1), lits: distinct(f.Clause(i))}
	}
	lits, hints := h.lits, h.hints
	for _, s := range h.waiting {
		if s.lits >= 0 {
			clauses = append(clauses, heldClause{id: s.id, lits: lits[:s.lits], hints: hints[:s.hints]})
			lits, hints = lits[s.lits:], hints[s.hints:]
		}
	}
	markUses(clauses, f.Len())
	names := newRecycler(f.MaxVar())
	remove := func(c *heldClause) {
		if names.leave(c); len(c.lits) > 1 {
			h.stepDRAT('d', c.lits)
		}
	}
	for i := range f.Len() {
		names.enter(&clauses[i])
	}
	for i := range clauses[:len(clauses)-1] {
		switch c := &clauses[i]; {
		case c.lastUse > 0 && i >= f.Len():
			names.enter(c)
			h.stepDRAT('a', c.lits)
			for _, at := range c.hints {
				if used := &clauses[at]; used.lastUse == i && !used.dead {
					remove(used)
				}
			}
		case i >= f.Len():
			dropped++
		case c.lastUse == 0:
			remove(c)
		}
	}
	h.stepDRAT('a', nil)
	return dropped
}

// markUses goes back from the empty clause. It turns the hints of each needed step into
// indices, and drops the RAT candidates.
func markUses(clauses []heldClause, inputs int) {
	clauses[len(clauses)-1].lastUse = len(clauses)
	for i := len(clauses) - 1; i >= inputs; i-- {
		c := &clauses[i]
		if c.lastUse == 0 {
			continue
		}
		used := c.hints[:0]
		for _, id := range c.hints {
			at, ok := slices.BinarySearchFunc(clauses[:i], id, func(c heldClause, id ID) int { return int(c.id - id) })
			if ok {
				clauses[at].lastUse, used = max(clauses[at].lastUse, i), append(used, ID(at))
			}
		}
		c.hints = used
	}
}

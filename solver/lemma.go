package solver

// Simplification away from the trail proves a clause by citing a few premises.
// A small propagator puts them in order, splits cases where it has to, and
// leaves out those that play no part.

import (
	"slices"

	"github.com/mulsat/mulsat/proof"
)

type premise struct {
	lits []lit
	id   proof.ID
}

type lemmaProver struct {
	premises []premise
	isFalse  []bool // by literal
	assigned []lit  // the literals made false, in order
	steps    []int  // for each after the lemma's own, the premise that did it
}

// cite adds clauses to the premises of the next lemma.
func (s *Solver) cite(clauses ...clause) {
	if s.log.writer != nil {
		for _, c := range clauses {
			s.citeLemma(s.lits(c), s.id(c))
		}
	}
}

func (s *Solver) citeLemma(lits []lit, id proof.ID) {
	if s.log.writer != nil {
		s.log.prover.premises = append(s.log.prover.premises, premise{lits, id})
	}
}

// proveCited proves lits from the cited premises, which must imply it together
// with the root assignment, and forgets them.
func (s *Solver) proveCited(lits []lit) proof.ID {
	if s.log.writer == nil {
		return 0
	}
	p := &s.log.prover
	p.isFalse = append(p.isFalse, make([]bool, len(s.values)-len(p.isFalse))...)
	for _, cited := range p.premises {
		for _, l := range cited.lits {
			if s.values[l] < 0 {
				unit := s.trail[s.vars[l.variable()].position:][:1]
				s.citeLemma(unit, s.log.units[l.variable()])
			}
		}
	}
	id := s.proveByCases(lits)
	p.premises = p.premises[:0]
	return id
}

func (s *Solver) proveByCases(lits []lit) proof.ID {
	p := &s.log.prover
	conflict, split := p.propagate(lits)
	if conflict >= 0 {
		s.log.hints = p.trace(conflict, s.log.hints[:0])
	}
	for _, l := range p.assigned {
		p.isFalse[l] = false
	}
	if conflict >= 0 {
		return s.emit(lits)
	}
	if split == noLit {
		s.fail(errUnproved)
		return 0
	}
	wider := append(slices.Clone(lits), split)
	caseID := s.proveByCases(wider)
	s.citeLemma(wider, caseID)
	id := s.proveByCases(lits)
	p.premises = p.premises[:len(p.premises)-1]
	s.log.delete(caseID)
	return id
}

// propagate falsifies lits and returns the index of a falsified premise, or else
// -1 and a literal of a shortest premise that is still open.
func (p *lemmaProver) propagate(lits []lit) (conflict int, split lit) {
	p.assigned, p.steps = append(p.assigned[:0], lits...), p.steps[:0]
	for _, l := range lits {
		p.isFalse[l] = true
	}
	for progress := true; progress; {
		progress, split = false, noLit
		shortest := len(p.isFalse)
	next:
		for i, cited := range p.premises {
			open, last := 0, noLit
			for _, l := range cited.lits {
				if p.isFalse[l.not()] {
					continue next
				}
				if !p.isFalse[l] {
					open, last = open+1, l
				}
			}
			switch {
			case open == 0:
				return i, noLit
			case open == 1:
				p.isFalse[last.not()], progress = true, true
				p.assigned, p.steps = append(p.assigned, last.not()), append(p.steps, i)
			case open < shortest:
				shortest, split = open, last
			}
		}
	}
	return -1, split
}

// trace appends the ids of the premises that the conflict depends on, in order.
// It clears isFalse for the literals that are needed, as its marks.
func (p *lemmaProver) trace(conflict int, hints []proof.ID) []proof.ID {
	need := func(i int) {
		hints = append(hints, p.premises[i].id)
		for _, l := range p.premises[i].lits {
			p.isFalse[l] = false
		}
	}
	need(conflict)
	derived := p.assigned[len(p.assigned)-len(p.steps):]
	for i, l := range slices.Backward(derived) {
		if !p.isFalse[l] {
			need(p.steps[i])
		}
	}
	slices.Reverse(hints)
	return hints
}

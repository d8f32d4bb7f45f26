package solver

// The bridge to the proof. Each technique says which clause it derived and from
// what; the functions here work out the hints, each of which is unit or
// conflicting where it stands. They read the solver and never change its course,
// and without a proof they return 0 at once.

import (
	"errors"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/proof"
)

type proofLog struct {
	writer    *proof.Writer
	keepGiven bool
	inputs    proof.ID   // clauses in the proof's formula
	empty     proof.ID   // the refutation
	units     []proof.ID // by variable: the unit clause of its root assignment
	ownUnits  []proof.ID // those that Release deletes
	strays    []proof.ID // given clauses that were satisfied on arrival

	outer   []z.Lit
	hints   []proof.ID
	deleted [1]proof.ID
	known   []bool // by variable: the checker has assigned it by now
	touched []variable
	stack   []hintFrame
	prover  lemmaProver
}

type hintFrame struct {
	c    clause
	next int32
}

func (p *proofLog) open(options Options) {
	p.writer, p.keepGiven = options.Proof, options.KeepGiven
	if p.writer != nil {
		p.inputs = p.writer.Next() - 1 - proof.ID(p.writer.Steps())
	}
}

func (p *proofLog) addVariable() {
	if p.writer != nil {
		p.units = append(p.units, 0)
		p.known = append(p.known, false)
	}
}

// clear forgets all variables.
func (p *proofLog) clear() {
	p.units, p.known = p.units[:0], p.known[:0]
	p.ownUnits, p.strays, p.empty = p.ownUnits[:0], p.strays[:0], 0
	p.addVariable()
}

// unit returns the unit clause of v's root assignment.
func (p *proofLog) unit(v variable) proof.ID {
	if p.writer == nil {
		return 0
	}
	return p.units[v]
}

func (p *proofLog) setUnit(v variable, id proof.ID, isBorrowed bool) {
	if p.writer == nil {
		return
	}
	p.units[v] = id
	if !isBorrowed {
		p.ownUnits = append(p.ownUnits, id)
	}
}

func (p *proofLog) delete(id proof.ID) {
	if p.writer != nil {
		p.deleted[0] = id
		p.writer.Delete(p.deleted[:]...)
	}
}

func (p *proofLog) deleteStrays() {
	if p.writer != nil && len(p.strays) > 0 {
		p.writer.Delete(p.strays...)
	}
	p.strays = p.strays[:0]
}

// learn notes that the checker knows v's value, and reports whether that is new.
func (p *proofLog) learn(v variable) bool {
	if p.known[v] {
		return false
	}
	p.known[v] = true
	p.touched = append(p.touched, v)
	return true
}

// begin starts the hints of the clause lits.
func (p *proofLog) begin(lits []lit) {
	p.hints = p.hints[:0]
	for _, l := range lits {
		p.learn(l.variable())
	}
}

// emit writes lits with the hints that were gathered since begin.
func (s *Solver) emit(lits []lit) proof.ID {
	p := &s.log
	if p.writer == nil {
		return 0
	}
	for _, v := range p.touched {
		p.known[v] = false
	}
	p.touched, p.outer = p.touched[:0], p.outer[:0]
	for _, l := range lits {
		p.outer = append(p.outer, s.names.external(l))
	}
	return p.writer.Add(p.outer, p.hints)
}

// proveShortened proves lits from the clause from, with the given id, whose
// other literals are false at the root.
func (s *Solver) proveShortened(lits, from []lit, id proof.ID) proof.ID {
	p := &s.log
	if p.writer == nil {
		return 0
	}
	p.begin(lits)
	for _, l := range from {
		if p.learn(l.variable()) {
			p.hints = append(p.hints, p.units[l.variable()])
		}
	}
	p.hints = append(p.hints, id)
	return s.emit(lits)
}

// proveResolvent proves lits, the resolvent of c and d.
func (s *Solver) proveResolvent(lits []lit, c, d clause) proof.ID {
	s.log.hints = append(s.log.hints[:0], s.id(c), s.id(d))
	return s.emit(lits)
}

// proveOnTrail proves lits, whose negations falsify conflict through the
// reasons on the trail. The hints are those reasons in depth-first order.
func (s *Solver) proveOnTrail(lits []lit, conflict clause) proof.ID {
	p := &s.log
	if p.writer == nil {
		return 0
	}
	p.begin(lits)
	stack, top := p.stack[:0], hintFrame{c: conflict}
descend:
	for {
		for i, l := range s.lits(top.c)[top.next:] {
			v := l.variable()
			if !p.learn(v) {
				continue
			}
			reason := s.vars[v].reason
			if reason == noClause {
				p.hints = append(p.hints, p.units[v])
				continue
			}
			stack = append(stack, hintFrame{top.c, top.next + int32(i) + 1})
			top = hintFrame{c: reason}
			continue descend
		}
		p.hints = append(p.hints, s.id(top.c))
		if len(stack) == 0 {
			break
		}
		top, stack = stack[len(stack)-1], stack[:len(stack)-1]
	}
	p.stack = stack
	return s.emit(lits)
}

// Release ends the solver's life and deletes from the proof every clause that
// it derived, but for those of FailedClause. Unless Options.KeepGiven is set,
// the clauses that it was given go too. Models and statistics stay readable.
func (s *Solver) Release() {
	if errors.Is(s.err, errReleased) {
		return
	}
	s.err = errReleased
	if s.log.writer == nil || s.refuted {
		return
	}
	p := &s.log
	p.strays = append(append(p.strays, p.ownUnits...), s.removed.ownIDs()...)
	for _, c := range s.clauses {
		if !s.is(c, garbage|borrowed) {
			p.strays = append(p.strays, s.id(c))
		}
	}
	p.deleteStrays()
}

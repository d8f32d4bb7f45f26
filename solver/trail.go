package solver

// The trail lists the true literals in the order of their assignment, divided
// into decision levels. Level 0, the root, holds what the formula implies.

import "github.com/mulsat/mulsat/proof"

type varInfo struct {
	level    int32
	position int32  // on the trail
	reason   clause // noClause for a decision and at the root
}

type level struct {
	start    int32 // on the trail
	decision lit   // noLit for an assumption that was already true
	// Scratch of conflict analysis.
	count    int32 // literals of the learned clause on this level
	earliest int32 // the lowest trail position among them
	stamp    int64
}

type assignment struct {
	values     []int8 // by literal: 1 true, -1 false, 0 unassigned
	vars       []varInfo
	flags      []varFlags
	trail      []lit
	levels     []level
	propagated int    // the trail up to here has been propagated
	cleaned    int    // no clause holds a variable of the trail up to here
	ignored    clause // propagation never uses this long clause
}

func (a *assignment) level() int32 { return int32(len(a.levels) - 1) }

func (a *assignment) levelOf(l lit) int32 { return a.vars[l.variable()].level }

func (a *assignment) assign(l lit, reason clause) {
	a.values[l], a.values[l.not()] = 1, -1
	a.vars[l.variable()] = varInfo{a.level(), int32(len(a.trail)), reason}
	a.trail = append(a.trail, l)
}

// push opens a level on which l, unless it is noLit, is decided.
func (a *assignment) push(l lit) {
	a.levels = append(a.levels, level{start: int32(len(a.trail)), decision: l})
	if l != noLit {
		a.assign(l, noClause)
	}
}

// fix assigns l at the root, where the proof has it as the unit clause id.
func (s *Solver) fix(l lit, id proof.ID, isBorrowed bool) {
	s.assign(l, noClause)
	s.stats.Fixed++
	s.log.setUnit(l.variable(), id, isBorrowed)
}

// addUnit is fix for a derived unit clause whose literal may be assigned.
func (s *Solver) addUnit(l lit, id proof.ID) {
	switch {
	case s.values[l] == 0:
		s.fix(l, id, false)
	case s.values[l] > 0:
		s.log.delete(id)
	default:
		s.refute(s.proveShortened(nil, []lit{l}, id))
	}
}

func (s *Solver) refute(id proof.ID) {
	if !s.refuted {
		s.refuted, s.log.empty = true, id
	}
}

// backtrack undoes the levels above target, saving phases and making their
// variables available for decisions.
func (s *Solver) backtrack(target int32) {
	if target >= s.level() {
		return
	}
	undone := s.trail[s.levels[target+1].start:]
	for _, l := range undone {
		s.phases.saved[l.variable()] = l.sign()
	}
	if s.mode.stable {
		for _, l := range undone {
			s.heap.offer(l.variable())
		}
	} else {
		s.queue.offerAll(undone)
	}
	s.unwind(target)
}

// unwind undoes the levels above target and nothing else. It serves the probing
// techniques, whose assignments the decision order never sees.
func (a *assignment) unwind(target int32) {
	if target >= a.level() {
		return
	}
	start, values := a.levels[target+1].start, a.values
	for _, l := range a.trail[start:] {
		values[l], values[l.not()] = 0, 0
	}
	a.trail, a.levels = a.trail[:start], a.levels[:target+1]
	a.propagated = int(start)
}

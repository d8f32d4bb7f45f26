package solver

// Bounded variable elimination replaces a variable's clauses by their resolvents
// on it, if those are not many more. When some of the clauses define the
// variable, resolvents among the others are implied and left out. The allowance
// for extra clauses rises each time no candidate is left.

type eliminator struct {
	allowance  int
	count      []int32      // by literal: about how many clauses hold it
	schedule   activityHeap // cheapest first
	pairs      [][2]clause  // the resolvents in hand
	propagated int          // root assignments that the occurrence lists reflect
}

// eliminateVariables runs one round and reports whether it removed any.
func (s *Solver) eliminateVariables(deadline int64) bool {
	if !s.settle() {
		return false
	}
	e, before := &s.simp.eliminator, s.stats.Eliminated
	s.connect(s.irredundant)
	s.scheduleElimination()
	for len(e.schedule.order) > 0 && s.within(deadline) {
		v := e.schedule.order[0]
		e.schedule.pop()
		if s.free(v) && s.worthEliminating(v) {
			s.eliminateVariable(v)
		}
		s.flags[v] &^= retryElim
	}
	if len(e.schedule.order) == 0 && s.stats.Eliminated-before <= int64(len(s.vars)-s.removed.count)/64 && e.allowance < s.tune.mostAllowance {
		e.allowance = max(1, 2*e.allowance)
		for v := range s.flags {
			s.flags[v] |= retryElim
		}
	}
	if s.stats.Eliminated == before {
		return false
	}
	for _, c := range s.clauses {
		if s.is(c, learned) && !s.is(c, garbage) && s.holdsEliminated(c) {
			s.discard(c)
		}
	}
	return true
}

func (s *Solver) scheduleElimination() {
	e := &s.simp.eliminator
	e.propagated = len(s.trail)
	e.count = zeroed(e.count, len(s.values))
	for l, sp := range s.watches.spans {
		e.count[l] = int32(sp.size)
	}
	e.schedule.reset(len(s.vars))
	for v := variable(1); v < s.variables(); v++ {
		if s.flags[v]&retryElim != 0 {
			s.reconsider(v)
		}
	}
}

// reconsider schedules v by the number of its resolvents.
func (s *Solver) reconsider(v variable) {
	if e := &s.simp.eliminator; s.free(v) && s.flags[v]&pinned == 0 {
		pos, neg := int64(e.count[v.pos()]), int64(e.count[v.pos().not()])
		e.schedule.update(v, float64(-pos*neg-pos-neg))
	}
}

// recount notes that a clause with these literals came (+1) or went (-1).
func (s *Solver) recount(lits []lit, change int32) {
	e := &s.simp.eliminator
	s.ticks += int64(len(lits))
	for _, l := range lits {
		e.count[l] += change
		if v := l.variable(); change < 0 || e.schedule.place[v] >= 0 {
			s.reconsider(v)
		}
	}
}

// worthEliminating reports whether v's resolvents are few and short enough, and
// leaves them in pairs.
func (s *Solver) worthEliminating(v variable) bool {
	e := &s.simp.eliminator
	e.pairs = e.pairs[:0]
	if p, n := e.count[v.pos()], e.count[v.pos().not()]; p > 0 && n > 0 && int(p+n) > s.tune.mostOccurrences {
		return false
	}
	pos, neg := s.occurrences(v.pos()), s.occurrences(v.pos().not())
	if len(pos) == 0 || len(neg) == 0 {
		return true
	}
	gate := s.findDefinition(v)
	for _, c := range gate {
		s.set(c, selected)
	}
	limit, ok := len(pos)+len(neg)+e.allowance, true
	for i := 0; ok && i < len(pos); i++ {
		c := pos[i].clause()
		ok = s.pairUp(v, c, neg, gate == nil || s.is(c, selected)) && len(e.pairs) <= limit
	}
	for _, c := range gate {
		s.unset(c, selected)
	}
	return ok
}

// findDefinition returns clauses that define v, or nil.
func (s *Solver) findDefinition(v variable) (gate []clause) {
	for _, out := range [...]lit{v.pos(), v.pos().not()} {
		s.andGates(out, func(clauses []clause) bool {
			gate = clauses
			return false
		})
		if gate != nil {
			return gate
		}
	}
	s.tableGates(v, func(_ inputSet, _ uint8, clauses []clause) bool {
		gate = clauses
		return false
	})
	return gate
}

// pairUp pairs c with all the others, or with those in the gate, where that gives
// no tautology. It reports false if a resolvent is too long.
func (s *Solver) pairUp(v variable, c clause, others []watch, all bool) bool {
	e, lits := &s.simp.eliminator, s.lits(c)
	if len(lits) > s.tune.longestClause {
		return false
	}
	s.mark(lits)
	defer s.unmark(lits)
	s.marks[v.pos()] = 0
	s.ticks += 1 + int64(len(others))
next:
	for _, w := range others {
		d := w.clause()
		if !all && !s.is(d, selected) {
			continue
		}
		if s.size(d) > s.tune.longestClause {
			return false
		}
		size := len(lits) - 2
		for _, l := range s.lits(d) {
			if s.marks[l.not()] != 0 {
				continue next
			}
			size += 1 - int(s.marks[l])
		}
		if size > s.tune.longestClause {
			return false
		}
		e.pairs = append(e.pairs, [2]clause{c, d})
	}
	return true
}

func (s *Solver) eliminateVariable(v variable) {
	for _, pair := range s.simp.eliminator.pairs {
		if s.addResolvent(v, pair[0], pair[1]); s.refuted {
			return
		}
	}
	s.remove(v)
	s.stats.Eliminated++
	for _, pivot := range [...]lit{v.pos(), v.pos().not()} {
		for _, w := range s.watches.of(pivot) {
			c := w.clause()
			s.removed.stash(pivot, s.lits(c), s.id(c), s.is(c, borrowed))
			s.retire(c)
			s.recount(s.lits(c), -1)
		}
	}
	s.propagateOccurrences()
}

func (s *Solver) addResolvent(v variable, c, d clause) {
	lits := s.buffer[:0]
	for _, parent := range [...]clause{c, d} {
		for _, l := range s.lits(parent) {
			if l.variable() != v && s.marks[l] == 0 {
				s.marks[l] = 1
				lits = append(lits, l)
			}
		}
	}
	s.unmark(lits)
	s.buffer = lits
	id := s.proveResolvent(lits, c, d)
	if len(lits) == 1 {
		s.addUnit(lits[0], id)
		return
	}
	s.occur(s.store(lits, id, 0))
	s.recount(lits, 1)
}

// propagateOccurrences cleans the clauses of new root assignments.
func (s *Solver) propagateOccurrences() {
	e := &s.simp.eliminator
	for ; e.propagated < len(s.trail) && !s.halted(); e.propagated++ {
		l := s.trail[e.propagated]
		for _, signed := range [...]lit{l, l.not()} {
			for _, w := range s.occurrences(signed) {
				if c := w.clause(); !s.refuted {
					s.recount(s.lits(c), -1)
					if s.clean(c) {
						s.recount(s.lits(c), 1)
					}
				}
			}
		}
	}
}

func (s *Solver) holdsEliminated(c clause) bool {
	for _, l := range s.lits(c) {
		if s.flags[l.variable()]&eliminated != 0 {
			return true
		}
	}
	return false
}

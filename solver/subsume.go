package solver

// Forward subsumption goes through the clauses from short to long. Each is
// checked against those before it, which are listed under one literal each: it
// goes if one of them is a subset, and loses a literal if one is a subset but for
// that literal's sign. Only clauses whose variables gained a clause take part.

import "slices"

type subsumer struct {
	order []uint64
	count []uint32 // by literal
	fresh []bool   // by variable: retrySubsume when this round began
}

func (s *Solver) subsume(deadline int64) {
	if !s.settle() {
		return
	}
	sub := &s.simp.subsumer
	s.scheduleSubsume()
	clear(s.watches.spans)
	s.watches.pool = s.watches.pool[:0]
	for i, key := range sub.order {
		if !s.within(deadline) {
			for _, key := range sub.order[i:] {
				s.flag(s.lits(clause(key)), retrySubsume)
			}
			return
		}
		if c := clause(key); s.subsumeClause(c) {
			s.listOnce(c)
		}
	}
}

func (s *Solver) scheduleSubsume() {
	sub := &s.simp.subsumer
	sub.count, sub.fresh = zeroed(sub.count, len(s.values)), zeroed(sub.fresh, len(s.vars))
	for v := range s.flags {
		sub.fresh[v] = s.flags[v]&retrySubsume != 0
		s.flags[v] &^= retrySubsume
	}
	_, second := s.tiers.bounds(false)
	order := sub.order[:0]
	for _, c := range s.clauses {
		if s.size(c) > s.tune.longestClause || s.is(c, learned) && s.glue(c) > second {
			continue
		}
		fresh := 0
		for _, l := range s.lits(c) {
			if sub.fresh[l.variable()] {
				fresh++
			}
		}
		if fresh < 2 && !s.is(c, learned) {
			continue
		}
		order = append(order, uint64(s.size(c))<<32|uint64(c))
		for _, l := range s.lits(c) {
			sub.count[l]++
		}
	}
	sub.order, s.analysis.spare = sortByHighWord(order, s.analysis.spare)
}

// listOnce lists c under its rarest literal, with the next rarest as blocker.
func (s *Solver) listOnce(c clause) {
	count, lits := s.simp.subsumer.count, s.lits(c)
	rarest, next := lits[0], lits[1]
	for _, l := range lits[1:] {
		if count[l] < count[rarest] {
			rarest, next = l, rarest
		} else if count[l] < count[next] {
			next = l
		}
	}
	if int(s.watches.spans[rarest].size) < s.tune.mostOccurrences {
		s.watches.push(rarest, watch{next, c})
	}
}

// subsumeClause reports whether c is still a clause afterwards.
func (s *Solver) subsumeClause(c clause) bool {
	for {
		by, flipped := s.findSubsuming(c)
		if by == noClause {
			return true
		}
		if flipped == noLit {
			if !s.is(c, learned) {
				s.unset(by, learned)
			}
			s.discard(c)
			s.stats.Subsumed++
			return false
		}
		s.stats.Strengthened++
		s.buffer = slices.DeleteFunc(append(s.buffer[:0], s.lits(c)...), func(l lit) bool { return l == flipped.not() })
		if !s.replace(c, s.buffer, s.proveResolvent(s.buffer, by, c)) {
			return false
		}
	}
}

// findSubsuming returns a listed clause whose literals are all in c, but for at
// most one, flipped, whose negation is.
func (s *Solver) findSubsuming(c clause) (by clause, flipped lit) {
	lits, marks := s.lits(c), s.marks
	s.mark(lits)
	defer s.unmark(lits)
	for _, l := range lits {
		for _, signed := range [...]lit{l, l.not()} {
			list := s.watches.of(signed)
			s.ticks += 1 + int64(len(list))/8
		next:
			for _, w := range list {
				if marks[w.blocker]|marks[w.blocker.not()] == 0 {
					continue
				}
				s.ticks++
				flipped = noLit
				for _, k := range s.lits(w.clause()) {
					if marks[k] != 0 {
						continue
					}
					if flipped != noLit || marks[k.not()] == 0 {
						continue next
					}
					flipped = k
				}
				return w.clause(), flipped
			}
		}
	}
	return noClause, noLit
}

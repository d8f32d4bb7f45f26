package solver

// A literal has failed if propagating it alone ends in a conflict. The negation
// of that conflict's implication point is then a unit.

type failedLiterals struct {
	next    lit    // where the last turn stopped
	implied []bool // by literal: it followed from a probe that did not fail
}

// probeFailed tries the literals that have binary implications, in rotation.
func (s *Solver) probeFailed(deadline int64) {
	f := &s.simp.failed
	f.implied = zeroed(f.implied, len(s.values))
	for range len(s.values) {
		if !s.within(deadline) {
			return
		}
		l := f.next
		f.next = (l + 1) % lit(len(s.values))
		if list := s.watches.of(l.not()); f.implied[l] || len(list) == 0 || !list[0].binary() {
			continue
		}
		for s.free(l.variable()) && !s.refuted && s.failedLiteral(l) {
		}
	}
}

// failedLiteral probes l from the root, and reports whether it failed.
func (s *Solver) failedLiteral(l lit) bool {
	s.push(l)
	conflict := s.propagate()
	if conflict == noClause {
		for _, k := range s.trail[s.levels[1].start:] {
			s.simp.failed.implied[k] = true
		}
		s.unwind(0)
		return false
	}
	s.resolveToUIP(conflict)
	s.clearAnalysis()
	id := s.proveOnTrail(s.analysis.learned, conflict)
	s.unwind(0)
	s.fix(s.analysis.learned[0], id, false)
	s.propagateRoot()
	return true
}

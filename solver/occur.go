package solver

// Techniques that need every occurrence of a literal borrow the watch lists for
// that, after a compaction. A collection gives them back.

// connect lists each clause that keep accepts under all its literals. In a
// binary clause's entries the blocker is the other literal.
func (s *Solver) connect(keep func(clause) bool) {
	s.makeRoom(keep)
	for i, c := range s.clauses {
		if s.pausing(i) {
			return
		}
		if keep(c) {
			s.occur(c)
		}
	}
}

// makeRoom empties the lists and sizes them for the clauses that keep accepts.
func (s *Solver) makeRoom(keep func(clause) bool) {
	w := &s.watches
	clear(w.spans)
	for i, c := range s.clauses {
		if s.pausing(i) {
			break
		}
		if keep(c) {
			for _, l := range s.lits(c) {
				w.spans[l].room++
			}
		}
	}
	w.layOut()
}

func (s *Solver) occur(c clause) {
	lits := s.lits(c)
	if len(lits) == 2 {
		s.watch(c)
		return
	}
	for _, l := range lits {
		s.watches.push(l, watch{noLit, c})
	}
}

// occurrences returns the live clauses that hold l, dropping the dead ones.
func (s *Solver) occurrences(l lit) []watch {
	list, kept := s.watches.of(l), 0
	for _, w := range list {
		if !s.is(w.clause(), garbage) {
			list[kept] = w
			kept++
		}
	}
	s.ticks += 1 + int64(len(list))
	s.watches.spans[l].size = uint32(kept)
	return list[:kept]
}

// settle compacts until no clause holds an assigned variable, and reports
// whether simplification can go on. It drops all watches.
func (s *Solver) settle() bool {
	if s.halted() {
		return false
	}
	s.compact()
	if s.cleaned < len(s.trail) {
		s.collect()
		s.compact()
	}
	return !s.halted()
}

func (s *Solver) irredundant(c clause) bool { return !s.is(c, learned) }

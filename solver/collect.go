package solver

// Collection runs at the root level, where no clause is needed as a reason. It
// slides the live clauses down the arena and builds all watches afresh.

// collect removes garbage and root-level literals, and leaves every clause
// watched and the root level propagated. If the solver is halted it may stop
// short, and the next search starts it again.
func (s *Solver) collect() {
	s.unwatched = true
	if !s.halted() {
		s.compact()
		s.watchAll()
	}
	if !s.unwatched {
		s.propagateRoot()
	}
}

// compact removes garbage and root-level literals, and drops all watches.
func (s *Solver) compact() {
	cleaned := s.cleaned
	dirty := cleaned < len(s.trail)
	// A unit found on the way may be false in a clause already passed, so
	// propagation starts over from here.
	s.cleaned, s.propagated = len(s.trail), len(s.trail)
	kept, end := s.clauses[:0], clause(1)
	for i, c := range s.clauses {
		if dirty && (s.refuted || s.pausing(i)) {
			dirty, s.cleaned = false, cleaned
		}
		if s.is(c, garbage) || dirty && !s.clean(c) {
			continue
		}
		words := headerWords + clause(s.size(c))
		if from := c - headerWords; from != end {
			copy(s.arena[end:], s.arena[from:from+words])
		}
		kept = append(kept, end+headerWords)
		end += words
	}
	s.clauses, s.arena, s.unwatched = kept, s.arena[:end], true
	s.log.deleteStrays()
}

// watchAll lays out the watch lists with some slack, binary clauses first.
func (s *Solver) watchAll() {
	w := &s.watches
	clear(w.spans)
	for i, c := range s.clauses {
		if s.pausing(i) {
			return
		}
		w.spans[s.arena[c]].room++
		w.spans[s.arena[c+1]].room++
	}
	w.layOut()
	for _, binary := range [...]bool{true, false} {
		for i, c := range s.clauses {
			if s.pausing(i) {
				return
			}
			if (s.size(c) == 2) == binary {
				s.watch(c)
			}
		}
	}
	s.watched, s.unwatched = len(s.clauses), false
}

// watchNew attaches the clauses that were added since the last search. Their
// literals were unassigned then, and later assignments are yet to propagate.
func (s *Solver) watchNew() {
	if fresh := len(s.clauses) - s.watched; s.unwatched || fresh > s.watched {
		s.collect()
		return
	}
	for _, c := range s.clauses[s.watched:] {
		s.watch(c)
	}
	s.watched = len(s.clauses)
	s.propagateRoot()
}

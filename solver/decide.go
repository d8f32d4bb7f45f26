package solver

// A decision is, in order of precedence, the next assumption, the heuristic's
// choice, or the best variable of the mode's order with its phase.

// decide opens a level. If it cannot, done is set and the search ends with result.
func (s *Solver) decide() (result Result, done bool) {
	if int(s.level()) < len(s.assumed.active) {
		return Unsatisfiable, !s.assumeNext()
	}
	if len(s.trail)+s.removed.count == len(s.vars)-1 {
		return Satisfiable, true
	}
	l := noLit
	if s.steering.heuristic != nil {
		var restarted bool
		if l, restarted = s.askHeuristic(); restarted {
			return Unknown, false
		}
	}
	if l == noLit {
		if l = s.nextDecision(); l == noLit {
			s.steering.exhausted = true
			return Unknown, true
		}
	}
	s.stats.Decisions++
	s.push(l)
	return Unknown, false
}

// nextDecision returns the solver's own choice, or noLit if no variable in
// scope is left.
func (s *Solver) nextDecision() lit {
	v := s.nextVariable()
	if v == 0 {
		return noLit
	}
	return v.with(s.phase(v))
}

func (s *Solver) nextVariable() variable {
	want := s.steering.scope
	fit := func(v variable) bool {
		return s.values[v.pos()] == 0 && s.flags[v]&(eliminated|want) == want
	}
	if s.mode.stable {
		for h := &s.heap; len(h.order) > 0; h.pop() {
			if fit(h.order[0]) {
				return h.order[0]
			}
		}
		return 0
	}
	v := s.queue.cursor
	for v != 0 && !fit(v) {
		v = s.queue.links[v].older
	}
	s.queue.cursor = v
	return v
}

// offerAll puts every unassigned variable back into the mode's order.
func (s *Solver) offerAll() {
	s.queue.rewind()
	if s.mode.stable {
		for v := s.variables() - 1; v > 0; v-- {
			if s.free(v) {
				s.heap.offer(v)
			}
		}
	}
}

// offer puts v, which is new or back from elimination, into the mode's order.
func (s *Solver) offer(v variable) {
	s.queue.rewind()
	if s.mode.stable {
		s.heap.offer(v)
	}
}

// priority ranks v in the mode's order: higher is decided earlier.
func (s *Solver) priority(v variable) float64 {
	if s.mode.stable {
		return s.heap.score[v]
	}
	return float64(s.queue.links[v].stamp)
}

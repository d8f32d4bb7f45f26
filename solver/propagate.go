package solver

// Unit propagation with two watched literals. Most of the solver's time is
// spent here.

// propagate assigns all implied literals and returns a falsified clause, or
// noClause.
func (s *Solver) propagate() clause {
	conflict, first := noClause, s.propagated
	for conflict == noClause && s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].not()
		s.propagated++
		conflict = s.visit(falsified)
		if w := &s.watches; len(w.overflow) > 0 {
			for _, p := range w.overflow {
				w.push(p.on, p.watch)
			}
			w.overflow = w.overflow[:0]
		}
	}
	s.stats.Propagations += int64(s.propagated - first)
	return conflict
}

// visit restores the watches of the clauses that watch a falsified literal.
func (s *Solver) visit(falsified lit) clause {
	list, values := s.watches.of(falsified), s.values
	s.ticks += 1 + int64(len(list))/16
	conflict, kept := noClause, 0
	for i := 0; i < len(list); i++ {
		w := list[i]
		list[kept] = w
		kept++
		if values[w.blocker] > 0 {
			continue
		}
		unit, c := w.blocker, w.clause()
		if !w.binary() {
			s.ticks++
			lits := s.lits(c)
			unit = lits[0] ^ lits[1] ^ falsified
			if values[unit] > 0 {
				list[kept-1].blocker = unit
				continue
			}
			from := int(s.arena[c-searchWord])
			k := from
			for k < len(lits) && values[lits[k]] < 0 {
				k++
			}
			if k == len(lits) {
				for k = 2; k < from && values[lits[k]] < 0; k++ {
				}
				if k == from {
					k = 0
				}
			}
			if k != 0 {
				s.arena[c-searchWord] = lit(k)
				next := lits[k]
				if values[next] > 0 {
					list[kept-1].blocker = next
					continue
				}
				lits[0], lits[1], lits[k] = unit, next, falsified
				kept--
				s.ticks++
				if sp := &s.watches.spans[next]; sp.size < sp.room {
					s.watches.pool[sp.start+sp.size] = watch{unit, c}
					sp.size++
				} else {
					s.watches.overflow = append(s.watches.overflow, pendingWatch{next, watch{unit, c}})
				}
				continue
			}
			if c == s.ignored {
				continue
			}
		}
		if values[unit] < 0 {
			conflict = c
			kept += copy(list[kept:], list[i+1:])
			break
		}
		s.ticks++
		s.assign(unit, c)
	}
	s.watches.spans[falsified].size = uint32(kept)
	return conflict
}

// propagateRoot propagates at the root level and proves each implied literal
// as a unit clause, so that no reason is needed there. It reports whether the
// formula is still unrefuted.
func (s *Solver) propagateRoot() bool {
	if s.refuted {
		return false
	}
	first := len(s.trail)
	conflict := s.propagate()
	for i, l := range s.trail[first:] {
		info := &s.vars[l.variable()]
		id := s.proveShortened(s.trail[first+i:][:1], s.lits(info.reason), s.id(info.reason))
		s.log.setUnit(l.variable(), id, false)
		info.reason = noClause
		s.stats.Fixed++
	}
	if conflict != noClause {
		s.refute(s.proveShortened(nil, s.lits(conflict), s.id(conflict)))
	}
	return !s.refuted
}

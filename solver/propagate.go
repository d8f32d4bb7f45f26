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

// sift notes the positions in list of the watches whose blockers are not true,
// and loads their clauses. Whether a blocker is true is hard to predict, so it
// takes no branch on that, and the loads overlap instead of stalling one by one.
func (s *Solver) sift(list []watch) []uint32 {
	w := &s.watches
	if len(list) > len(w.sifted) {
		w.sifted = make([]uint32, 2*len(list))
	}
	sifted, values, n := w.sifted, s.values, 0
	for i, x := range list {
		sifted[n] = uint32(i)
		n += int(uint8(values[x.blocker]-1) >> 7) // 1 unless it is true
	}
	sifted = sifted[:n]
	arena, sum := s.arena, lit(0)
	for _, i := range sifted {
		c := list[i].tagged
		c &^= clause(int32(c) >> 31) // a binary clause is not needed
		sum += arena[max(c, searchWord)-searchWord] + arena[min(int(c)+2, len(arena)-1)]
	}
	w.loaded = sum
	return sifted
}

// visit restores the watches of the clauses that watch a falsified literal.
// A watch that moves to another list leaves noLit as its blocker until the end.
func (s *Solver) visit(falsified lit) clause {
	list := s.watches.of(falsified)
	s.ticks += 1 + int64(len(list))/16
	conflict, firstMoved := noClause, len(list)
	positions := s.watches.unsifted[:min(len(list), shortList)]
	if len(list) > shortList {
		positions = s.sift(list)
	}
	for _, i := range positions {
		w, values := &list[i], s.values
		unit, c := w.blocker, w.clause()
		if values[unit] > 0 {
			continue
		}
		if !w.binary() {
			s.ticks++
			lits := s.lits(c)
			unit = lits[0] ^ lits[1] ^ falsified
			if values[unit] > 0 {
				w.blocker = unit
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
					w.blocker = next
					continue
				}
				lits[0], lits[1], lits[k] = unit, next, falsified
				w.blocker, firstMoved = noLit, min(firstMoved, int(i))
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
			break
		}
		s.ticks++
		s.assign(unit, c)
		// The literal's own watches are needed soon.
		if start := int(s.watches.spans[unit.not()].start); start < len(s.watches.pool) {
			s.watches.loaded += s.watches.pool[start].blocker
		}
	}
	if kept := firstMoved; kept < len(list) {
		for _, w := range list[kept+1:] {
			list[kept] = w
			kept += int(-uint64(w.blocker) >> 63) // 1 unless it moved
		}
		s.watches.spans[falsified].size = uint32(kept)
	}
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

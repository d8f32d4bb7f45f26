package solver

// The learned clause is shortened level by level. The literals of one level, a
// block, shrink to that level's own implication point if that brings in no new
// level. Where that fails, literals implied by the rest are removed one by one.

// minimize shortens the learned clause and orders it by falling level.
func (s *Solver) minimize() {
	a := &s.analysis
	keys := a.keys[:0]
	for _, l := range a.learned[1:] {
		keys = append(keys, uint64(s.vars[l.variable()].position)<<32|uint64(l))
	}
	a.keys, a.spare = sortByHighWord(keys, a.spare)
	a.learned = a.learned[:1]
	for rest := a.keys; len(rest) > 0; {
		lv := s.levelOf(lit(rest[len(rest)-1]))
		first := len(rest) - int(s.levels[lv].count)
		block := rest[first:]
		rest = rest[:first]
		if len(block) == 1 {
			a.learned = append(a.learned, lit(block[0]))
		} else if uip := s.shrink(block, lv); uip != noLit {
			a.learned = append(a.learned, uip)
		} else {
			for i := len(block) - 1; i >= 0; i-- {
				if l := lit(block[i]); !s.impliedByClause(l.variable(), 0) {
					a.learned = append(a.learned, l)
				}
			}
		}
	}
}

// shrink returns one literal that can stand for the block, or noLit.
func (s *Solver) shrink(block []uint64, lv int32) lit {
	a := &s.analysis
	a.block = a.block[:0]
	for _, key := range block {
		v := lit(key).variable()
		a.seen[v] |= shrinkable
		a.block = append(a.block, v)
	}
	uip, resolved := noLit, 0
	for next := int(block[len(block)-1] >> 32); ; next-- {
		l := s.trail[next]
		if a.seen[l.variable()]&shrinkable == 0 {
			continue
		}
		if resolved++; resolved == len(a.block) {
			uip = l.not()
			break
		}
		if !s.shrinkThrough(s.vars[l.variable()].reason, lv) {
			break
		}
	}
	for _, v := range a.block {
		a.seen[v] &^= shrinkable
	}
	return uip
}

// shrinkThrough adds to the block the literals that reason has on level lv. It
// reports whether the clause implies all its others.
func (s *Solver) shrinkThrough(reason clause, lv int32) bool {
	a := &s.analysis
	s.ticks++
	for _, l := range s.lits(reason) {
		v := l.variable()
		switch {
		case a.seen[v]&shrinkable != 0:
		case s.vars[v].level == lv:
			a.seen[v] |= shrinkable
			a.block = append(a.block, v)
		case a.seen[v]&(analyzed|redundant) == 0 && !s.impliedByClause(v, 1):
			return false
		}
	}
	return true
}

// impliedByClause reports whether v's value follows from the negation of the
// clause; at depth 0, from the clause without v.
func (s *Solver) impliedByClause(v variable, depth int) bool {
	a, info := &s.analysis, s.vars[v]
	if info.level == 0 || a.seen[v]&redundant != 0 {
		return true
	}
	// Only a literal of the clause earlier on the same level can imply v.
	lv := &s.levels[info.level]
	if a.seen[v]&needed != 0 || lv.count == 0 || info.position <= lv.earliest || depth > s.tune.minimizeDepth {
		return false
	}
	verdict := redundant
	s.ticks++
	for _, l := range s.lits(info.reason) {
		u := l.variable()
		if u != v && a.seen[u]&(analyzed|redundant) == 0 && !s.impliedByClause(u, depth+1) {
			verdict = needed
			break
		}
	}
	a.seen[v] |= verdict
	a.tested = append(a.tested, v)
	return verdict == redundant
}

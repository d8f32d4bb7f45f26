package solver

// Conflict analysis resolves back to the first unique implication point, has the
// clause minimised, bumps the variables involved and jumps back.

import "slices"

// What analysis knows about a variable.
const (
	analyzed   uint8 = 1 << iota // resolved on, or in the first-UIP clause
	redundant                    // implied false by the clause's other literals
	needed                       // found not to be redundant
	shrinkable                   // in the block that is being shrunk
)

type analysis struct {
	seen    []uint8    // by variable
	visited []variable // those marked analyzed
	tested  []variable // those marked by minimisation
	block   []variable // those marked shrinkable
	learned []lit      // the asserting literal comes first
	touched []int32    // the levels of learned[1:]
	keys    []uint64
	spare   []uint64
	stamp   int64
	// reasonDelay spaces out the bumping of reasons while it proves too broad.
	reasonDelay delay
}

// analyze learns a clause from a conflict above the root level and asserts it.
func (s *Solver) analyze(conflict clause) {
	a := &s.analysis
	s.resolveToUIP(conflict)
	glue := len(a.touched)
	s.minimize()
	s.restarts.observe(glue)
	s.bump()
	s.clearAnalysis()

	id := s.proveOnTrail(a.learned, conflict)
	if len(a.learned) == 1 {
		s.backtrack(0)
		s.fix(a.learned[0], id, false)
		return
	}
	s.backtrack(s.levelOf(a.learned[1]))
	c := s.storeWatched(a.learned, id, learned)
	s.setGlue(c, glue)
	s.setUsed(c, usedMask)
	s.assign(a.learned[0], c)
}

func (s *Solver) resolveToUIP(c clause) {
	a := &s.analysis
	a.learned = append(a.learned[:0], noLit)
	current, open, next := s.level(), 0, len(s.trail)
	seen, vars := a.seen, s.vars
	for {
		if s.is(c, learned) {
			s.touch(c)
		}
		for _, l := range s.lits(c) {
			v := l.variable()
			if seen[v] != 0 || vars[v].level == 0 {
				continue
			}
			seen[v] = analyzed
			a.visited = append(a.visited, v)
			info := vars[v]
			if info.level == current {
				open++
				continue
			}
			a.learned = append(a.learned, l)
			lv := &s.levels[info.level]
			if lv.count++; lv.count == 1 {
				a.touched = append(a.touched, info.level)
				lv.earliest = info.position
			}
			lv.earliest = min(lv.earliest, info.position)
		}
		for next--; seen[s.trail[next].variable()] == 0; next-- {
		}
		if open--; open == 0 {
			a.learned[0] = s.trail[next].not()
			return
		}
		c = vars[s.trail[next].variable()].reason
	}
}

func (s *Solver) clearAnalysis() {
	a := &s.analysis
	for _, v := range a.visited {
		a.seen[v] = 0
	}
	for _, v := range a.tested {
		a.seen[v] = 0
	}
	for _, l := range a.touched {
		s.levels[l].count = 0
	}
	a.visited, a.tested, a.touched = a.visited[:0], a.tested[:0], a.touched[:0]
}

// touch records that the learned clause c took part in a conflict, and lowers
// its glue if it now spans fewer levels.
func (s *Solver) touch(c clause) {
	lits := s.lits(c)
	s.set(c, usedMask<<usedShift)
	old, glue := s.glue(c), -1
	if old > 1 {
		s.analysis.stamp++
		stamp := s.analysis.stamp
		for _, l := range lits {
			if lv := &s.levels[s.levelOf(l)]; lv.stamp != stamp {
				lv.stamp = stamp
				if glue++; glue == old {
					break
				}
			}
		}
		if glue < old {
			s.setGlue(c, glue)
		}
	}
	s.tiers.observe(s.mode.stable, s.glue(c))
}

// bump favours the variables of the conflict in later decisions.
func (s *Solver) bump() {
	a := &s.analysis
	if s.mode.stable {
		s.addReasonSide()
		for _, v := range a.visited {
			s.heap.bump(v)
		}
		s.heap.decay(s.tune.activityDecay)
		return
	}
	// Moving them in their present order keeps that order among them.
	if s.queue.clock > maxStamp-uint32(len(s.vars)) {
		s.queue.restamp()
	}
	keys := a.keys[:0]
	for _, v := range a.visited {
		keys = append(keys, uint64(s.queue.links[v].stamp)<<32|uint64(v))
	}
	a.keys, a.spare = sortByHighWord(keys, a.spare)
	for _, key := range a.keys {
		s.queue.moveToFront(variable(key))
	}
}

// addReasonSide extends the variables to bump by the reasons of the learned
// clause's literals, unless those are far more.
func (s *Solver) addReasonSide() {
	a := &s.analysis
	if s.mode.decisionRate.value() >= s.tune.reasonSideRate || a.reasonDelay.waiting() {
		return
	}
	before := len(a.visited)
	for _, l := range a.learned[1:] {
		reason := s.vars[l.variable()].reason
		if reason == noClause {
			continue
		}
		for _, k := range s.lits(reason) {
			if v := k.variable(); a.seen[v]&analyzed == 0 && s.vars[v].level > 0 {
				a.seen[v] |= analyzed
				a.visited = append(a.visited, v)
			}
		}
		if len(a.visited) > s.tune.reasonSideFactor*before {
			a.tested = append(a.tested, a.visited[before:]...)
			a.visited = a.visited[:before]
			a.reasonDelay.record(false)
			return
		}
	}
	a.reasonDelay.record(true)
}

// sortByHighWord sorts keys by their upper 32 bits at least. It returns the
// sorted keys and the other buffer, either of which may be the one passed in.
func sortByHighWord(keys, spare []uint64) (sorted, other []uint64) {
	if len(keys) <= 48 {
		slices.Sort(keys)
		return keys, spare
	}
	lowest, highest := keys[0], keys[0]
	for _, key := range keys {
		lowest, highest = min(lowest, key), max(highest, key)
	}
	lowest &^= 1<<32 - 1
	spare = slices.Grow(spare[:0], len(keys))[:len(keys)]
	for shift := uint(32); shift < 64 && (highest-lowest)>>shift != 0; shift += 8 {
		var starts [256]int32
		for _, key := range keys {
			starts[uint8((key-lowest)>>(shift&63))]++
		}
		sum := int32(0)
		for digit, count := range &starts {
			starts[digit] = sum
			sum += count
		}
		for _, key := range keys {
			digit := uint8((key - lowest) >> (shift & 63))
			spare[starts[digit]] = key
			starts[digit]++
		}
		keys, spare = spare, keys
	}
	return keys, spare
}

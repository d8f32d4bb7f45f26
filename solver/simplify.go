package solver

// Simplification interrupts the search at growing intervals, at the root level.
// Each technique may spend a fixed share of the ticks that the search spent
// since its last turn, so that none can take over the run.

import "math"

type simplifier struct {
	probes, eliminations schedule

	vivifier    vivifier
	failed      failedLiterals
	subsumer    subsumer
	eliminator  eliminator
	definer     definer
	substituter substituter
	congruence  congruence
	sweeper     sweeper
	walker      walker
}

// schedule says when a group of techniques runs next.
type schedule struct {
	runs         int64
	nextConflict int64
	lastSearch   int64 // the search's ticks at the last run
}

func (sc *schedule) due(conflicts, first int64) bool {
	return conflicts >= max(sc.nextConflict, first)
}

// earned starts a run and returns the ticks of which it may spend shares.
func (s *Solver) earned(sc *schedule) float64 {
	ticks := max(s.mode.search-sc.lastSearch, s.tune.leastEffort)
	sc.runs++
	sc.lastSearch = s.mode.search
	return float64(ticks)
}

// reschedule sets the next run, later for denser formulas, where it costs more.
func (s *Solver) reschedule(sc *schedule, interval int64, power float64) {
	given := 0
	for _, c := range s.clauses {
		if !s.is(c, learned) {
			given++
		}
	}
	density := float64(given) / float64(len(s.vars)-len(s.trail)-s.removed.count)
	scale := math.Pow(math.Log10(density+9), 2)
	sc.nextConflict = s.stats.Conflicts + int64(scale*float64(stretch(interval, sc.runs, power)))
}

// deadline returns the tick at which a share of effort is used up.
func (s *Solver) deadline(effort, share float64) int64 { return s.ticks + int64(effort*share) }

// halted reports whether simplification has no reason to go on.
func (s *Solver) halted() bool { return s.refuted || s.interrupted() }

// within reports whether a technique may go on until deadline.
func (s *Solver) within(deadline int64) bool { return s.ticks < deadline && !s.halted() }

func (s *Solver) probing() bool {
	return s.simp.probes.due(s.stats.Conflicts, s.tune.firstProbe)
}

// probe runs the techniques that find units, equivalences and shorter clauses.
func (s *Solver) probe() {
	s.backtrack(0)
	sc := &s.simp.probes
	effort := s.earned(sc)
	s.mergeCongruent(effort)
	s.dropScratch()
	s.substitute()
	s.dropScratch()
	s.probeFailed(s.deadline(effort, s.tune.failedShare))
	s.vivify(effort)
	s.sweep(effort)
	s.substitute()
	s.dropScratch()
	s.reschedule(sc, s.tune.probeInterval, 3)
}

// dropScratch frees the tables of the techniques, so that a large formula never has them
// all at once.
func (s *Solver) dropScratch() {
	const smallArena = 1 << 16
	if simp := &s.simp; len(s.arena) > smallArena {
		simp.congruence, simp.substituter = congruence{delay: simp.congruence.delay}, substituter{}
		simp.vivifier, simp.subsumer = vivifier{}, subsumer{}
	}
}

func (s *Solver) eliminating() bool {
	return s.simp.eliminations.due(s.stats.Conflicts, s.tune.firstElimination)
}

// eliminate alternates subsumption with variable elimination.
func (s *Solver) eliminate() {
	s.backtrack(0)
	sc := &s.simp.eliminations
	effort := s.earned(sc)
	for range s.tune.eliminationRounds {
		s.subsume(s.deadline(effort, s.tune.subsumeShare))
		s.dropScratch()
		if !s.eliminateVariables(s.deadline(effort, s.tune.eliminateShare)) {
			break
		}
	}
	if s.renumbering() {
		s.renumber()
	}
	s.collect()
	s.reschedule(sc, s.tune.eliminateInterval, 2)
}

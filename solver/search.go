package solver

// The search loop, and what ends it from outside.

import (
	"context"
	"math"
)

func (s *Solver) search() Result {
	if s.Err() != nil {
		return Unknown
	}
	if !s.refuted && !s.interrupted() {
		s.watchNew()
	}
	for !s.refuted {
		if s.stop.requested {
			return Unknown
		}
		switch {
		case !s.propagateOrLearn():
		case s.interrupted() || s.stats.Conflicts >= s.stop.conflicts:
			return Unknown
		case s.restarting():
			s.restart()
		case s.reducing():
			s.reduce()
		case s.switching():
			s.switchMode()
		case s.rephasing():
			s.rephase()
		case s.probing():
			s.probe()
		case s.eliminating():
			s.eliminate()
		default:
			if result, done := s.decide(); done {
				return result
			}
		}
	}
	s.assumed.failedID = s.log.empty
	return Unsatisfiable
}

// propagateOrLearn propagates, and reports whether that met no conflict.
func (s *Solver) propagateOrLearn() bool {
	if s.level() == 0 {
		return s.propagateRoot()
	}
	m, before := &s.mode, s.ticks
	conflict := s.propagate()
	if conflict != noClause {
		s.stats.Conflicts++
		m.decisionRate.add(float64(s.stats.Decisions-m.decisions), slowWindow)
		m.decisions = s.stats.Decisions
		if m.stable {
			s.updateTarget(int(s.levels[s.level()].start))
		}
		s.analyze(conflict)
		if s.stats.Conflicts >= s.stop.conflicts && s.level() > 0 {
			s.stop.requested = true
		}
		s.interrupted()
	}
	m.search += s.ticks - before
	return conflict == noClause
}

type stopper struct {
	ctx       context.Context
	conflicts int64 // the budget ends here
	nextPoll  int64 // in ticks
	requested bool
}

func (st *stopper) arm(ctx context.Context, conflicts, budget int64) {
	*st = stopper{ctx: ctx, conflicts: math.MaxInt64}
	if budget > 0 && budget < math.MaxInt64-conflicts {
		st.conflicts = conflicts + budget
	}
}

// interrupted reports whether the search must end. It is cheap enough for
// every loop whose length depends on the formula, if the loop counts ticks.
func (s *Solver) interrupted() bool {
	if s.ticks >= s.stop.nextPoll {
		s.poll()
	}
	return s.stop.requested
}

func (s *Solver) poll() {
	s.stop.nextPoll = s.ticks + s.tune.pollTicks
	if s.stop.ctx.Err() != nil || s.Err() != nil {
		s.stop.requested = true
	}
}

// pausing is interrupted for step i of a pass that counts no ticks.
func (s *Solver) pausing(i int) bool {
	if i&s.tune.pollMask == 0 && !s.stop.requested {
		s.poll()
	}
	return s.stop.requested
}

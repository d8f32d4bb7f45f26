package solver

// The focused mode restarts when recent clauses are worse than usual. The stable
// mode restarts by the Luby sequence. A heuristic overrules either.

type restartState struct {
	fast, slow average // of the glue of learned clauses
	last       int64   // conflicts at the last restart
	asked      int64   // conflicts when restarting was last considered
	// The Luby sequence by Knuth's reluctant doubling; run is its current term.
	round, run int64
}

func (r *restartState) observe(glue int) {
	r.fast.add(float64(glue), fastWindow)
	r.slow.add(float64(glue), slowWindow)
}

func (r *restartState) reset(conflicts int64) {
	*r = restartState{last: conflicts, asked: conflicts, round: 1, run: 1}
}

func (s *Solver) restarting() bool {
	r := &s.restarts
	if r.asked == s.stats.Conflicts {
		return false
	}
	r.asked = s.stats.Conflicts
	var due bool
	if since := s.stats.Conflicts - r.last; s.mode.stable {
		due = since >= r.run*s.tune.lubyUnit
	} else {
		due = since >= s.tune.restartGap && r.fast.value() > s.tune.restartMargin*r.slow.value()
	}
	if h := s.steering.heuristic; h != nil {
		return h.Restart((*State)(s), due)
	}
	return due
}

func (s *Solver) restart() {
	r := &s.restarts
	s.stats.Restarts++
	r.last = s.stats.Conflicts
	if s.mode.stable {
		if r.round&-r.round == r.run {
			r.round, r.run = r.round+1, 1
		} else {
			r.run *= 2
		}
	}
	s.backtrack(s.reusableLevels())
}

// reusableLevels counts the levels that a restart would only decide again.
func (s *Solver) reusableLevels() int32 {
	keep := min(int32(len(s.assumed.active)), s.level())
	if s.steering.heuristic != nil {
		return keep
	}
	next := s.priority(s.nextVariable())
	for keep < s.level() && s.priority(s.levels[keep+1].decision.variable()) > next {
		keep++
	}
	return keep
}

package solver

// The search alternates between two modes that get equal work. The focused one
// suits refutations and the stable one finds models.

type searchMode struct {
	stable   bool
	switches int64
	// search counts the ticks of the search proper, without simplification.
	// The other techniques get their budgets as shares of it.
	search       int64
	started      int64 // search when this mode began
	budget       int64 // ticks of the last focused phase, for the stable one
	nextConflict int64 // the end of a focused phase

	decisionRate average // decisions for each conflict
	decisions    int64   // at the last conflict
}

func (s *Solver) switching() bool {
	m := &s.mode
	if m.stable {
		return m.search-m.started > m.budget
	}
	return s.stats.Conflicts >= max(m.nextConflict, s.tune.modeInterval)
}

func (s *Solver) switchMode() {
	s.backtrack(0)
	m := &s.mode
	m.switches++
	m.stable = !m.stable
	m.budget, m.started = m.search-m.started, m.search
	m.nextConflict = s.stats.Conflicts + stretch(s.tune.modeInterval, m.switches/2+1, 4)
	s.restarts.reset(s.stats.Conflicts)
	s.offerAll()
}

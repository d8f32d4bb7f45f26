package solver

import "github.com/go-air/gini/z"

// Heuristic steers a search. It cannot make an answer or a proof wrong. Its
// methods may use the State they are given, but not the Solver.
//
// The solver also returns to the root level of its own accord, to reduce and
// simplify its clauses, so a heuristic should read the assignment from the
// State and not track it.
type Heuristic interface {
	// Decide is called when the assumptions hold, propagation found no conflict
	// and some variable is unassigned. It returns the literal to make true.
	// With z.LitNull, or a literal that is assigned, the solver chooses.
	//
	// A variable that simplification removed reads as unassigned; choosing it
	// costs a restart, which brings it back for good. See [Solver.Freeze].
	Decide(state *State) z.Lit
	// Restart is called once conflicts have been resolved, and reports whether
	// to undo all decisions but the assumptions. Due is the solver's own view.
	Restart(state *State, due bool) bool
}

// State is a search in progress, as a Heuristic sees it.
type State Solver

type steering struct {
	heuristic Heuristic
	scope     varFlags // inScope when decisions are confined, else 0
	confined  []variable
	exhausted bool
}

// Value returns 1 if m is true, -1 if it is false and 0 if it is unassigned.
func (st *State) Value(m z.Lit) int {
	return int(st.values[st.names.lookup(m.Var()).pos()|lit(m&1)])
}

// Depth returns the number of decisions in force, without the assumptions.
func (st *State) Depth() int { return max(int(st.level())-len(st.assumed.active), 0) }

// Conflicts returns the number of conflicts in all searches so far.
func (st *State) Conflicts() int64 { return st.stats.Conflicts }

// Next returns the decision that the solver would make, or z.LitNull if every
// variable that it may decide is assigned.
func (st *State) Next() z.Lit { return st.names.external((*Solver)(st).nextDecision()) }

// Confine limits the solver's own decisions to vars, or lifts the limit if vars
// is nil. The variables are frozen for as long as the limit holds. A search that
// has assigned all of them and is given no decision by a Heuristic ends with
// Unknown and Exhausted, unless propagation has completed the model.
func (s *Solver) Confine(vars []z.Var) {
	st := &s.steering
	for _, v := range st.confined {
		s.flags[v] &^= inScope
	}
	st.confined, st.scope = st.confined[:0], 0
	if vars != nil {
		st.scope = inScope
	}
	for _, outer := range vars {
		v := s.activate(outer.Pos()).variable()
		s.flags[v] |= inScope
		st.confined = append(st.confined, v)
	}
	s.offerAll()
}

// Exhausted reports whether the last search ended because all the variables of
// Confine were assigned without a conflict. Value and Model then give their
// values, which need not extend to a model.
func (s *Solver) Exhausted() bool { return s.steering.exhausted }

// askHeuristic returns the heuristic's decision, if it has a usable one, or
// restarts to bring back the variable that it asked for.
func (s *Solver) askHeuristic() (decision lit, restarted bool) {
	m := s.steering.heuristic.Decide((*State)(s))
	s.stop.nextPoll -= s.tune.pollTicks / 16 // a slow heuristic must not delay cancellation
	if m.Var() == 0 {
		return noLit, false
	}
	if s.flags[s.names.lookup(m.Var())]&eliminated != 0 {
		s.backtrack(0)
		s.Freeze(m.Var())
		s.watchNew()
		return noLit, true
	}
	if l := s.activate(m); s.values[l] == 0 {
		return l, false
	}
	return noLit, false
}

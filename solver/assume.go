package solver

// Assumptions are the first decisions of a search, one level each. When one is
// found false, the assumptions that imply this are collected and the clause of
// their negations is proved.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/proof"
)

type assumptions struct {
	pending  []z.Lit
	active   []lit
	failed   []lit // negated
	failedID proof.ID
}

// Assume adds assumptions for the next search only.
func (s *Solver) Assume(ms ...z.Lit) {
	for _, m := range ms {
		if m != z.LitNull {
			s.names.maxVar = max(s.names.maxVar, m.Var())
			s.assumed.pending = append(s.assumed.pending, m)
		}
	}
}

// Why appends to dst the assumptions that made the last search unsatisfiable.
// They suffice but need not be minimal; there are none if the search refuted
// the clauses themselves.
func (s *Solver) Why(dst []z.Lit) []z.Lit {
	for _, l := range s.assumed.failed {
		dst = append(dst, s.names.external(l.not()))
	}
	return dst
}

// FailedClause returns, after an unsatisfiable search, the negations of the
// literals of Why and the id under which the proof has them as a clause. That
// clause is the caller's: the solver neither uses nor deletes it. The id is 0
// without a proof, and for the tautology of two opposite assumptions.
func (s *Solver) FailedClause() ([]z.Lit, proof.ID) {
	lits := s.Why(nil)
	for i, m := range lits {
		lits[i] = m.Not()
	}
	return lits, s.assumed.failedID
}

func (s *Solver) takeAssumptions() {
	a := &s.assumed
	a.failed, a.failedID = a.failed[:0], 0
	for _, m := range a.pending {
		a.active = append(a.active, s.activate(m))
	}
	a.pending = a.pending[:0]
	s.flag(a.active, assuming)
}

func (s *Solver) dropAssumptions() {
	for _, l := range s.assumed.active {
		s.flags[l.variable()] &^= assuming
	}
	s.assumed.active = s.assumed.active[:0]
}

// assumeNext decides the next assumption, and reports false if it is false.
func (s *Solver) assumeNext() bool {
	a := &s.assumed
	l := a.active[s.level()]
	switch {
	case s.values[l] == 0:
		s.push(l)
		return true
	case s.values[l] > 0:
		s.push(noLit)
		return true
	}
	a.failed = append(a.failed, l.not())
	info := s.vars[l.variable()]
	switch {
	case info.level == 0:
		a.failedID = s.proveShortened(a.failed, nil, s.log.unit(l.variable()))
	case info.reason == noClause:
		a.failed = append(a.failed, l)
	default:
		a.failed = s.decisionsBehind(info.reason, l.not(), a.failed)
		a.failedID = s.proveOnTrail(a.failed, info.reason)
	}
	slices.Reverse(a.failed)
	return false
}

// decisionsBehind appends to dst the negations of the decisions that falsify
// the literals of c other than except.
func (s *Solver) decisionsBehind(c clause, except lit, dst []lit) []lit {
	a := &s.analysis
	expand := func(reason clause) {
		s.ticks++
		for _, l := range s.lits(reason) {
			if v := l.variable(); l != except && a.seen[v] == 0 && s.vars[v].level > 0 {
				a.seen[v] = analyzed
				a.visited = append(a.visited, v)
			}
		}
	}
	expand(c)
	for i := 0; i < len(a.visited); i++ {
		if info := s.vars[a.visited[i]]; info.reason != noClause {
			expand(info.reason)
		} else {
			dst = append(dst, s.trail[info.position].not())
		}
	}
	s.clearAnalysis()
	return dst
}

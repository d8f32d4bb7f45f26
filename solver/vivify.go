package solver

// Vivification falsifies a clause's literals one at a time and propagates
// without the clause. If that meets a conflict, or makes one of the literals true
// or false, the decisions responsible form a shorter clause. Literals are taken
// most frequent first and clauses in that order, so that they share decisions.

import (
	"cmp"
	"slices"
)

type vivifier struct {
	count      []uint32 // by literal: its occurrences in the candidates
	candidates []vivifyCandidate
	keys       []uint64
	shorter    []lit
}

type vivifyCandidate struct {
	prefix uint64 // ranks its two most frequent literals
	c      clause
	tried  bool
}

// vivify gives each tier of learned clauses, and the other clauses, a turn.
// Ticks that one leaves over go to the next.
func (s *Solver) vivify(effort float64) {
	first, second := s.tiers.bounds(false)
	second = max(second, first+1)
	tierOf := func(c clause) int {
		switch glue := s.glue(c); {
		case !s.is(c, learned):
			return 3
		case glue <= first:
			return 0
		case glue <= second:
			return 1
		}
		return 2
	}
	deadline := s.ticks
	for tier, share := range s.tune.vivifyShares {
		if s.halted() {
			return
		}
		deadline += int64(effort * share)
		s.scheduleVivify(func(c clause) bool { return tierOf(c) == tier })
		for _, candidate := range s.simp.vivifier.candidates {
			if !s.within(deadline) {
				break
			}
			s.vivifyClause(candidate.c)
		}
		s.unwind(0)
	}
}

// rank orders literals: lower is more frequent.
func (v *vivifier) rank(l lit) uint64 { return uint64(^v.count[l])<<32 | uint64(l) }

// scheduleVivify lists the long clauses of a tier, those not yet tried first.
func (s *Solver) scheduleVivify(inTier func(clause) bool) {
	const mostCandidates = 1 << 17 // more than a turn gets through
	v := &s.simp.vivifier
	v.count, v.candidates = zeroed(v.count, len(s.values)), v.candidates[:0]
	for _, tried := range [...]bool{false, true} {
		for _, c := range s.clauses {
			if len(v.candidates) == mostCandidates {
				break
			}
			if s.size(c) > 2 && !s.is(c, garbage) && s.is(c, vivified) == tried && inTier(c) {
				v.candidates = append(v.candidates, vivifyCandidate{c: c, tried: tried})
				for _, l := range s.lits(c) {
					v.count[l]++
				}
			}
		}
	}
	allTried := len(v.candidates) > 0 && v.candidates[0].tried
	for i := range v.candidates {
		candidate := &v.candidates[i]
		if allTried {
			s.unset(candidate.c, vivified)
		}
		best, next := ^uint64(0), ^uint64(0)
		for _, l := range s.lits(candidate.c) {
			r := v.rank(l)
			best, next = min(best, r), min(next, max(best, r))
		}
		// Sixteen bits each of count and literal group the clauses well enough.
		pack := func(r uint64) uint64 { return (max(r>>32, 0xffff0000)&0xffff)<<16 | r&0xffff }
		candidate.prefix = pack(best)<<31 | pack(next)>>1
		if candidate.tried {
			candidate.prefix |= 1 << 63
		}
	}
	slices.SortFunc(v.candidates, func(a, b vivifyCandidate) int {
		return cmp.Or(cmp.Compare(a.prefix, b.prefix), cmp.Compare(b.c, a.c))
	})
}

func (s *Solver) vivifyClause(c clause) {
	v := &s.simp.vivifier
	s.set(c, vivified)
	s.ticks++
	keys := v.keys[:0]
	for _, l := range s.lits(c) {
		info := s.vars[l.variable()]
		switch {
		case s.values[l] > 0 && info.level == 0:
			return
		case s.values[l] > 0 && info.reason == c:
			s.unwind(info.level - 1)
			s.vivifyClause(c)
			return
		case s.values[l] == 0 || info.level > 0:
			keys = append(keys, v.rank(l))
		}
	}
	slices.Sort(keys)
	v.keys = keys

	s.ignored = c
	conflict, implied := s.falsify(keys)
	s.ignored = noClause
	v.shorter = v.shorter[:0]
	reason := conflict
	switch {
	case implied != noLit:
		reason = s.vars[implied.variable()].reason
		v.shorter = append(v.shorter, implied)
	case conflict == noClause:
		reason = c
	}
	v.shorter = s.decisionsBehind(reason, implied, v.shorter)
	if len(v.shorter) == s.size(c) && reason == c {
		reason = s.instantiate(c)
	}
	switch {
	case len(v.shorter) < s.size(c):
		s.shorten(c, reason)
	case reason != noClause && s.is(c, learned) && implied != noLit:
		s.unwind(s.level() - 1)
		s.unwatch(c)
		s.discard(c)
		s.stats.Subsumed++
	case reason != noClause:
		s.unwind(s.level() - 1)
	}
}

// falsify decides the negations of the literals in keys, keeping the levels that
// already do so. It stops at a conflict or at a literal that is true.
func (s *Solver) falsify(keys []uint64) (conflict clause, implied lit) {
	level := int32(0)
	for _, key := range keys {
		l := lit(key)
		if level < s.level() && s.levels[level+1].decision == l.not() {
			level++
			continue
		}
		if s.values[l] < 0 && s.levelOf(l) <= level {
			continue
		}
		s.unwind(level)
		if s.values[l] > 0 {
			return noClause, l
		}
		s.push(l.not())
		level++
		if conflict := s.propagate(); conflict != noClause {
			return conflict, noLit
		}
	}
	s.unwind(level)
	return noClause, noLit
}

// instantiate handles a clause whose literals were all decided false: it lets
// the clause imply the last instead. A conflict, which it returns, then shows
// that the clause holds without that literal.
func (s *Solver) instantiate(c clause) clause {
	v := &s.simp.vivifier
	last := s.levels[s.level()].decision.not()
	s.unwind(s.level() - 1)
	s.push(noLit)
	s.assign(last, c)
	conflict := s.propagate()
	if conflict == noClause {
		s.unwind(s.level() - 1)
	} else {
		v.shorter = s.decisionsBehind(conflict, noLit, v.shorter[:0])
	}
	return conflict
}

// shorten replaces c by the shorter clause, whose negation falsifies reason.
func (s *Solver) shorten(c, reason clause) {
	shorter := s.simp.vivifier.shorter
	id := s.proveOnTrail(shorter, reason)
	s.unwind(0)
	s.unwatch(c)
	s.stats.Strengthened++
	if s.replace(c, shorter, id) {
		s.watch(c)
	}
	s.propagateRoot()
}

package solver

// All clauses of two or more literals lie in one flat arena without pointers:
// four header words, then the literals, of which the first two are watched.

import "github.com/mulsat/mulsat/proof"

// clause is the arena offset of a clause's first literal.
type clause uint32

const (
	noClause clause = 0
	maxArena        = 1 << 31 // a watch uses the top bit of a clause
)

// The header words, as distances before the first literal.
const (
	sizeWord    = 1
	searchWord  = 2 // where the last search for a watch ended
	flagsWord   = 3
	idWord      = 4 // the low 32 bits of the proof id
	headerWords = 4
)

// The flags word holds these bits, then three small numbers.
const (
	garbage  lit = 1 << iota
	learned      // may be dropped; binary clauses never are
	borrowed     // its proof id is not the solver's to delete
	vivified     // tried since vivification last went through all clauses
	selected     // scratch: part of the definition, or the surroundings, in hand

	usedShift, usedMask = 8, 1<<3 - 1   // counts down from the last use
	glueShift, glueMask = 13, 1<<11 - 1 // decision levels, less one
	idShift             = 24            // the high 8 bits of the proof id
)

type clauseStore struct {
	arena   []lit
	clauses []clause // in arena order, garbage included
	// Clauses from watched on have no watches yet. They are attached in bulk.
	watched int
	// unwatched is set while the watch lists hold something else, or nothing.
	unwatched bool
	given     []lit // scratch of AddClause
	buffer    []lit // scratch for a clause being built
	marks     []int8
}

func (cs *clauseStore) size(c clause) int { return int(cs.arena[c-sizeWord]) }

func (cs *clauseStore) lits(c clause) []lit {
	return cs.arena[c : c+clause(cs.arena[c-sizeWord])]
}

func (cs *clauseStore) is(c clause, flags lit) bool { return cs.arena[c-flagsWord]&flags != 0 }
func (cs *clauseStore) set(c clause, flags lit)     { cs.arena[c-flagsWord] |= flags }
func (cs *clauseStore) unset(c clause, flags lit)   { cs.arena[c-flagsWord] &^= flags }

func (cs *clauseStore) glue(c clause) int { return int(cs.arena[c-flagsWord] >> glueShift & glueMask) }
func (cs *clauseStore) used(c clause) int { return int(cs.arena[c-flagsWord] >> usedShift & usedMask) }

func (cs *clauseStore) setGlue(c clause, glue int) {
	cs.unset(c, glueMask<<glueShift)
	cs.set(c, lit(min(glue, glueMask))<<glueShift)
}

func (cs *clauseStore) setUsed(c clause, used int) {
	cs.unset(c, usedMask<<usedShift)
	cs.set(c, lit(used)<<usedShift)
}

func (cs *clauseStore) id(c clause) proof.ID {
	return proof.ID(cs.arena[c-idWord]) | proof.ID(cs.arena[c-flagsWord]>>idShift)<<32
}

func (cs *clauseStore) setID(c clause, id proof.ID) {
	cs.arena[c-idWord] = lit(id)
	cs.unset(c, 0xff<<idShift)
	cs.set(c, lit(id>>32)<<idShift)
}

// store puts a clause in the arena, without watches.
func (s *Solver) store(lits []lit, id proof.ID, flags lit) clause {
	if need := headerWords + len(lits); len(s.arena)+need > cap(s.arena) {
		s.arena = withRoom(s.arena, need)
		if cap(s.arena) >= maxArena {
			s.fail(errTooLarge)
		}
	}
	if len(lits) == 2 {
		flags &^= learned
	}
	s.arena = append(s.arena, 0, flags, 2, lit(len(lits)))
	c := clause(len(s.arena))
	s.arena = append(s.arena, lits...)
	s.setID(c, id)
	s.clauses = append(s.clauses, c)
	if flags&learned == 0 {
		s.flag(lits, retrySubsume|retryElim)
	}
	return c
}

// withRoom returns items with room for so many more. It grows by half, and unlike append
// does not touch the new memory, which the system provides only once it is used.
func withRoom[T any](items []T, more int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return append(make([]T, 0, len(items)+len(items)/2+more), items...)
}

func (s *Solver) flag(lits []lit, flags varFlags) {
	for _, l := range lits {
		s.flags[l.variable()] |= flags
	}
}

// insert adds a clause that the proof knows under id, at the root level. It
// drops repeated and false literals, and clauses that are satisfied.
func (s *Solver) insert(lits []lit, id proof.ID, isBorrowed bool) {
	if s.refuted || s.err != nil {
		return
	}
	kept, satisfied := s.buffer[:0], false
	for _, l := range lits {
		satisfied = satisfied || s.values[l] > 0 || s.marks[l.not()] != 0
		if s.values[l] == 0 && s.marks[l] == 0 {
			s.marks[l] = 1
			kept = append(kept, l)
		}
	}
	s.unmark(kept)
	s.buffer = kept
	if satisfied {
		if !isBorrowed {
			s.log.strays = append(s.log.strays, id)
		}
		return
	}
	if len(kept) < len(lits) || len(kept) == 0 {
		shorter := s.proveShortened(kept, lits, id)
		if !isBorrowed {
			s.log.delete(id)
		}
		id, isBorrowed = shorter, false
	}
	switch {
	case len(kept) == 0:
		s.refute(id)
	case len(kept) == 1:
		s.fix(kept[0], id, isBorrowed)
	case isBorrowed:
		s.store(kept, id, borrowed)
	default:
		s.store(kept, id, 0)
	}
}

func (cs *clauseStore) mark(lits []lit) {
	for _, l := range lits {
		cs.marks[l] = 1
	}
}

func (cs *clauseStore) unmark(lits []lit) {
	for _, l := range lits {
		cs.marks[l] = 0
	}
}

// discard deletes c. Its watches stay until the next collection, but
// propagation must not meet them: see unwatch.
func (s *Solver) discard(c clause) {
	if !s.is(c, borrowed) {
		s.log.delete(s.id(c))
	}
	s.retire(c)
}

// retire takes c out of the solver but leaves it in the proof.
func (s *Solver) retire(c clause) {
	if !s.is(c, learned) {
		s.flag(s.lits(c), retryElim)
	}
	s.set(c, garbage)
}

// replace turns the unwatched clause c into lits, which are no more than c's
// and proved under id. It reports whether c is still a clause: with
// fewer than two literals it becomes an assignment or the refutation.
func (s *Solver) replace(c clause, lits []lit, id proof.ID) bool {
	s.discard(c)
	switch len(lits) {
	case 0:
		s.refute(id)
		return false
	case 1:
		s.addUnit(lits[0], id)
		return false
	}
	s.unset(c, garbage|borrowed)
	if len(lits) == 2 {
		s.unset(c, learned)
	}
	copy(s.arena[c:], lits)
	s.arena[c-sizeWord], s.arena[c-searchWord] = lit(len(lits)), 2
	s.setID(c, id)
	s.setGlue(c, min(s.glue(c), len(lits)-1))
	s.flag(lits, retrySubsume)
	return true
}

// clean discards the unwatched clause c if the root level satisfies it, and
// removes its false literals otherwise. It reports whether c is still a clause.
func (s *Solver) clean(c clause) bool {
	lits, falsified := s.lits(c), false
	for _, l := range lits {
		if s.values[l] > 0 {
			s.discard(c)
			return false
		}
		falsified = falsified || s.values[l] < 0
	}
	if !falsified {
		return true
	}
	kept := s.buffer[:0]
	for _, l := range lits {
		if s.values[l] == 0 {
			kept = append(kept, l)
		}
	}
	s.buffer = kept
	return s.replace(c, kept, s.proveShortened(kept, lits, s.id(c)))
}

package check

import (
	"slices"

	"github.com/go-air/gini/z"
)

const (
	// ringSize is how many of the latest ids have a slot of their own.
	ringSize = 1 << 13
	// longClause is the length from which a slot's memory is not kept for reuse.
	longClause = 64
)

// store holds the live clauses by id. Most derived clauses are used and deleted
// soon after they are made, so they stay in a ring, which needs no hashing and
// no allocation. Those that outlive their slot move to a map.
type store struct {
	inputs []slot // clause i has slot i-1
	ring   []slot // a recent clause has slot id % ringSize
	older  map[int64][]z.Lit
	live   int64
}

// slot is vacant when its id is 0.
type slot struct {
	id   int64
	lits []z.Lit
}

func newStore(inputs int) store {
	return store{inputs: make([]slot, inputs), ring: make([]slot, ringSize), older: map[int64][]z.Lit{}}
}

// slot returns the only slot that can hold id, which must be positive.
func (s *store) slot(id int64) *slot {
	if id <= int64(len(s.inputs)) {
		return &s.inputs[id-1]
	}
	return &s.ring[id&(ringSize-1)]
}

func (s *store) get(id int64) (lits []z.Lit, live bool) {
	if at := s.slot(id); at.id == id {
		return at.lits, true
	}
	lits, live = s.older[id]
	return lits, live
}

// put copies lits under an id that is not live.
func (s *store) put(id int64, lits []z.Lit) {
	at := s.slot(id)
	if at.id != 0 {
		s.older[at.id] = slices.Clone(at.lits)
	}
	if cap(at.lits) >= longClause {
		at.lits = nil
	}
	at.id, at.lits = id, append(at.lits[:0], lits...)
	s.live++
}

// remove returns the literals of the clause that it deleted, if there was one.
func (s *store) remove(id int64) []z.Lit {
	lits, live := s.get(id)
	if !live {
		return nil
	}
	if at := s.slot(id); at.id == id {
		at.id = 0
	} else {
		delete(s.older, id)
	}
	s.live--
	return lits
}

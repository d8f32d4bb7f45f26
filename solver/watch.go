package solver

// The watch lists of all literals share one pool. A list that outgrows its
// room moves to the end of the pool; the holes are closed when that is full.

import "github.com/mulsat/mulsat/proof"

// watch says that a clause must be visited when the list's literal turns false,
// unless blocker is true. For a binary clause, blocker is the other literal.
type watch struct {
	blocker lit
	tagged  clause
}

const binaryTag clause = 1 << 31

func (w watch) binary() bool   { return w.tagged&binaryTag != 0 }
func (w watch) clause() clause { return w.tagged &^ binaryTag }

type span struct{ start, size, room uint32 }

type watchLists struct {
	pool  []watch
	spans []span // by literal
	// overflow holds the watches that propagation could not add without
	// moving the pool under itself.
	overflow []pendingWatch
	// sifted and unsifted are the positions to visit in a long and a short list.
	sifted   []uint32
	unsifted [shortList]uint32
	loaded   lit // keeps the compiler from dropping loads that only warm the cache
}

type pendingWatch struct {
	on lit
	watch
}

// of returns the watches of l. The slice is valid until the next push.
func (w *watchLists) of(l lit) []watch {
	sp := w.spans[l]
	return w.pool[sp.start : sp.start+sp.size]
}

func (w *watchLists) push(l lit, x watch) {
	sp := &w.spans[l]
	if sp.size == sp.room {
		room := int(sp.room+sp.room/2) + 4
		if len(w.pool)+room > cap(w.pool) {
			w.closeHoles(room)
		}
		start := len(w.pool)
		w.pool = w.pool[:start+room]
		copy(w.pool[start:], w.of(l))
		sp.start, sp.room = uint32(start), uint32(room)
	}
	w.pool[sp.start+sp.size] = x
	sp.size++
}

// closeHoles moves the lists to a new pool, with room at its end. That is always larger than
// the old one, so that a search soon has no more need of this.
func (w *watchLists) closeHoles(room int) {
	total := 0
	for _, sp := range w.spans {
		total += int(sp.room)
	}
	pool := make([]watch, 0, max(total+total/4, cap(w.pool)+cap(w.pool)/8)+room)
	for l := range w.spans {
		sp, start := &w.spans[l], len(pool)
		pool = append(pool, w.of(lit(l))...)[:start+int(sp.room)]
		sp.start = uint32(start)
	}
	w.pool = pool
}

func (s *Solver) watch(c clause) {
	a, b := s.arena[c], s.arena[c+1]
	if s.size(c) == 2 {
		c |= binaryTag
	}
	s.watches.push(a, watch{b, c})
	s.watches.push(b, watch{a, c})
}

// unwatch removes the two watches of c.
func (s *Solver) unwatch(c clause) {
	for _, l := range s.arena[c : c+2] {
		list := s.watches.of(l)
		i := len(list) - 1
		for list[i].clause() != c {
			i--
		}
		copy(list[i:], list[i+1:])
		s.watches.spans[l].size--
		s.ticks += 1 + int64(len(list)-i)/16
	}
}

// storeWatched adds a clause whose first two literals are fit to be watched.
func (s *Solver) storeWatched(lits []lit, id proof.ID, flags lit) clause {
	c := s.store(lits, id, flags)
	s.watch(c)
	s.watched = len(s.clauses)
	return c
}

// layOut places empty lists in the pool, with some slack beyond their room.
func (w *watchLists) layOut() {
	total := uint32(0)
	for i := range w.spans {
		sp := &w.spans[i]
		if sp.room > 0 {
			sp.room += sp.room/4 + 2
		}
		sp.start = total
		total += sp.room
	}
	if int(total) > cap(w.pool) {
		w.pool = make([]watch, 0, int(total)+int(total)/2)
	}
	w.pool = w.pool[:total]
}

package solver

// Once many variables are fixed or removed, those left are spread thinly over
// the tables, a cache line each. Renumbering moves them to the front.

func (s *Solver) renumbering() bool {
	gone := len(s.trail) + s.removed.count
	return !s.halted() && 5*(gone-s.names.packed) > len(s.vars)-gone
}

// renumber runs at the root level and leaves the watches to a collection.
func (s *Solver) renumber() {
	to := make([]variable, len(s.vars))
	next := variable(1)
	for _, free := range [...]bool{true, false} {
		for v := variable(1); v < s.variables(); v++ {
			if s.free(v) == free {
				to[v] = next
				next++
			}
		}
	}
	s.names.packed, s.unwatched = len(s.trail)+s.removed.count, true

	rename := func(lits []lit) {
		for i, l := range lits {
			lits[i] = to[l.variable()].pos() | l&1
		}
	}
	for _, c := range s.clauses {
		rename(s.lits(c))
	}
	rename(s.trail)
	rename(s.removed.lits)
	rename(s.assumed.active)
	for i, v := range s.steering.confined {
		s.steering.confined[i] = to[v]
	}
	clear(s.values)
	for _, l := range s.trail {
		s.values[l], s.values[l.not()] = 1, -1
	}
	for i, l := range s.queue.links {
		s.queue.links[i] = link{to[l.older], to[l.newer], l.stamp}
	}
	for i, v := range s.heap.order {
		s.heap.order[i] = to[v]
	}
	for v, outer := range s.names.outer {
		s.names.pages[outer/pageSize][outer%pageSize] = to[v]
	}
	s.removed.cover(len(s.vars))

	permute(s.vars, to)
	permute(s.flags, to)
	permute(s.names.outer, to)
	permute(s.queue.links, to)
	permute(s.heap.score, to)
	permute(s.heap.place, to)
	permute(s.phases.saved, to)
	permute(s.phases.target, to)
	permute(s.phases.best, to)
	permute(s.removed.ranges, to)
	permute(s.log.units, to)
	s.queue.rewind()
}

// permute moves each table[v] to table[to[v]].
func permute[T any](table []T, to []variable) {
	for v, x := range append([]T(nil), table...) {
		table[to[v]] = x
	}
}

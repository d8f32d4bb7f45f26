package solver

// Local search improves the saved phases. Starting from the target phases it
// flips a literal of a false clause, most likely one that falsifies few others,
// and keeps the assignment that left the fewest clauses false.

import (
	"math"
	"math/rand/v2"
)

type walker struct {
	turns   schedule
	random  rand.PCG
	count   []uint32 // by index in Solver.clauses: its true literals
	place   []uint32 // and its index in broken, while it has none
	broken  []uint32
	flipped []lit // since the best assignment
	weights []float64
	// weight[n] is the odds of a flip that falsifies n clauses.
	weight [64]float64
}

func (s *Solver) walk() {
	w := &s.simp.walker
	effort := s.earned(&w.turns)
	if !s.settle() {
		return
	}
	deadline := s.deadline(effort, s.tune.walkShare)
	s.startWalk()
	fewest := len(w.broken)
	for step := 0; len(w.broken) > 0 && s.within(deadline); step++ {
		l := s.pickFlip(s.clauses[w.broken[step%len(w.broken)]])
		s.flip(l)
		if w.flipped = append(w.flipped, l); len(w.broken) < fewest {
			fewest = len(w.broken)
			for _, l := range w.flipped {
				s.phases.saved[l.variable()] = l.sign()
			}
			w.flipped = w.flipped[:0]
		}
	}
	s.collect()
}

// startWalk counts true literals and lists the clauses by their indices.
func (s *Solver) startWalk() {
	w := &s.simp.walker
	for v := range s.variables() {
		s.phases.saved[v] = s.phase(v)
	}
	w.count, w.place = zeroed(w.count, len(s.clauses)), zeroed(w.place, len(s.clauses))
	w.broken, w.flipped = w.broken[:0], w.flipped[:0]
	s.makeRoom(s.irredundant)
	clauses, literals := 1, 0
	for i, c := range s.clauses {
		if s.pausing(i) {
			return
		}
		if s.is(c, learned) {
			continue
		}
		clauses, literals = clauses+1, literals+s.size(c)
		for _, l := range s.lits(c) {
			s.watches.push(l, watch{tagged: clause(i)})
			if s.phases.saved[l.variable()] == l.sign() {
				w.count[i]++
			}
		}
		if w.count[i] == 0 {
			w.breakClause(uint32(i))
		}
	}
	// Longer clauses call for a greedier choice; every other walk ignores that.
	base := 2.0
	if w.turns.runs%2 == 0 {
		base = min(max(float64(literals)/float64(clauses)-0.6, 2), 7)
	}
	for n := range w.weight {
		w.weight[n] = math.Pow(base, -float64(n))
	}
}

func (w *walker) breakClause(i uint32) {
	w.place[i] = uint32(len(w.broken))
	w.broken = append(w.broken, i)
}

func (s *Solver) pickFlip(c clause) lit {
	w, lits := &s.simp.walker, s.lits(c)
	w.weights = w.weights[:0]
	sum := 0.0
	for _, l := range lits {
		list, breaks := s.watches.of(l.not()), 0
		s.ticks += 1 + int64(len(list))/2
		for _, entry := range list {
			if w.count[entry.tagged] == 1 {
				breaks++
			}
		}
		sum += w.weight[min(breaks, len(w.weight)-1)]
		w.weights = append(w.weights, sum)
	}
	point := sum * float64(w.random.Uint64()>>11) / (1 << 53)
	for i, bound := range w.weights {
		if point < bound {
			return lits[i]
		}
	}
	return lits[0]
}

// flip makes the false literal l true.
func (s *Solver) flip(l lit) {
	w := &s.simp.walker
	made, lost := s.watches.of(l), s.watches.of(l.not())
	s.ticks += 2 + int64(len(made)+len(lost))/2
	for _, entry := range made {
		i := entry.tagged
		if w.count[i]++; w.count[i] == 1 {
			last := w.broken[len(w.broken)-1]
			w.broken[w.place[i]], w.place[last] = last, w.place[i]
			w.broken = w.broken[:len(w.broken)-1]
		}
	}
	for _, entry := range lost {
		if w.count[entry.tagged]--; w.count[entry.tagged] == 0 {
			w.breakClause(uint32(entry.tagged))
		}
	}
}

package solver

// Elimination and substitution take a variable out together with its clauses.
// Those are kept here, and stay live in the proof, for two purposes: to extend
// a model to the variable, and to bring it back when a caller names it again.

import "github.com/mulsat/mulsat/proof"

type removedClause struct {
	id         proof.ID
	start      uint32 // in lits; the removed variable's literal comes first
	size       uint32
	isBorrowed bool
	restored   bool
}

// removedClauses lists clauses in the order of their removal. Those of one
// variable are adjacent, and hold no variable that was removed earlier.
type removedClauses struct {
	lits    []lit
	clauses []removedClause
	ranges  [][2]uint32 // by variable: its part of clauses
	count   int         // variables that are out
}

func (r *removedClauses) litsOf(c removedClause) []lit { return r.lits[c.start:][:c.size] }

func (r *removedClauses) cover(variables int) {
	r.ranges = append(r.ranges, make([][2]uint32, variables-len(r.ranges))...)
}

// remove takes v out. Its clauses follow through stash.
func (s *Solver) remove(v variable) {
	r := &s.removed
	r.cover(len(s.vars))
	r.ranges[v] = [2]uint32{uint32(len(r.clauses)), uint32(len(r.clauses))}
	r.count++
	s.flags[v] |= eliminated
}

// stash keeps a clause of the variable last removed, which occurs in it as pivot.
func (r *removedClauses) stash(pivot lit, lits []lit, id proof.ID, isBorrowed bool) {
	r.lits = withRoom(r.lits, len(lits))
	r.clauses = append(withRoom(r.clauses, 1), removedClause{
		id: id, start: uint32(len(r.lits)), size: uint32(len(lits)), isBorrowed: isBorrowed,
	})
	r.ranges[pivot.variable()][1]++
	r.lits = append(r.lits, pivot)
	for _, l := range lits {
		if l != pivot {
			r.lits = append(r.lits, l)
		}
	}
}

// restore brings back v, and with it the removed variables in its clauses.
func (s *Solver) restore(v variable) {
	r := &s.removed
	s.flags[v] &^= eliminated
	for todo := []variable{v}; len(todo) > 0; {
		v, todo = todo[len(todo)-1], todo[:len(todo)-1]
		r.count--
		s.offer(v)
		for i := r.ranges[v][0]; i < r.ranges[v][1]; i++ {
			c := &r.clauses[i]
			for _, l := range r.litsOf(*c) {
				if u := l.variable(); s.flags[u]&eliminated != 0 {
					s.flags[u] &^= eliminated
					todo = append(todo, u)
				}
			}
			c.restored = true
			s.insert(r.litsOf(*c), c.id, c.isBorrowed)
		}
	}
}

// saveModel copies the assignment and extends it to the removed variables, last
// removed first: each is flipped if one of its clauses needs that.
func (s *Solver) saveModel() {
	for v := range s.variables() {
		s.model = append(s.model, s.values[v.pos()] > 0)
	}
	r := &s.removed
next:
	for i := len(r.clauses) - 1; i >= 0; i-- {
		if r.clauses[i].restored {
			continue
		}
		lits := r.litsOf(r.clauses[i])
		for _, l := range lits {
			if s.model[l.variable()] == (l.sign() > 0) {
				continue next
			}
		}
		s.model[lits[0].variable()] = lits[0].sign() > 0
	}
}

// ownIDs lists the removed clauses that are the solver's to delete.
func (r *removedClauses) ownIDs() []proof.ID {
	var ids []proof.ID
	for _, c := range r.clauses {
		if !c.restored && !c.isBorrowed {
			ids = append(ids, c.id)
		}
	}
	return ids
}

package solver

// Literals on a cycle of binary clauses are equivalent. Each such class is
// replaced by one representative, and the other variables are removed with the
// two binary clauses that define them.

import (
	"slices"

	"github.com/mulsat/mulsat/proof"
)

type substituter struct {
	representative []lit      // by literal
	implies        []proof.ID // by literal l: the clause ¬l ∨ representative[l]
	index, lowest  []uint32   // of Tarjan's algorithm
	stack          []lit
	path           []dfsFrame
	classes        []lit // the representatives of classes of several literals
	reached        []lit
}

type dfsFrame struct {
	l    lit
	next int
}

// zeroed returns a slice of n zero values, in the memory of old if that suffices.
func zeroed[T any](old []T, n int) []T {
	if cap(old) < n {
		return make([]T, n)
	}
	clear(old[:n])
	return old[:n]
}

func (s *Solver) substitute() {
	if s.halted() {
		return
	}
	sub := &s.simp.substituter
	s.findClasses()
	if len(sub.classes) == 0 || s.halted() {
		return
	}
	for _, r := range sub.classes {
		if sub.representative[r.not()] == r {
			s.failedLiteral(r) // r implies ¬r
			return
		}
	}
	sub.implies = zeroed(sub.implies, len(s.values))
	for _, r := range sub.classes {
		s.proveClass(r)
	}
	if s.interrupted() {
		for _, id := range sub.implies {
			if id != 0 {
				s.log.delete(id)
			}
		}
		return
	}
	if s.sparePinned() {
		s.rewriteClauses()
		s.removeEquivalent()
		s.collect()
	}
}

// replaced reports whether l is to give way to another literal.
func (sub *substituter) replaced(l lit) bool {
	return sub.representative[l] != noLit && sub.representative[l] != l
}

// findClasses computes the strongly connected components of the implications.
func (s *Solver) findClasses() {
	const finished = ^uint32(0)
	sub, n := &s.simp.substituter, len(s.values)
	sub.representative = zeroed(sub.representative, n)
	sub.index, sub.lowest = zeroed(sub.index, n), zeroed(sub.lowest, n)
	sub.classes, sub.stack, sub.path = sub.classes[:0], sub.stack[:0], sub.path[:0]
	count := uint32(0)
	enter := func(l lit) {
		count++
		s.ticks++
		sub.index[l], sub.lowest[l] = count, count
		sub.stack, sub.path = append(sub.stack, l), append(sub.path, dfsFrame{l, 0})
	}
	for root := lit(2); int(root) < n; root++ {
		if sub.index[root] != 0 || !s.free(root.variable()) {
			continue
		}
	descend:
		for enter(root); len(sub.path) > 0; {
			if s.interrupted() {
				return
			}
			top := &sub.path[len(sub.path)-1]
			l := top.l
			// An edge is seen again after the descent along it, to take its lowest.
			for list := s.watches.of(l.not()); top.next < len(list); top.next++ {
				if w := list[top.next]; w.binary() && s.values[w.blocker] == 0 {
					if sub.index[w.blocker] == 0 {
						enter(w.blocker)
						continue descend
					}
					sub.lowest[l] = min(sub.lowest[l], sub.lowest[w.blocker])
				}
			}
			sub.path = sub.path[:len(sub.path)-1]
			if sub.lowest[l] == sub.index[l] {
				for _, member := range s.popClass(l) {
					sub.lowest[member] = finished
				}
			}
		}
	}
}

// popClass takes off the stack the class that first entered it, and elects its
// lowest variable, a pinned one if there is any. The negated class agrees.
func (s *Solver) popClass(first lit) []lit {
	sub := &s.simp.substituter
	start := len(sub.stack) - 1
	for sub.stack[start] != first {
		start--
	}
	class, best := sub.stack[start:], first
	sub.stack = sub.stack[:start]
	for _, l := range class {
		isPinned, bestPinned := s.flags[l.variable()]&pinned != 0, s.flags[best.variable()]&pinned != 0
		if isPinned && !bestPinned || isPinned == bestPinned && l < best {
			best = l
		}
	}
	for _, l := range class {
		sub.representative[l] = best
	}
	if len(class) > 1 {
		sub.classes = append(sub.classes, best)
	}
	return class
}

// proveClass proves ¬r ∨ l for each other literal l of r's class, breadth first:
// each follows from that of its predecessor and one binary clause.
func (s *Solver) proveClass(r lit) {
	sub := &s.simp.substituter
	if s.log.writer == nil {
		return
	}
	sub.reached = append(sub.reached[:0], r)
	s.marks[r] = 1
	for i := 0; i < len(sub.reached) && !s.pausing(i); i++ {
		from := sub.reached[i]
		for _, w := range s.watches.of(from.not()) {
			l := w.blocker
			if !w.binary() || sub.representative[l] != r || s.marks[l] != 0 {
				continue
			}
			s.marks[l] = 1
			sub.reached = append(sub.reached, l)
			s.log.hints = s.log.hints[:0]
			if from != r {
				s.log.hints = append(s.log.hints, sub.implies[from.not()])
			}
			s.log.hints = append(s.log.hints, s.id(w.clause()))
			sub.implies[l.not()] = s.emit([]lit{r.not(), l})
		}
	}
	s.unmark(sub.reached)
}

// sparePinned keeps pinned variables from being replaced, and reports whether
// any other is.
func (s *Solver) sparePinned() (anyReplaced bool) {
	sub := &s.simp.substituter
	for l := range lit(len(s.values)) {
		switch {
		case !sub.replaced(l):
		case s.flags[l.variable()]&pinned == 0:
			anyReplaced = true
		default:
			sub.representative[l] = l
			s.log.delete(sub.implies[l])
		}
	}
	return anyReplaced
}

// removeEquivalent removes the replaced variables. If the rewriting was cut
// short they stay, tied to their representatives by ordinary clauses.
func (s *Solver) removeEquivalent() {
	sub, cutShort := &s.simp.substituter, s.stop.requested
	for l := range lit(len(s.values)) {
		if !sub.replaced(l) {
			continue
		}
		lits := []lit{l.not(), sub.representative[l]}
		if cutShort {
			s.store(lits, sub.implies[l], 0)
			continue
		}
		if l.sign() > 0 {
			s.remove(l.variable())
			s.stats.Substituted++
		}
		s.removed.stash(l.not(), lits, sub.implies[l], false)
	}
}

// rewriteClauses puts representatives in place of the replaced literals.
func (s *Solver) rewriteClauses() {
	sub := &s.simp.substituter
	for i, c := range s.clauses {
		if s.refuted || s.pausing(i) {
			return
		}
		if s.is(c, garbage) || !slices.ContainsFunc(s.lits(c), sub.replaced) {
			continue
		}
		lits, hints, satisfied := s.buffer[:0], s.log.hints[:0], false
		for _, l := range s.lits(c) {
			if sub.replaced(l) {
				hints = append(hints, sub.implies[l])
				l = sub.representative[l]
			}
			satisfied = satisfied || s.marks[l.not()] != 0 || s.values[l] > 0
			if s.marks[l] == 0 {
				s.marks[l] = 1
				lits = append(lits, l)
			}
		}
		s.unmark(lits)
		s.buffer, s.log.hints = lits, append(hints, s.id(c))
		if satisfied {
			s.discard(c)
		} else {
			s.replace(c, lits, s.emit(lits))
		}
	}
}

package proof

// cake_lpr does not see that a hint is unit if its one open literal is
// repeated. So an LRAT proof starts by replacing each input clause that repeats
// a literal with a copy that does not, and later steps are redirected to the
// copy. Provers need not know.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// copyRepeating derives the copies. It runs before any other step.
func (w *Writer) copyRepeating(f *cnf.Formula) {
	var copies []ID
	var sorted []z.Lit
	for i := range f.Len() {
		if isShortAndDistinct(f.Clause(i)) {
			continue
		}
		sorted = append(sorted[:0], f.Clause(i)...)
		slices.Sort(sorted)
		if sorted = slices.Compact(sorted); len(sorted) == len(f.Clause(i)) || tautology(sorted) {
			continue
		}
		if copies == nil {
			copies = make([]ID, f.Len()+1)
		}
		id := ID(i + 1)
		copies[id] = w.Add(sorted, []ID{id})
		w.Delete(id)
	}
	w.drain()
	w.copies = copies
}

// isShortAndDistinct spares nearly all clauses a sort.
func isShortAndDistinct(c []z.Lit) bool {
	switch len(c) {
	case 2:
		return c[0] != c[1]
	case 3:
		return c[0] != c[1] && c[0] != c[2] && c[1] != c[2]
	case 4:
		return c[0] != c[1] && c[0] != c[2] && c[0] != c[3] && c[1] != c[2] && c[1] != c[3] && c[2] != c[3]
	}
	return false
}

// tautology reports whether a sorted clause has both signs of a variable.
func tautology(sorted []z.Lit) bool {
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1].Not() {
			return true
		}
	}
	return false
}

// redirect returns ids with copies in place of their originals. The result
// lasts until the next call.
func (c *Chunk) redirect(ids []ID) []ID {
	if c.copies == nil {
		return ids
	}
	c.redirected = c.redirected[:0]
	for _, id := range ids {
		if original := max(id, -id); original < ID(len(c.copies)) && c.copies[original] != 0 {
			id = id / original * c.copies[original]
		}
		c.redirected = append(c.redirected, id)
	}
	return c.redirected
}

package proof

import (
	"cmp"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// liveClauses remembers the literals of clauses, because DRAT deletes a clause
// by spelling it out. Its size stays within a constant factor of what is live.
type liveClauses struct {
	formula *cnf.Formula
	entries []entry // by rising id
	lits    []z.Lit
	dead    int // entries and literals that compact would free
}

type entry struct {
	id      ID
	start   int
	size    int32
	deleted bool
}

func (l *liveClauses) add(id ID, lits []z.Lit) {
	if l.dead > (len(l.entries)+len(l.lits))/2 {
		l.compact()
	}
	l.entries = append(l.entries, entry{id: id, start: len(l.lits), size: int32(len(lits))})
	l.lits = append(l.lits, lits...)
}

// remove forgets a clause and returns its literals, which last until the next add.
func (l *liveClauses) remove(id ID) ([]z.Lit, bool) {
	if id >= 1 && id <= ID(l.formula.Len()) {
		return l.formula.Clause(int(id - 1)), true
	}
	i, found := slices.BinarySearchFunc(l.entries, id, func(e entry, id ID) int { return cmp.Compare(e.id, id) })
	if !found || l.entries[i].deleted {
		return nil, false
	}
	e := &l.entries[i]
	e.deleted = true
	l.dead += 1 + int(e.size)
	return l.lits[e.start:][:e.size], true
}

func (l *liveClauses) compact() {
	entries, lits := l.entries[:0], l.lits[:0]
	for _, e := range l.entries {
		if !e.deleted {
			entries = append(entries, entry{id: e.id, start: len(lits), size: e.size})
			lits = append(lits, l.lits[e.start:][:e.size]...)
		}
	}
	l.entries, l.lits, l.dead = entries, lits, 0
}

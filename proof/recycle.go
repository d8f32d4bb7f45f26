package proof

// drat-trim never takes back a value that unit propagation has fixed, whatever is deleted.
// So a variable can serve again only if it was never fixed, and this file propagates as
// that checker does to find out.

import "github.com/go-air/gini/z"

// recycler names the extension variables of a whole proof.
type recycler struct {
	first, next z.Var
	names       []z.Var // by the prover's variable, or 0 while no live clause has it
	vars        []fileVariable
	free        []z.Var
	queue       []z.Lit
}

type fileVariable struct {
	owner   z.Var
	clauses int              // the live ones that hold it
	fixed   z.Lit            // its literal that is true, if any
	holders [2][]*heldClause // by sign; some are dead
}

func newRecycler(maxVar z.Var) *recycler {
	return &recycler{first: maxVar + 1, next: maxVar + 1, vars: make([]fileVariable, maxVar+1)}
}

// enter gives a new clause the variables of the file.
func (r *recycler) enter(c *heldClause) {
	for i, m := range c.lits {
		if m.Var() >= r.first {
			m = r.name(m.Var()).Pos() | m&1
			c.lits[i] = m
		}
		x := &r.vars[m.Var()]
		if x.clauses, x.holders[m&1] = x.clauses+1, append(x.holders[m&1], c); x.fixed != m.Not() {
			c.open++
		}
	}
	for r.visit(c); len(r.queue) > 0; {
		m := r.queue[len(r.queue)-1]
		r.queue = r.queue[:len(r.queue)-1]
		for _, holder := range r.vars[m.Var()].holders[m.Not()&1] {
			holder.open--
			r.visit(holder)
		}
	}
}

func (r *recycler) name(v z.Var) z.Var {
	if r.names = reaching(r.names, int(v)); r.names[v] != 0 {
		return r.names[v]
	}
	if n := len(r.free); n > 0 {
		r.names[v], r.free = r.free[n-1], r.free[:n-1]
	} else {
		r.names[v], r.next, r.vars = r.next, r.next+1, append(r.vars, fileVariable{})
	}
	r.vars[r.names[v]] = fileVariable{owner: v}
	return r.names[v]
}

// visit fixes the last literal of a clause that is not false.
func (r *recycler) visit(c *heldClause) {
	if c.open != 1 || c.dead {
		return
	}
	for _, m := range c.lits {
		if x := &r.vars[m.Var()]; x.fixed == 0 {
			x.fixed, r.queue = m, append(r.queue, m)
		}
	}
}

// leave frees the variables that only a deleted clause had.
func (r *recycler) leave(c *heldClause) {
	c.dead = true
	for _, m := range c.lits {
		x := &r.vars[m.Var()]
		if x.clauses--; x.clauses > 0 || m.Var() < r.first {
			continue
		}
		if r.names[x.owner] = 0; x.fixed == 0 {
			r.free = append(r.free, m.Var())
		}
	}
}

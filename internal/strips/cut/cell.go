package cut

// A pass pays for every cut that it stops at, so it reads a cell at a time: an
// adder, however its gates spell it, with the partial products that it alone reads.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
)

const (
	adderInputs = 3
	// cellInputs and cellGates bound a cell, whose cases a proof must list.
	cellInputs = 6
	cellGates  = 16
)

// Cell is a few gates that a pass reads in one step.
type Cell struct {
	// Wires are the variables of the Clauses, inputs before the gates that read them.
	Wires   []z.Var
	Clauses []lemma.Clause
	// Link, if not nil, says where the strip below has more to say about Wires.
	Link *Link

	rank      int // its place in a ladder
	in, gates []z.Var
	column    int32
	feeds     bool // it helps to make an operand
	adds      bool // it has a sum that reads no operand
}

// NewCell returns a cell of any clauses.
func NewCell(clauses []lemma.Clause) *Cell {
	return &Cell{Wires: variables(nil, clauses), Clauses: clauses}
}

// with returns the inputs that c would have if it had the given gates too.
func (c *Cell) with(in, gates []z.Var) (inputs []z.Var) {
	for _, v := range slices.Concat(c.in, in) {
		if !slices.Contains(inputs, v) && !slices.Contains(c.gates, v) && !slices.Contains(gates, v) {
			inputs = append(inputs, v)
		}
	}
	return inputs
}

// cells groups the gates among members. They come in depth-first order from roots.
func (m *Miter) cells(members map[z.Var]membership, roots []z.Var) []*Cell {
	var cells []*Cell
	touching := map[z.Var][]*Cell{} // by wire: the cells that make or read it
	placed := map[z.Var]bool{}
	var place func(v z.Var)
	place = func(v z.Var) {
		if placed[v] || members[v] < summing {
			return
		}
		placed[v] = true
		g := &Cell{gates: []z.Var{v}, feeds: members[v] == feeding}
		for _, in := range m.graph[v].In {
			place(in.Var())
			g.in = g.with([]z.Var{in.Var()}, nil)
			g.column = max(g.column, m.columns[in.Var()])
		}
		if slices.ContainsFunc(g.in, func(u z.Var) bool { return m.operand[u] }) {
			g.column = m.columns[v]
		} else {
			g.adds = m.graph.Parity(v.Pos()).Len > 0
		}
		c := m.hostOf(g, touching)
		if c == nil {
			c, cells = g, append(cells, g)
		} else {
			c.in, c.gates = c.with(g.in, g.gates), append(c.gates, v)
			c.adds, c.column = c.adds || g.adds, min(c.column, g.column)
		}
		for _, u := range append(slices.Clip(g.in), v) {
			if !slices.Contains(touching[u], c) {
				touching[u] = append(touching[u], c)
			}
		}
	}
	for _, root := range roots {
		place(root)
	}
	cells = absorb(cells, touching, roots)
	for _, c := range cells {
		for _, v := range c.gates {
			c.Clauses = append(c.Clauses, m.clauses[v]...)
		}
		c.Wires = variables(slices.Concat(c.in, c.gates), c.Clauses)
	}
	return cells
}

// hostOf returns the cell that the lone gate g is part of, or nil: one that has
// all its inputs, or else the start of an adder in its column.
func (m *Miter) hostOf(g *Cell, touching map[z.Var][]*Cell) (host *Cell) {
	isOperand := func(v z.Var) bool { return m.operand[v] }
	for _, v := range g.in {
		for _, c := range touching[v] {
			if len(c.gates) >= cellGates || c.feeds != g.feeds {
				continue
			}
			inputs := c.with(g.in, g.gates)
			plain := !slices.ContainsFunc(inputs, isOperand)
			if len(inputs) == len(c.in) && (plain || c.feeds || len(g.in) == len(c.in) && len(g.with(c.in, nil)) == len(g.in)) {
				return c
			}
			// Two XOR gates in a row make a full adder; a half adder that feeds
			// another cell's XOR3 does not.
			if plain && len(inputs) <= adderInputs && c.column == g.column && len(g.in) == 2 {
				host = c
			}
		}
	}
	return host
}

// absorb moves each cell that is no adder into its only reader, if that has room.
func absorb(cells []*Cell, touching map[z.Var][]*Cell, roots []z.Var) []*Cell {
	return slices.DeleteFunc(cells, func(c *Cell) bool {
		var reader *Cell
		for _, v := range c.gates {
			for _, other := range touching[v] {
				if other != c && reader != nil && other != reader {
					return false
				} else if other != c {
					reader = other
				}
			}
			if c.adds || slices.Contains(roots, v) {
				return false
			}
		}
		if reader == nil || reader.feeds != c.feeds {
			return false
		}
		inputs := reader.with(c.in, c.gates)
		if len(inputs) > cellInputs || len(reader.gates)+len(c.gates) > cellGates {
			return false
		}
		reader.in, reader.gates = inputs, slices.Concat(c.gates, reader.gates)
		for _, v := range slices.Concat(c.in, c.gates) {
			touching[v][slices.Index(touching[v], c)] = reader
		}
		return true
	})
}

// variables appends to vars those of the clauses that it lacks.
func variables(vars []z.Var, clauses []lemma.Clause) []z.Var {
	for _, c := range clauses {
		for _, m := range c.Lits {
			if !slices.Contains(vars, m.Var()) {
				vars = append(vars, m.Var())
			}
		}
	}
	return vars
}

package cut

import (
	"context"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/gates/wiring"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
)

// Miter is the gates that feed a formula's output bits, ready to be cut into
// strips.
type Miter struct {
	// Pairs are the output bits, lowest first, in terms of the gates that remain.
	Pairs []circuit.Pair
	// Lemmas tie each gate that Simplify removed to the one that stands for it.
	Lemmas []lemma.Clause

	formula *cnf.Formula
	circuit *circuit.Circuit
	graph   wiring.Index
	clauses [][]lemma.Clause // by variable: those of its gate
	agree   [][]lemma.Clause // by output bit

	columns []int32
	sides   []wiring.Sides
	// operand marks the factors of a tableau, which are read two or more columns
	// above their own.
	operand []bool
}

// New returns the miter of f, whose circuit is c, with its clauses as they are.
func New(f *cnf.Formula, c *circuit.Circuit) *Miter {
	m := &Miter{
		Pairs:   append([]circuit.Pair(nil), c.Pairs...),
		formula: f,
		circuit: c,
		graph:   wiring.New(c),
		clauses: make([][]lemma.Clause, c.MaxVar+1),
		agree:   make([][]lemma.Clause, len(c.Pairs)),
	}
	m.label()
	for v, g := range m.graph {
		if g != nil && m.columns[v] != wiring.NoColumn {
			m.clauses[v] = make([]lemma.Clause, len(g.Clauses))
			for j, i := range g.Clauses {
				m.clauses[v][j] = lemma.Clause{Lits: f.Clause(int(i)), ID: proof.ID(i) + 1}
			}
		}
	}
	return m
}

// Simplify merges equal gates, such as the partial products of x*y and y*x, and
// restates lookahead carries as ripple carries. It derives the new clauses in w,
// unless that is nil, and returns the number of conflicts that this took. If ctx
// ends first, the miter is only partly simplified.
func (m *Miter) Simplify(ctx context.Context, w *proof.Writer) (conflicts int64) {
	m.merge(ctx, w)
	m.label()
	conflicts = m.restate(ctx, w, func(v z.Var, ripple, _ []lemma.Clause) { m.clauses[v] = ripple })
	m.label()
	return conflicts
}

// Agree gives the strips of higher bits clauses that make both sides of the
// given bit equal.
func (m *Miter) Agree(bit int, clauses []lemma.Clause) { m.agree[bit] = clauses }

// Goals returns the two clauses which say that an output bit agrees.
func (m *Miter) Goals(bit int) []lemma.Clause { return goals(m.Pairs[bit].Left, m.Pairs[bit].Right) }

// Inputs returns the number of inputs that the output bits up to the given one read.
func (m *Miter) Inputs(bit int) (n int) {
	for _, v := range m.circuit.Inputs {
		if int(m.columns[v]) <= bit {
			n++
		}
	}
	return n
}

func (m *Miter) label() {
	m.columns, m.sides = m.graph.Columns(m.Pairs), m.graph.Sides(m.Pairs)
	m.operand = make([]bool, len(m.graph))
	// A product reads two wires from far below. A gate that reads just one may be
	// a carry: adding the constant 1 to a bit passes it up a column as it is.
	const (
		readFarAbove = 1 << iota
		product      // it is or depends on one
	)
	marks := make([]uint8, len(m.graph))
	var far []z.Var
	for v, column := range m.columns {
		far = far[:0]
		for _, in := range m.graph.Inputs(z.Var(v)) {
			if column != wiring.NoColumn && column-m.columns[in.Var()] >= 2 {
				far = append(far, in.Var())
			}
		}
		for _, u := range far {
			marks[u] |= readFarAbove
			if len(far) > 1 {
				m.operand[u], marks[v] = true, marks[v]|product
			}
		}
	}
	for i := range m.circuit.Gates {
		v := m.circuit.Gates[i].Out.Var()
		for _, in := range m.graph.Inputs(v) {
			marks[v] |= marks[in.Var()] & product
		}
	}
	for v, mark := range marks {
		m.operand[v] = m.operand[v] || mark == readFarAbove
	}
}

package cut

import (
	"context"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/wiring"
	"github.com/mulsat/mulsat/proof"
)

// Miter is the gates that feed a formula's output bits, ready to be cut into
// strips.
type Miter struct {
	// Pairs are the output bits, lowest first, in terms of the gates that remain.
	Pairs []circuit.Pair
	// Lemmas tie each gate that Simplify removed to the one that stands for it.
	Lemmas []heuristics.Lemma

	circuit *circuit.Circuit
	graph   wiring.Graph
	clauses [][]heuristics.Lemma // by variable: those of its gate
	agree   [][]heuristics.Lemma // by output bit

	columns []int32
	sides   []wiring.Sides
	// operand marks the wires that are read two or more columns above their own.
	// Sums and carries never are, so these are the factors of a tableau.
	operand []bool
}

// New returns the miter of f, whose circuit is c, with its clauses as they are.
func New(f *cnf.Formula, c *circuit.Circuit) *Miter {
	m := &Miter{
		Pairs:   append([]circuit.Pair(nil), c.Pairs...),
		circuit: c,
		graph:   wiring.New(c),
		clauses: make([][]heuristics.Lemma, c.MaxVar+1),
		agree:   make([][]heuristics.Lemma, len(c.Pairs)),
	}
	m.label()
	for v, g := range m.graph {
		if g != nil && m.columns[v] != wiring.NoColumn {
			m.clauses[v] = make([]heuristics.Lemma, len(g.Clauses))
			for j, i := range g.Clauses {
				m.clauses[v][j] = heuristics.Lemma{Lits: f.Clause(int(i)), ID: proof.ID(i) + 1}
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
	conflicts = m.restate(ctx, w, func(v z.Var, ripple, _ []heuristics.Lemma) { m.clauses[v] = ripple })
	m.label()
	return conflicts
}

// Agree gives the strips of higher bits clauses that make both sides of the
// given bit equal.
func (m *Miter) Agree(bit int, clauses []heuristics.Lemma) { m.agree[bit] = clauses }

func (m *Miter) label() {
	m.columns, m.sides = m.graph.Columns(m.Pairs), m.graph.Sides(m.Pairs)
	m.operand = make([]bool, len(m.graph))
	for v, column := range m.columns {
		for _, in := range m.graph.Inputs(z.Var(v)) {
			if column != wiring.NoColumn && column-m.columns[in.Var()] >= 2 {
				m.operand[in.Var()] = true
			}
		}
	}
}

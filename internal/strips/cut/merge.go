package cut

// Gates with one function of the same wires are merged, as in the loop of package count.
// A strip is a set of clauses, so those of later gates are restated over the wires that
// remain.

import (
	"cmp"
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/wiring"
	"github.com/mulsat/mulsat/internal/merge"
	"github.com/mulsat/mulsat/proof"
)

func (m *Miter) merge(ctx context.Context, w *proof.Writer) {
	g := gates.NewLiteral(ctx, m.formula, m.circuit)
	if g == nil {
		return
	}
	base := facts.New(m.formula, m.circuit, w)
	merge.Twins(ctx, base, m.usable(g.Twins))
	var outputs []z.Lit
	for k := range m.Pairs {
		p := &m.Pairs[k]
		p.Left, p.Right = base.Rep(p.Left), base.Rep(p.Right)
		outputs = append(outputs, p.Left, p.Right)
	}
	_, merged := base.Circuit(outputs...)
	m.graph, m.Lemmas = wiring.New(merged), base.Lemmas()
	for v, gate := range m.graph {
		if gate != nil && m.columns[v] != wiring.NoColumn {
			m.clauses[v] = base.Clauses(z.Var(v))
		}
	}
}

// usable returns the twins that feed output bits, and read the same wires or just copy
// one. Other merges break up the rows, and a cut has no place for a constant.
func (m *Miter) usable(twins []gates.Twin) (usable []gates.Twin) {
	into := map[z.Var]z.Var{}
	reads := func(v z.Var) (wires []z.Var) {
		for _, in := range m.graph.Inputs(v) {
			wires = append(wires, cmp.Or(into[in.Var()], in.Var()))
		}
		slices.Sort(wires)
		return slices.Compact(wires)
	}
	for _, t := range twins {
		v, wires := t.Equals.Var(), reads(t.Gate)
		isSame := slices.Equal(wires, reads(v)) || slices.Equal(wires, []z.Var{v})
		if isSame && max(m.columns[t.Gate], m.columns[v]) != wiring.NoColumn {
			usable, into[t.Gate] = append(usable, t), v
		}
	}
	return usable
}

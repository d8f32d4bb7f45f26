package extract

// A gate's column is the lowest output bit that it reaches, which needs the
// output bits in order. This file takes that order from the notes or from
// columns_pairs.go, and labels the gates.

import (
	"cmp"
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/gates/wiring"
)

// Columns gives c, the circuit of f, its Pairs and Notes, and gates for the
// constants that it compares. It keeps the notes of f if they fit the wiring, and
// otherwise works from the wiring alone. It leaves c as it is if f is no miter, or
// if ctx is cancelled.
func Columns(ctx context.Context, f *cnf.Formula, c *circuit.Circuit) {
	d := withConstants(f, c)
	graph := wiring.New(d)
	pairs := findPairs(ctx, f, d, graph)
	if len(pairs) == 0 {
		return
	}
	if noted := notedOrder(f, graph, pairs); noted != nil {
		orient(graph, noted, f.Note(noted[len(noted)-1].Left.Var()).Side == cnf.Right)
		d.Pairs, d.Notes = noted, make([]cnf.Note, c.MaxVar+1)
		copy(d.Notes, f.Notes)
	} else if sortPairs(ctx, d, graph, pairs) {
		orient(graph, pairs, false)
		d.Pairs, d.Notes = pairs, label(d, graph, pairs)
	} else {
		return
	}
	*c = *d
}

// notedOrder returns the pairs in the order of their notes, or nil unless that
// order puts most sums in the columns that their own notes name.
func notedOrder(f *cnf.Formula, graph wiring.Index, pairs []circuit.Pair) []circuit.Pair {
	column := func(p circuit.Pair) int32 { return f.Note(p.Differ.Var()).Column }
	pairs = slices.Clone(pairs)
	slices.SortFunc(pairs, func(a, b circuit.Pair) int { return cmp.Compare(column(a), column(b)) })
	for k, p := range pairs {
		if f.Note(p.Differ.Var()).Role != cnf.Differ || column(p) < 0 || int(column(p)) >= len(graph) ||
			k > 0 && column(p) == column(pairs[k-1]) {
			return nil
		}
	}
	fit, sums := 0, 0
	for v, k := range graph.Columns(pairs) {
		note := f.Note(z.Var(v))
		if note.Column < 0 || note.Row < 0 || int(max(note.Column, note.Row)) >= len(graph) {
			return nil
		}
		if note.Role == cnf.Sum && k != wiring.NoColumn {
			sums++
			if note.Column == column(pairs[k]) {
				fit++
			}
		}
	}
	if 10*fit < 9*sums || sums == 0 {
		return nil
	}
	return pairs
}

// orient swaps literals so that each side of every pair belongs to one circuit:
// a literal goes to the side whose higher bits share more gates with it. flip
// swaps the highest pair first.
func orient(graph wiring.Index, pairs []circuit.Pair, flip bool) {
	sides := make([]wiring.Sides, len(graph))
	seen := make([]int32, len(graph))
	stamp := int32(0)
	leftness := func(m z.Lit) (score int) {
		stamp++
		graph.Walk(m.Var(), func(v z.Var) bool {
			if seen[v] == stamp {
				return false
			}
			seen[v] = stamp
			switch sides[v] {
			case wiring.Left:
				score++
			case wiring.Right:
				score--
			}
			return sides[v] == 0
		})
		return score
	}
	for k := len(pairs) - 1; k >= 0; k-- {
		p := &pairs[k]
		if flip || leftness(p.Left) < leftness(p.Right) {
			p.Left, p.Right, flip = p.Right, p.Left, false
		}
		graph.Mark(sides, p.Left.Var(), wiring.Left)
		graph.Mark(sides, p.Right.Var(), wiring.Right)
	}
}

// label writes notes from the wiring. A sum is one row below the lowest sum that
// it reads, and no higher than any carry that it reads.
func label(c *circuit.Circuit, graph wiring.Index, pairs []circuit.Pair) []cnf.Note {
	columns, sides := graph.Columns(pairs), graph.Sides(pairs)
	notes := make([]cnf.Note, len(graph))
	for _, v := range c.Inputs {
		if columns[v] != wiring.NoColumn {
			notes[v] = cnf.Note{Role: cnf.Input, Column: columns[v]}
		}
	}
	for i := range c.Gates {
		g := &c.Gates[i]
		v := g.Out.Var()
		if columns[v] == wiring.NoColumn {
			continue
		}
		note := cnf.Note{Role: roleOf(graph, g, columns), Column: columns[v]}
		if sides[v] != wiring.Both {
			note.Side = cnf.Left
			if sides[v] == wiring.Right {
				note.Side = cnf.Right
			}
		}
		for _, m := range g.In {
			in := notes[m.Var()]
			if in.Role != cnf.Carry && in.Role != cnf.Logic && (note.Role == cnf.Sum || note.Role == cnf.Carry) {
				in.Row++
			}
			note.Row = max(note.Row, in.Row)
		}
		notes[v] = note
	}
	for k, p := range pairs {
		if p.Differ != z.LitNull {
			notes[p.Differ.Var()] = cnf.Note{Role: cnf.Differ, Column: int32(k)}
		}
	}
	labelWords(c, graph, notes)
	return notes
}

func roleOf(graph wiring.Index, g *circuit.Gate, columns []int32) cnf.Role {
	fromInputs, fromBelow := true, true
	for _, m := range g.In {
		fromInputs = fromInputs && graph[m.Var()] == nil
		fromBelow = fromBelow && columns[m.Var()] == columns[g.Out.Var()]-1
	}
	switch {
	case graph.Parity(g.Out).Len > 0:
		return cnf.Sum
	case fromInputs && g.Kind == circuit.And && len(g.In) == 2:
		return cnf.Tableau
	case fromBelow && len(g.In) > 1:
		return cnf.Carry
	default:
		return cnf.Logic
	}
}

// labelWords tells two operands apart, since a partial product reads a bit of
// each, and gives a partial product the row of its bit of the second.
func labelWords(c *circuit.Circuit, graph wiring.Index, notes []cnf.Note) {
	partners := map[z.Var][]z.Var{}
	for v, note := range notes {
		if note.Role == cnf.Tableau {
			a, b := graph[v].In[0].Var(), graph[v].In[1].Var()
			partners[a], partners[b] = append(partners[a], b), append(partners[b], a)
		}
	}
	placed := make([]bool, len(notes))
	for _, first := range c.Inputs {
		placed[first] = true
		for queue := []z.Var{first}; len(queue) > 0; queue = queue[1:] {
			for _, v := range partners[queue[0]] {
				if !placed[v] {
					placed[v], notes[v].Row = true, 1-notes[queue[0]].Row
					queue = append(queue, v)
				}
			}
		}
	}
	for v := range notes {
		if notes[v].Role == cnf.Tableau {
			a, b := notes[graph[v].In[0].Var()], notes[graph[v].In[1].Var()]
			if notes[v].Row = a.Column; b.Row > a.Row {
				notes[v].Row = b.Column
			}
		}
	}
}

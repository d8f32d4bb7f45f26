package gates

// This file enumerates the ways to write each node as a function of up to three
// others. Hashing these cuts merges nodes that differ only locally, and lets
// a guesser look up the carry that goes with a sum.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
)

// maxCuts is enough to keep the three inputs of any full adder of AND gates.
const maxCuts = 12

// Cut is a function of two or three leaves; a missing third is 0.
type Cut struct {
	Leaves [3]z.Var
	Table  uint32 // eight rows
}

// Size returns the number of leaves.
func (c Cut) Size() int {
	if c.Leaves[2] == 0 {
		return 2
	}
	return 3
}

// Function returns c as a function.
func (c Cut) Function() Function {
	f := Function{Table: truth.Fill(uint64(c.Table), 3), N: uint8(c.Size())}
	copy(f.In[:], c.Leaves[:])
	return f
}

// IsParity reports whether c is the exclusive or of its leaves, or its negation.
func (c Cut) IsParity() bool {
	odd := uint32(truth.Parity(c.Size()) & 0xff)
	return c.Table == odd || c.Table == odd^0xff
}

// Choices returns the two leaves that the third selects between, if c is a
// multiplexer.
func (c Cut) Choices() (first, second z.Var, ok bool) {
	t := truth.Fill(uint64(c.Table), 3)
	for j := 0; j < 3 && c.Size() == 3; j++ {
		a, b := (j+1)%3, (j+2)%3
		low, high := truth.Cofactor(t, j, false), truth.Cofactor(t, j, true)
		if truth.Depends(low, a) != truth.Depends(low, b) && truth.Depends(high, a) != truth.Depends(high, b) {
			return c.Leaves[a], c.Leaves[b], true
		}
	}
	return 0, 0, false
}

// CutsOf returns the cuts of v.
func (g *Graph) CutsOf(v z.Var) []Cut {
	x := &g.nodes[v]
	return g.cutPool[x.cutFrom:][:x.cuts]
}

// Lookup returns the literal that has the cut c.
func (g *Graph) Lookup(c Cut) (z.Lit, bool) {
	key, negated := c.key()
	m, ok := g.byCut.get(key)
	return m ^ negated, ok
}

// insert finds an earlier literal that equals v as a function of some leaves,
// or else makes v's cuts known. If shallow, it merges v only with a gate over the
// same inputs.
func (g *Graph) insert(v z.Var, shallow bool) (twin z.Lit, leaves Function, found bool) {
	x := &g.nodes[v]
	e := enumeration{graph: g, root: &x.Function, from: len(g.cutPool), shallow: shallow}
	if x.N > 3 {
		key, negated := x.Function, z.Lit(x.Table&1)
		key.Table = truth.Negate(key.Table, negated == 1)
		if m, ok := g.byFunction[key]; ok {
			return m ^ negated, x.Function, true
		}
		if e.extend(0, Function{}); !e.found {
			g.byFunction[key] = v.Pos() ^ negated
		}
	} else {
		e.extend(0, Function{})
	}
	if e.found {
		g.cutPool = g.cutPool[:e.from]
		return e.twin, e.leaves, true
	}
	x.cutFrom, x.cuts = int32(e.from), uint8(len(g.cutPool)-e.from)
	for _, c := range g.CutsOf(v) {
		key, negated := c.key()
		g.byCut.put(key, v.Pos()^negated, !shallow && !g.literal || g.literal && x.N <= 3 && c.Leaves == [3]z.Var(x.In[:3]))
	}
	return 0, Function{}, false
}

// enumeration picks, for each input of root, the input itself or one of its cuts.
type enumeration struct {
	graph   *Graph
	root    *Function
	from    int
	shallow bool
	chosen  [truth.MaxVars]Cut

	found  bool
	twin   z.Lit
	leaves Function
}

func (e *enumeration) extend(i int, leaves Function) {
	if e.found {
		return
	}
	if i == int(e.root.N) {
		e.finish(leaves)
		return
	}
	v := e.root.In[i]
	e.try(i, leaves, Cut{[3]z.Var{v}, uint32(truth.Var(0) & 0xff)})
	for _, c := range e.graph.CutsOf(v) {
		e.try(i, leaves, c)
	}
}

func (e *enumeration) try(i int, leaves Function, c Cut) {
	for _, u := range c.Leaves {
		if u == 0 || u == leaves.In[0] || u == leaves.In[1] || u == leaves.In[2] {
			continue
		}
		if leaves.N == 3 {
			return
		}
		leaves.include(u)
	}
	e.chosen[i] = c
	e.extend(i+1, leaves)
}

func (e *enumeration) finish(f Function) {
	var words [truth.MaxVars]uint64
	for i, c := range e.chosen[:e.root.N] {
		var in [3]uint64
		size := 0
		for ; size < 3 && c.Leaves[size] != 0; size++ {
			in[size] = truth.Var(slices.Index(f.Inputs(), c.Leaves[size]))
		}
		if words[i] = in[0]; size > 1 {
			words[i] = truth.Compose(uint64(c.Table), in[:size])
		}
	}
	e.leaves = f
	f.Table = truth.Compose(e.root.Table, words[:e.root.N])
	f.shrink()
	mergeable := !e.shallow || e.leaves.In == e.root.In
	switch {
	case f.N < 2 && !mergeable:
	case f.N == 0:
		e.twin, e.found = lemma.False^z.Lit(f.Table&1), true
	case f.N == 1:
		e.twin, e.found = f.In[0].Pos()^z.Lit(f.Table&1), true
	default:
		c := Cut{[3]z.Var(f.In[:3]), uint32(f.Table & 0xff)}
		mine := e.graph.cutPool[e.from:]
		if slices.Contains(mine, c) {
			return
		}
		if mergeable {
			e.twin, e.found = e.graph.Lookup(c)
			e.found = e.found && (!e.graph.literal || f.In == e.root.In && e.graph.nodes[e.twin.Var()].In == f.In)
		}
		if !e.found && len(mine) < maxCuts {
			e.graph.cutPool = append(e.graph.cutPool, c)
		}
	}
}

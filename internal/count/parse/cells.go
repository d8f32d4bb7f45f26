package parse

// This file writes an entry of a tableau as a function of the operands' bits. Those
// may be computed by any logic, so it has to tell them from the wires that recode
// them, as Booth's do. A recoder reads a bit that the entry reads too.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// maxCellGates is several times what a Booth cell of AND gates has.
const maxCellGates = 40

type cells struct {
	net     *adders.Net
	recodes map[z.Var]bool
	known   map[z.Var]gates.Function
}

func newCells(net *adders.Net) *cells {
	c := &cells{net: net, recodes: map[z.Var]bool{}, known: map[z.Var]gates.Function{}}
	votes := map[z.Var]int{}
	for _, v := range net.Order {
		if f := c.gate(v); net.Carries(v)+net.Adders(v) == 0 && (f.N == 2 || !net.IsParity(v)) {
			if leaves := c.widen(f.Inputs()); len(leaves) >= 4 && slices.ContainsFunc(leaves, c.isBroadcast) {
				for _, u := range c.recoders(leaves) {
					votes[u]++
				}
			}
		}
	}
	for u, count := range votes {
		c.recodes[u] = 2*count >= int(net.Node(u).Fanout)
	}
	return c
}

func isParity(f *gates.Function) bool {
	return f.N > 1 && (f.Table == truth.Parity(int(f.N)) || f.Table == ^truth.Parity(int(f.N)))
}

// gate returns the function of v. It passes over the AND gates that spell a parity or
// a carry.
func (c *cells) gate(v z.Var) gates.Function {
	if x := c.net.Node(v); x.Kind != gates.Wide {
		if base := c.net.Base(v); x.N == 2 && !isParity(&x.Function) && (isParity(&base) || base.N == 3 && c.net.Carries(v) > 0) {
			return base
		}
		return x.Function
	}
	leaves, table := c.net.Expand(v)
	f := gates.Function{Table: table, N: uint8(len(leaves))}
	copy(f.In[:], leaves)
	return f
}

func (c *cells) isBroadcast(v z.Var) bool { return c.net.Node(v).Fanout >= tuning.BroadcastFanout }

// isInside reports whether v is part of the cells that read it.
func (c *cells) isInside(v z.Var) bool {
	switch x := c.net.Node(v); {
	case x.Kind != gates.Small:
		return false
	case c.recodes[v]:
		return true
	case c.isBroadcast(v) || c.net.IsParity(v):
		return false
	default:
		return c.net.Carries(v) == 0 || x.N == 2 && slices.ContainsFunc(x.Inputs(), c.isBroadcast)
	}
}

// isCell reports whether v reads a bit of an operand, and logic of its own.
func (c *cells) isCell(v z.Var) bool {
	f := c.gate(v)
	return slices.ContainsFunc(f.Inputs(), c.isBroadcast) && slices.ContainsFunc(f.Inputs(), c.isInside) && f.N == 2
}

// widen replaces the wires that are inside by what they read. It returns nil if that
// goes too far.
func (c *cells) widen(wires []z.Var) (leaves []z.Var) {
	seen := slices.Clone(wires)
	for i := 0; i < len(seen); i++ {
		if !c.isInside(seen[i]) {
			leaves = append(leaves, seen[i])
			continue
		}
		f := c.gate(seen[i])
		for _, u := range f.Inputs() {
			if !slices.Contains(seen, u) {
				seen = append(seen, u)
			}
		}
		if len(seen) > maxCellGates {
			return nil
		}
	}
	return leaves
}

// recoders returns the leaves of a cell that tell little more than the others do.
func (c *cells) recoders(leaves []z.Var) (found []z.Var) {
	for i := 0; i < len(leaves); i++ {
		v := leaves[i]
		if c.net.Node(v).Kind != gates.Small || c.net.IsParity(v) && c.net.Node(v).N > 2 {
			continue
		}
		f := c.gate(v)
		below := c.widen(f.Inputs())
		fresh := slices.DeleteFunc(slices.Clone(below), func(u z.Var) bool { return slices.Contains(leaves, u) })
		isPaired := len(leaves) == 4 && len(found) == 0 && slices.ContainsFunc(leaves, func(u z.Var) bool { return u != v && c.net.Node(u).In == f.In })
		if len(below) > 0 && len(below) <= 3 && (len(fresh) == 0 || isPaired || len(fresh) < len(below) && c.net.Carries(v) == 0 && c.net.Adders(v) == 0) {
			leaves, found, i = append(slices.Delete(slices.Clone(leaves), i, i+1), fresh...), append(found, v), -1
		}
	}
	return found
}

// of returns v as a function of the nearest wires that are not inside it.
func (c *cells) of(v z.Var) gates.Function {
	f, ok := c.known[v]
	if ok {
		return f
	}
	f = c.gate(v)
	if leaves := c.widen(f.Inputs()); leaves != nil && len(leaves) <= truth.MaxVars {
		tables, lits := map[z.Var]uint64{}, make([]z.Lit, len(leaves))
		for j, u := range leaves {
			tables[u], lits[j] = truth.Var(j), u.Pos()
		}
		f = c.net.Normalize(c.table(v, tables), lits)
	}
	c.known[v] = f
	return f
}

func (c *cells) table(v z.Var, tables map[z.Var]uint64) uint64 {
	if _, ok := tables[v]; !ok {
		f := c.gate(v)
		var words [truth.MaxVars]uint64
		for j, u := range f.Inputs() {
			words[j] = c.table(u, tables)
		}
		tables[v] = truth.Compose(f.Table, words[:f.N])
	}
	return tables[v]
}

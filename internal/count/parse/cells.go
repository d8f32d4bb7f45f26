package parse

// This file writes an entry of a tableau as a function of the operands' bits. Those
// may be computed by any logic, so it has to tell them from the wires that recode
// them, as Booth's do. A recoder reads the bit that negates the entry.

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

// maxDigitBits is the bits that one digit of radix four is made of.
const maxDigitBits = 3

type cells struct {
	net     *adders.Net
	recodes map[z.Var]bool
	// voted has the recoders of each cell. One may also be a bit of another product's
	// operand, and then it recodes for these cells alone.
	voted map[z.Var][]z.Var
	known map[z.Var]gates.Function
}

func newCells(net *adders.Net) *cells {
	c := &cells{net: net, recodes: map[z.Var]bool{}, voted: map[z.Var][]z.Var{}, known: map[z.Var]gates.Function{}}
	votes, paired := map[z.Var]int{}, map[z.Var]int{}
	for _, v := range net.Order {
		if f := c.gate(v); net.Carries(v)+net.Adders(v) == 0 && (f.N == 2 || !net.IsParity(v)) {
			recoders, isPaired := c.recoders(v, c.widen(f.Inputs()))
			if len(recoders) > 0 {
				c.voted[v] = recoders
			}
			for _, u := range recoders {
				if votes[u]++; isPaired {
					paired[u]++
				}
			}
		}
	}
	for u, count := range votes {
		// The top two bits of a sum are paired too, but only in half of their cells.
		c.recodes[u] = 6*count-2*paired[u] >= 3*int(net.Node(u).Fanout)
	}
	for v, recoders := range c.voted {
		c.voted[v] = slices.DeleteFunc(recoders, func(u z.Var) bool { return c.recodes[u] || votes[u] < tuning.BroadcastFanout })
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

// addersAt returns the adders of v. Where bits are correlated, a gate can be the output
// of an adder further down by chance, and those are left out.
func (c *cells) addersAt(v z.Var) []adders.Adder {
	return slices.DeleteFunc(c.net.AddersAt(v), func(a adders.Adder) bool {
		reads := func(m z.Lit) bool {
			isOther := func(u z.Var) bool { return !slices.Contains(a.In[:], u.Pos()) && !slices.Contains(a.In[:], u.Neg()) }
			f := c.gate(m.Var())
			return !slices.ContainsFunc(f.Inputs(), isOther) || !slices.ContainsFunc(c.net.Node(m.Var()).Inputs(), isOther)
		}
		isStaged := a.IsFull() && c.net.Node(a.Sum.Var()).N == 2 && !isParity(&c.net.Node(a.Carry.Var()).Function)
		return !isStaged && (!reads(a.Sum) || !reads(a.Carry))
	})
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
		return c.net.Carries(v) == 0 || x.N == 2 && c.isBroadcast(x.In[0]) && c.isBroadcast(x.In[1])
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

// recoders returns the leaves of the cell v that share a bit with the one that negates
// it. A cell that nothing negates may have two that read the same bits.
func (c *cells) recoders(v z.Var, leaves []z.Var) (found []z.Var, isPaired bool) {
	if len(leaves) < 3 || len(leaves) > truth.MaxVars || !slices.ContainsFunc(leaves, c.isBroadcast) {
		return nil, false
	}
	table := c.table(v, tablesOf(leaves))
	var digit []z.Var
	for j, u := range leaves {
		if truth.Cofactor(table, j, false) == ^truth.Cofactor(table, j, true) {
			digit = append(digit, u)
		}
	}
	isPaired = len(digit) == 0 && len(leaves) == 4
	for range 2 {
		for _, u := range leaves {
			if c.net.Node(u).Kind != gates.Small || slices.Contains(digit, u) || slices.Contains(found, u) {
				continue
			}
			f := c.gate(u)
			below := c.widen(f.Inputs())
			fresh := slices.DeleteFunc(slices.Clone(below), func(w z.Var) bool { return slices.Contains(digit, w) })
			isIdle := len(below) > 0 && !slices.ContainsFunc(below, func(w z.Var) bool { return !slices.Contains(leaves, w) })
			isTwin := func(w z.Var) bool { return w != u && f.N == 2 && c.net.Node(w).In == f.In }
			if len(digit)+len(fresh) <= maxDigitBits && len(fresh) < len(below) || isIdle || isPaired && slices.ContainsFunc(leaves, isTwin) {
				digit, found = append(digit, fresh...), append(found, u)
			}
		}
	}
	return found, isPaired
}

func tablesOf(leaves []z.Var) map[z.Var]uint64 {
	tables := map[z.Var]uint64{}
	for j, u := range leaves {
		tables[u] = truth.Var(j)
	}
	return tables
}

// of returns v as a function of the nearest wires that are not inside it.
func (c *cells) of(v z.Var) gates.Function {
	f, ok := c.known[v]
	if ok {
		return f
	}
	f = c.gate(v)
	for _, u := range c.voted[v] {
		c.recodes[u] = true
		defer delete(c.recodes, u)
	}
	if leaves := c.widen(f.Inputs()); leaves != nil && len(leaves) <= truth.MaxVars {
		lits := make([]z.Lit, len(leaves))
		for j, u := range leaves {
			lits[j] = u.Pos()
		}
		f = c.net.Normalize(c.table(v, tablesOf(leaves)), lits)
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

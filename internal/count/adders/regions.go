package adders

// This file offers small regions of the circuit with their exact truth tables.
// Package rewrite looks among them for counters that are not made of full
// adders, such as 4:2 compressors and 7:3 counters.

import (
	"iter"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

const (
	// MaxRegionLeaves admits a 7:3 counter.
	MaxRegionLeaves = 8
	// A cut may pass through maxCutLeaves on its way down to a region.
	maxCutLeaves = 11
	// maxRegions and maxRegionNodes bound the search from one node.
	maxRegions, maxRegionNodes = 160, 128
	// maxDescent is enough steps to get through a 7:3 counter.
	maxDescent = 32
	// maxRegionFanout keeps operand bits from drawing in a whole row.
	maxRegionFanout = 24
)

// Table is a truth table over the leaves of a region.
type Table [1 << MaxRegionLeaves / 64]uint64

// Row returns the value, 0 or 1, when leaf j is bit j of row.
func (t *Table) Row(row int) int { return int(t[row/64] >> (row % 64) & 1) }

// Region is a set of leaves and the nodes that are functions of them.
type Region struct {
	Leaves []z.Var
	// Inner is in topological order.
	Inner []z.Var
}

// Regions yields regions that hold v, those with fewer leaves first.
func (n *Net) Regions(v z.Var) iter.Seq[Region] {
	return func(yield func(Region) bool) {
		if n.Node(v).Kind != gates.Small || n.IsVirtual(v) {
			return
		}
		var open [maxCutLeaves + 1][][]z.Var // by size
		seen := map[[maxCutLeaves]z.Var]bool{}
		push := func(leaves []z.Var) {
			var key [maxCutLeaves]z.Var
			if copy(key[:], leaves); len(leaves) <= maxCutLeaves && !seen[key] {
				seen[key], open[len(leaves)] = true, append(open[len(leaves)], leaves)
			}
		}
		push(n.deepen([]z.Var{v}, 0))
		for range maxRegions {
			size := slices.IndexFunc(open[:], func(cuts [][]z.Var) bool { return len(cuts) > 0 })
			if size < 0 {
				return
			}
			leaves := open[size][0]
			if open[size] = open[size][1:]; size <= MaxRegionLeaves && !yield(n.enclose(leaves)) {
				return
			}
			for i, u := range leaves {
				if n.isInside(u) {
					push(n.deepen(leaves, i))
				}
			}
		}
		n.descend(v, yield)
	}
}

// descend yields the regions that it gets by replacing the deepest leaf, again and again.
// That reaches the inputs of a large counter, which has too many small cuts on the way.
func (n *Net) descend(v z.Var, yield func(Region) bool) {
	leaves := []z.Var{v}
	for range maxDescent {
		at := -1
		for i, u := range leaves {
			if n.isInside(u) && (at < 0 || n.Depth(u) > n.Depth(leaves[at])) {
				at = i
			}
		}
		if at < 0 || len(leaves) > maxCutLeaves {
			return
		}
		if leaves = n.deepen(leaves, at); len(leaves) <= MaxRegionLeaves && !yield(n.enclose(leaves)) {
			return
		}
	}
}

// isInside reports whether v could be a gate inside a counter.
func (n *Net) isInside(v z.Var) bool {
	return n.Node(v).Kind == gates.Small && !n.is(v, fullSum) && (!n.is(v, fullCarry) || n.IsSum(v)) && !n.IsProduct(v) && !n.IsOperand(v)
}

// gateOf returns v as a function of its inputs, taking an XOR as one gate.
func (n *Net) gateOf(v z.Var) gates.Function {
	for _, c := range n.CutsOf(v) {
		if c.Size() == 2 && c.IsParity() {
			return c.Function()
		}
	}
	return n.Node(v).Function
}

// deepen replaces a leaf by its inputs, and then each leaf that brings at most
// one new one.
func (n *Net) deepen(leaves []z.Var, at int) []z.Var {
	leaves = slices.Clone(leaves)
	for at >= 0 && len(leaves) <= maxCutLeaves {
		f := n.gateOf(leaves[at])
		leaves = append(slices.Delete(leaves, at, at+1), f.Inputs()...)
		slices.Sort(leaves)
		leaves = slices.Compact(leaves)
		at = slices.IndexFunc(leaves, func(u z.Var) bool {
			if !n.isInside(u) {
				return false
			}
			f, fresh := n.gateOf(u), 0
			for _, w := range f.Inputs() {
				if !slices.Contains(leaves, w) {
					fresh++
				}
			}
			return fresh <= 1
		})
	}
	return leaves
}

// readersOf returns the small gates of the circuit that read one of its wires.
func (n *Net) readersOf(u z.Var) []z.Var {
	if n.readers == nil {
		n.readers = make([][]z.Var, n.Circuit.MaxVar+1)
		for _, v := range n.Order {
			for _, u := range n.Node(v).Inputs() {
				n.readers[u] = append(n.readers[u], v)
			}
		}
	}
	return n.readers[u]
}

// enclose finds the nodes whose inputs all lie in the region of some leaves.
func (n *Net) enclose(leaves []z.Var) Region {
	n.StartVisit()
	all := slices.Clone(leaves)
	for _, v := range leaves {
		n.FirstVisit(v)
	}
	outside := func(u z.Var) bool { return !n.Visited(u) }
	for i := 0; i < len(all) && len(all) < maxRegionNodes; i++ {
		readers := n.readersOf(all[i])
		for _, v := range readers[:min(len(readers), maxRegionFanout)] {
			if !slices.ContainsFunc(n.Node(v).Inputs(), outside) && n.FirstVisit(v) {
				all = append(all, v)
			}
		}
	}
	return Region{leaves, all[len(leaves):]}
}

// Tables returns the truth table of each inner node.
func (n *Net) Tables(r Region) []Table {
	nodes, tables := slices.Concat(r.Leaves, r.Inner), make([]Table, len(r.Leaves)+len(r.Inner))
	for i, v := range nodes {
		x := n.Node(v)
		var at [truth.MaxVars]int
		for j, u := range x.Inputs() {
			at[j] = slices.Index(nodes[:i], u)
		}
		for word := range tables[i] {
			switch {
			case i >= len(r.Leaves):
				var in [truth.MaxVars]uint64
				for j := range x.N {
					in[j] = tables[at[j]][word]
				}
				tables[i][word] = truth.Compose(x.Table, in[:x.N])
			case i < truth.MaxVars:
				tables[i][word] = truth.Var(i)
			default:
				tables[i][word] = -uint64(word >> (i - truth.MaxVars) & 1)
			}
		}
	}
	return tables[len(r.Leaves):]
}

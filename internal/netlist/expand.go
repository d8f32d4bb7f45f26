package netlist

// This file describes the logic between adders, such as partial products and
// Booth cells, as truth tables over the nearest wires. It also orders the nodes
// so that an adder's sum and carry are met together.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/truth"
)

// maxCellNodes bounds the nodes between a cell's output and its wires.
const maxCellNodes = 48

// base returns v as a function of the nodes that count as its inputs: those of
// the adder or the XOR that it is part of, or else its own.
func (n *Net) base(v z.Var) function {
	if i := n.nodes[v].baseCut; i > 0 {
		return n.cutsOf(v)[i-1].function()
	}
	return n.nodes[v].function
}

// chooseBase settles the inputs that base gives v.
func (n *Net) chooseBase(v z.Var) {
	i := slices.IndexFunc(n.cutsOf(v), n.feedsFullAdder)
	if i < 0 {
		i = slices.IndexFunc(n.cutsOf(v), func(c cut) bool { return c.size() == 2 && (c.isParity() || n.is(v, halfCarry)) })
	}
	n.nodes[v].baseCut = uint8(i + 1)
}

// Expand returns v as a truth table over the nearest wires, or over nearer nodes
// if those are more than six. v must not be free.
func (n *Net) Expand(v z.Var) (leaves []z.Var, table uint64) {
	if n.nodes[v].kind == wide {
		in, negated := n.inputLits(v)
		f := n.normalize(truth.Negate(1<<3, negated == 1), []z.Lit{n.And(in[:len(in)/2]...), n.And(in[len(in)/2:]...)})
		return f.inputs(), f.table
	}
	root := n.base(v)
	leaves = slices.Clone(root.inputs())
	if n.is(v, fullSum|fullCarry) || n.IsProduct(v) && !slices.ContainsFunc(leaves, n.recodes) {
		return leaves, root.table
	}
	var inner []z.Var
	narrow := root.inputs()
	isInner := func(u z.Var) bool {
		return n.nodes[u].kind == small && (!n.is(u, wire) || n.recodes(u) || n.isOperand(u) && n.reconverges(u, leaves))
	}
	for len(inner) < maxCellNodes {
		i := slices.IndexFunc(leaves, isInner)
		if i < 0 {
			break
		}
		u := leaves[i]
		leaves, inner = slices.Delete(leaves, i, i+1), append(inner, u)
		for _, w := range n.nodes[u].inputs() {
			if !slices.Contains(leaves, w) && !slices.Contains(inner, w) {
				leaves = append(leaves, w)
			}
		}
		if len(leaves) <= 3 {
			narrow = slices.Clone(leaves)
		}
	}
	if len(leaves) > truth.MaxVars || len(inner) == maxCellNodes {
		leaves = narrow
	}
	if len(inner) == 0 {
		return leaves, root.table
	}
	tables := map[z.Var]uint64{}
	for j, u := range leaves {
		tables[u] = truth.Var(j)
	}
	return leaves, n.compose(&root, tables)
}

// recodes reports whether v selects a row from the bits of an operand. In a
// square it can pass for an adder's output.
func (n *Net) recodes(v z.Var) bool {
	rare := func(u z.Var) bool { return n.nodes[u].fanout < operandVotes }
	return n.nodes[v].kind == small && n.isOperand(v) && !n.IsSum(v) && !n.is(v, fullCarry) && !slices.ContainsFunc(n.nodes[v].inputs(), rare)
}

// reconverges reports whether the leaf v tells nothing new: its inputs are
// leaves too, or those of another leaf.
func (n *Net) reconverges(v z.Var, leaves []z.Var) bool {
	if n.is(v, fullSum|fullCarry) {
		return false
	}
	f := n.base(v)
	isNew := func(u z.Var) bool { return !slices.Contains(leaves, u) }
	isSibling := func(u z.Var) bool { return u != v && n.base(u).in == f.in }
	return !slices.ContainsFunc(f.inputs(), isNew) || slices.ContainsFunc(leaves, isSibling)
}

// Entry tells how much a node looks like an entry of a tableau.
type Entry uint8

// The degrees.
const (
	NoEntry Entry = iota
	// MixedEntry is a small function of operands' bits and other wires.
	MixedEntry
	// PureEntry is a small function of operands' bits alone, or a multiplexer by
	// which one of them skips an adder.
	PureEntry
)

// Entry returns how much v looks like an entry of a tableau.
func (n *Net) Entry(v z.Var) Entry {
	if n.IsProduct(v) {
		return PureEntry
	}
	if n.nodes[v].kind != small || n.is(v, fullSum|fullCarry) || n.IsVirtual(v) || n.isOperand(v) {
		return NoEntry
	}
	leaves, _ := n.Expand(v)
	switch {
	case !slices.ContainsFunc(leaves, n.isOperand):
		return NoEntry
	case n.is(v, bypass) || !slices.ContainsFunc(leaves, func(u z.Var) bool { return !n.isOperand(u) }):
		return PureEntry
	default:
		return MixedEntry
	}
}

// IsProduct reports whether v is a partial product: the AND of two operand bits.
func (n *Net) IsProduct(v z.Var) bool {
	a, b, _, ok := n.nodes[v].asAnd()
	return ok && n.isOperand(a.Var()) && n.isOperand(b.Var())
}

func (n *Net) compose(f *function, tables map[z.Var]uint64) uint64 {
	var words [truth.MaxVars]uint64
	for j, u := range f.inputs() {
		if _, ok := tables[u]; !ok {
			tables[u] = n.compose(&n.nodes[u].function, tables)
		}
		words[j] = tables[u]
	}
	return truth.Compose(f.table, words[:f.n])
}

// Levels gives each node a depth such that the sum and the carries of an adder
// share one, above that of its inputs.
type Levels struct {
	net    *Net
	level  []int32 // by group; 0 until known
	leader []z.Var // by node, the group that it is in
	next   []z.Var // by node, the next one in its group, or 0
	stack  []z.Var
}

// Levels orders the nodes by the adders that the gates spell out.
func (n *Net) Levels() *Levels {
	room := cap(n.nodes)
	l := &Levels{net: n, level: make([]int32, 0, room), leader: make([]z.Var, 0, room), next: make([]z.Var, 0, room)}
	l.extend()
	for i := range n.adders[:n.exact] {
		a := &n.adders[i]
		if a.IsFull() || !n.Adder(a.Sum.Var(), 0).IsFull() {
			l.join(a.Sum.Var(), a.Carry.Var())
		}
	}
	for _, v := range n.order {
		l.Of(v)
	}
	return l
}

func (l *Levels) extend() {
	for v := z.Var(len(l.level)); int(v) < l.net.Len(); v++ {
		l.level, l.leader, l.next = append(l.level, 0), append(l.leader, v), append(l.next, 0)
	}
}

// join moves the group of carry into that of sum.
func (l *Levels) join(sum, carry z.Var) {
	into, v := l.leader[sum], l.leader[carry]
	if into == v || l.net.IsFree(carry) {
		return
	}
	for v != 0 {
		following := l.next[v]
		l.leader[v], l.next[v], l.next[into] = into, l.next[into], v
		v = following
	}
}

// Of returns the level of v. Adders that share a carry can close a cycle, which
// is cut where it is met.
func (l *Levels) Of(v z.Var) int32 {
	if int(v) >= len(l.level) {
		l.extend()
	}
	group := l.leader[v]
	if l.level[group] != 0 || l.net.IsFree(v) {
		return l.level[group]
	}
	l.level[group] = 1
	from, level := len(l.stack), int32(0)
	for u := group; u != 0; u = l.next[u] {
		l.stack = l.net.operandsOf(l.stack, u)
	}
	for i := from; i < len(l.stack); i++ {
		level = max(level, l.Of(l.stack[i]))
	}
	l.stack, l.level[group] = l.stack[:from], level+1
	return level + 1
}

// operandsOf appends the nodes that v may be rewritten into.
func (n *Net) operandsOf(into []z.Var, v z.Var) []z.Var {
	if n.nodes[v].kind == wide {
		return n.fanins(into, v)
	}
	f := n.base(v)
	return append(into, f.inputs()...)
}

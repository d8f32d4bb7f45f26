// Package gates is the graph on which every guess about a circuit is made.
//
// A Graph is a circuit with each gate normalised to a truth table, with its
// small cuts, with gates of equal cuts merged (structural hashing), and with the
// values of every node on random inputs. As in ABC and mockturtle, these are
// services of one network type. A node that the circuit lacks, such as a ripple
// carry of a lookahead adder, can be added as a virtual node.
//
// No answer rests on this package: what it finds is a claim until package facts
// has proved it. The packages below it hold truth tables, the gate builder, the
// simulation kernels and queries on a circuit as it was written.
package gates

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
)

// Kind tells how a node gets its value.
type Kind uint8

// The kinds of node.
const (
	Free  Kind = iota // an input, or a one-sided gate
	Small             // a function of at most six nodes
	Wide              // the conjunction of its gate's inputs
)

// Node is one wire of a graph. Callers must not change it.
type Node struct {
	Function
	Kind Kind
	cuts uint8
	// Fanout counts its readers.
	Fanout int32
	// Votes counts the AND gates that read it plain, less those that read it negated.
	Votes int32

	cutFrom int32
	rep     z.Lit // the literal that stands for this node: itself unless merged
	gate    int32 // 1 + its index in the circuit; 0 for inputs and virtual nodes
	rank    int32 // position in a topological order
	depth   int32
}

// Twin claims that a gate equals an earlier literal, as a function of leaves.
type Twin struct {
	Gate   z.Var
	Equals z.Lit
	Leaves Function
}

// Graph is a circuit with its equal nodes merged. Nodes are named by variables:
// the circuit's, then the virtual ones. Variable 0 is lemma.False.
type Graph struct {
	// Formula holds the constraints of Circuit.
	Formula *cnf.Formula
	Circuit *circuit.Circuit
	// Order lists the unmerged gates, each after those that it reads.
	Order []z.Var
	// Twins lists the merged gates, in the same way.
	Twins []Twin
	// Grown, if not nil, is called for each virtual node that is added.
	Grown func()

	literal    bool // see NewLiteral
	nodes      []Node
	cutPool    []Cut
	byCut      cutTable
	byFunction map[Function]z.Lit
	signatures []Signature
	second     []uint8 // by input, 1 for the second operand; made on demand
	visited    []int32
	visit      int32
}

// New merges the equal nodes of c, whose constraints are clauses of f. It
// returns nil if ctx is cancelled.
func New(ctx context.Context, f *cnf.Formula, c *circuit.Circuit) *Graph {
	return build(ctx, f, c, false)
}

// NewLiteral is like New, but merges two gates only if they read the same nodes. A choice
// between a wire and itself is still that wire.
func NewLiteral(ctx context.Context, f *cnf.Formula, c *circuit.Circuit) *Graph {
	return build(ctx, f, c, true)
}

func build(ctx context.Context, f *cnf.Formula, c *circuit.Circuit, literal bool) *Graph {
	size := int(c.MaxVar) + 1
	g := &Graph{
		Formula: f, Circuit: c, literal: literal, nodes: make([]Node, size, size+size/8), Order: make([]z.Var, 0, len(c.Gates)),
		cutPool: make([]Cut, 0, 2*len(c.Gates)), byCut: newCutTable(len(c.Gates)), byFunction: map[Function]z.Lit{},
	}
	for v := range g.nodes {
		g.nodes[v].rep = z.Var(v).Pos()
	}
	readers := make([]uint8, size)
	for i := range c.Gates {
		for _, m := range c.Gates[i].In {
			readers[m.Var()] = min(readers[m.Var()]+1, 2)
		}
	}
	for i, gate := range c.Gates {
		if i&0xfff == 0 && ctx.Err() != nil {
			return nil
		}
		// An AND with one reader is likely part of an XOR, whose shape is worth
		// more than what its inputs happen to allow.
		g.addGate(i, literal && !g.isIdleChoice(&gate) || gate.Kind == circuit.And && readers[gate.Out.Var()] == 1)
	}
	g.countReaders()
	return g
}

// isIdleChoice reports whether a gate joins two AND gates of the same two nodes.
func (g *Graph) isIdleChoice(gate *circuit.Gate) bool {
	if gate.Kind != circuit.And || len(gate.In) != 2 {
		return false
	}
	x, y := &g.nodes[g.Rep(gate.In[0]).Var()], &g.nodes[g.Rep(gate.In[1]).Var()]
	_, _, _, first := x.AsAnd()
	_, _, _, second := y.AsAnd()
	return first && second && x.In == y.In
}

func (g *Graph) addGate(index int, shallow bool) {
	gate := &g.Circuit.Gates[index]
	v := gate.Out.Var()
	x := &g.nodes[v]
	x.gate, x.rank = int32(index+1), int32(index+1)
	switch {
	case gate.OneSided:
	case len(gate.In) > truth.MaxVars:
		x.Kind = Wide
		if slices.ContainsFunc(gate.In, func(m z.Lit) bool { return g.Rep(m) == lemma.False }) {
			x.rep = lemma.False ^ gate.Out&1
		} else if !slices.ContainsFunc(gate.In, func(m z.Lit) bool { return g.Rep(m) != lemma.True }) {
			x.rep = lemma.True ^ gate.Out&1
		}
		if x.rep.Var() != v {
			g.Twins = append(g.Twins, Twin{Gate: v, Equals: x.rep})
			return
		}
	default:
		table := gate.Table
		if gate.Kind == circuit.And {
			table = 1 << (1<<len(gate.In) - 1)
		}
		x.Kind, x.Function = Small, g.Normalize(truth.Negate(table, !gate.Out.IsPos()), gate.In)
		if twin, leaves, ok := g.insert(v, shallow); ok {
			x.rep = twin
			g.Twins = append(g.Twins, Twin{v, twin, leaves})
			return
		}
	}
	g.Order = append(g.Order, v)
	g.measure(v)
}

func (g *Graph) measure(v z.Var) {
	var buffer [truth.MaxVars]z.Var
	for _, u := range g.Fanins(buffer[:0], v) {
		g.nodes[v].depth = max(g.nodes[v].depth, g.nodes[u].depth+1)
	}
}

// Depth returns the gates on the longest path from an input to v.
func (g *Graph) Depth(v z.Var) int32 { return g.nodes[v].depth }

// Near appends up to size nodes below v, each once and the nearest first.
func (g *Graph) Near(into []z.Var, v z.Var, size int) []z.Var {
	var buffer [truth.MaxVars]z.Var
	g.StartVisit()
	from := len(into)
	for next := from; ; next++ {
		for _, u := range g.Fanins(buffer[:0], v) {
			if len(into)-from < size && u != 0 && g.FirstVisit(u) {
				into = append(into, u)
			}
		}
		if next == len(into) || len(into)-from == size {
			return into
		}
		v = into[next]
	}
}

// Node returns the node of v, which is good until the graph next grows.
func (g *Graph) Node(v z.Var) *Node { return &g.nodes[v] }

func (g *Graph) countReaders() {
	var buffer []z.Var
	for _, v := range g.Order {
		buffer = g.Fanins(buffer[:0], v)
		for _, u := range buffer {
			g.nodes[u].Fanout++
		}
		if a, b, _, ok := g.nodes[v].AsAnd(); ok {
			g.nodes[a.Var()].Votes += int32(a.Sign())
			g.nodes[b.Var()].Votes += int32(b.Sign())
		}
	}
}

// Fanins appends the nodes that v reads.
func (g *Graph) Fanins(into []z.Var, v z.Var) []z.Var {
	x := &g.nodes[v]
	if x.Kind == Small || x.gate == 0 {
		return append(into, x.Inputs()...)
	}
	for _, m := range g.Circuit.Gates[x.gate-1].In {
		into = append(into, g.Rep(m).Var())
	}
	return into
}

// Rep returns the literal that stands for m.
func (g *Graph) Rep(m z.Lit) z.Lit { return g.nodes[m.Var()].rep ^ m&1 }

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// IsFree reports whether v is an input, as far as algebra can tell.
func (g *Graph) IsFree(v z.Var) bool { return g.nodes[v].Kind == Free }

// IsVirtual reports whether v was added to the circuit.
func (g *Graph) IsVirtual(v z.Var) bool { return v > g.Circuit.MaxVar }

// Rank returns v's place in a topological order.
func (g *Graph) Rank(v z.Var) int32 { return g.nodes[v].rank }

// Sense returns the literal of v that AND gates mostly read, which for an
// operand's bit is the one that means 1, and whether the vote was clear.
func (g *Graph) Sense(v z.Var) (m z.Lit, clear bool) {
	const majority = 3
	if votes := g.nodes[v].Votes; votes < 0 {
		return v.Neg(), -votes >= majority
	}
	return v.Pos(), g.nodes[v].Votes >= majority
}

// Function returns a literal equal to table(in), adding a virtual node if the
// graph has none.
func (g *Graph) Function(table uint64, in ...z.Lit) z.Lit { return g.function(table, in, false) }

// Spell is like Function, but passes over an equal node that reads other wires.
func (g *Graph) Spell(table uint64, in ...z.Lit) z.Lit { return g.function(table, in, true) }

func (g *Graph) function(table uint64, in []z.Lit, shallow bool) z.Lit {
	v, f := z.Var(len(g.nodes)), g.Normalize(table, in)
	g.nodes = append(g.nodes, Node{Function: f, Kind: Small, rep: v.Pos(), rank: int32(v)})
	if twin, _, ok := g.insert(v, shallow); ok {
		g.nodes = g.nodes[:v]
		return twin
	}
	g.measure(v)
	g.grow()
	return v.Pos()
}

// grow makes room for the last node in the tables that go with the nodes.
func (g *Graph) grow() {
	if g.signatures != nil {
		g.signatures = append(g.signatures, g.evaluate(&g.nodes[len(g.nodes)-1].Function))
	}
	if g.Grown != nil {
		g.Grown()
	}
}

// And returns a literal equal to the conjunction of in.
func (g *Graph) And(in ...z.Lit) z.Lit {
	if len(in) > truth.MaxVars {
		return g.And(g.And(in[:truth.MaxVars]...), g.And(in[truth.MaxVars:]...))
	}
	return g.Function(1<<(1<<len(in)-1), in...)
}

// Majority returns a literal equal to the carry of three bits.
func (g *Graph) Majority(in [3]z.Lit) z.Lit {
	return g.Function(truth.Carry(), in[:]...)
}

// Parity returns a literal equal to the sum bit of three bits.
func (g *Graph) Parity(in [3]z.Lit) z.Lit { return g.Function(truth.Parity(3), in[:]...) }

// StartVisit forgets which nodes were seen.
func (g *Graph) StartVisit() {
	g.visit++
	g.visited = append(g.visited, make([]int32, len(g.nodes)-len(g.visited))...)
}

// FirstVisit marks v as seen, and reports whether it was new.
func (g *Graph) FirstVisit(v z.Var) bool {
	first := g.visited[v] != g.visit
	g.visited[v] = g.visit
	return first
}

// Visited reports whether v was seen since StartVisit.
func (g *Graph) Visited(v z.Var) bool { return g.visited[v] == g.visit }

// InputLits returns what v reads: the inputs of its table or, if it is wide,
// the conjuncts of v ⊕ negated.
func (g *Graph) InputLits(v z.Var) (in []z.Lit, negated z.Lit) {
	x := &g.nodes[v]
	if x.Kind != Wide {
		for _, u := range x.Inputs() {
			in = append(in, u.Pos())
		}
		return in, 0
	}
	gate := &g.Circuit.Gates[x.gate-1]
	for _, m := range gate.In {
		in = append(in, g.Rep(m))
	}
	return in, gate.Out & 1
}

// Definition returns the function of v if it is a virtual node.
func (g *Graph) Definition(v z.Var) (in []z.Lit, table uint64, ok bool) {
	if !g.IsVirtual(v) || int(v) >= len(g.nodes) {
		return nil, 0, false
	}
	in, _ = g.InputLits(v)
	return in, g.nodes[v].Table, true
}

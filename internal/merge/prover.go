package merge

// This file proves one pair of wires equal. Two wires that are equal for a local
// reason differ in a few gates and share all the rest, so the window takes in
// first the gates that only one of them reads, and then those below.

import (
	"container/heap"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/lemma"
)

// Prover compares wires of a graph that its base has adopted.
type Prover struct {
	graph   *gates.Graph
	base    *facts.Base
	window  *facts.Window
	sides   []uint8 // by wire, the sides of the pair that reach it
	touched []z.Var
	open    byDepth
	apart   int // the open wires that only one side reaches
	in      []z.Var
	// MaxShared, unless it is 0, bounds the gates that one step loads below those
	// which tell the sides apart.
	MaxShared int
	// Loaded lists gates that each window starts with.
	Loaded   []z.Var
	modelled bool
}

// NewProver returns a prover with a window of its own.
func NewProver(g *gates.Graph, base *facts.Base) *Prover {
	return &Prover{graph: g, base: base, window: base.NewWindow(), open: byDepth{graph: g}}
}

// Equate grows a window until a equals b in it, or the allowance is spent, which
// is in clauses loaded. Disproved means that the window reaches the inputs, and
// has a model.
func (p *Prover) Equate(a, b z.Lit, allowed int) (equal facts.Equal, verdict lemma.Verdict, cost int) {
	w, before := p.window, p.window.Conflicts()
	spent := func() int { return w.Size() + tuning.ClausesPerConflict*int(w.Conflicts()-before) }
	p.start(a.Var(), b.Var())
	for apart, shared := tuning.FirstGates, tuning.FirstGates; spent() < allowed; {
		if p.growApart(apart) {
			apart *= tuning.GatesGrowth
		} else if p.MaxShared > 0 && shared > p.MaxShared {
			break
		} else {
			w.Grow(shared)
			shared *= tuning.GatesGrowth
		}
		// A conflict takes longer in a larger window.
		conflicts := max(allowed-spent(), 0) / (tuning.ClausesPerConflict + w.Size()/tuning.ClausesPerVisit)
		equal, verdict = w.Equate(a, b, conflicts)
		if p.modelled = verdict == lemma.Disproved; !p.modelled || len(w.Frontier()) == 0 {
			return equal, verdict, spent()
		}
	}
	return equal, lemma.Undecided, spent()
}

// Model returns the values of the Loaded gates in the last window, if that had a
// model.
func (p *Prover) Model() map[z.Var]bool {
	if !p.modelled {
		return nil
	}
	model := map[z.Var]bool{0: false}
	for _, v := range p.Loaded {
		if value, ok := p.window.Value(v); ok {
			model[v] = value
		}
	}
	return model
}

// Pattern returns the inputs of the model that disproved the last pair. Those that it
// leaves open are false.
func (p *Prover) Pattern() []bool {
	pattern := make([]bool, len(p.graph.Circuit.Inputs))
	for i, v := range p.graph.Circuit.Inputs {
		pattern[i], _ = p.window.Value(v)
	}
	return pattern
}

// Function is like Equate, for out and a function of some literals. It returns the
// clauses that say so, or nil.
func (p *Prover) Function(out z.Lit, table uint64, in []z.Lit, allowed int) (clauses []facts.Fact, cost int) {
	clean := p.graph.Function(table, in...)
	equal, verdict, cost := p.Equate(out, clean, allowed)
	if verdict != lemma.Proved {
		return nil, cost
	}
	leaves := make([]z.Var, len(in))
	for i, m := range in {
		leaves[i] = m.Var()
	}
	p.window.Focus([]z.Lit{clean}, leaves)
	p.window.Assume(equal.Facts()...)
	for _, lits := range lemma.Definition(out, in, table) {
		fact, ok := p.window.Derive(lits)
		if !ok {
			return nil, cost
		}
		clauses = append(clauses, fact)
	}
	return clauses, cost
}

// start opens the window on a pair.
func (p *Prover) start(v, u z.Var) {
	for _, x := range p.touched {
		p.sides[x] = 0
	}
	p.sides = append(p.sides, make([]uint8, p.graph.Len()-len(p.sides))...)
	p.touched, p.open.wires = p.touched[:0], p.open.wires[:0]
	p.apart = 0
	p.window.Open()
	p.reach(v, 1)
	p.reach(u, 2)
	for _, x := range p.Loaded {
		p.window.Load(x)
	}
}

// The marks of a wire are the sides that reach it, and whether it has left the heap.
const both, popped = 3, 4

func (p *Prover) reach(v z.Var, sides uint8) {
	switch old := p.sides[v]; {
	case v == 0 || old >= both:
		return
	case old == 0:
		p.touched = append(p.touched, v)
		if heap.Push(&p.open, v); sides != both {
			p.apart++
		}
	case old|sides == both:
		p.apart--
	}
	p.sides[v] |= sides
}

// growApart loads, from the top, up to size gates that only one side of the pair
// reaches. It reports whether there were any.
func (p *Prover) growApart(size int) bool {
	loaded := 0
	for passed := 0; loaded < size && p.apart > 0; {
		v := heap.Pop(&p.open).(z.Var)
		if p.sides[v] != both {
			p.apart--
			p.window.Load(v)
			loaded++
		} else if passed++; passed > tuning.PassedPerGate*size {
			continue
		}
		// What lies below a shared gate is shared too.
		p.in = p.graph.Fanins(p.in[:0], v)
		for _, u := range p.in {
			p.reach(p.base.Rep(u.Pos()).Var(), p.sides[v])
		}
		p.sides[v] |= popped
	}
	return loaded > 0
}

// byDepth is a heap of wires, the deepest first.
type byDepth struct {
	wires []z.Var
	graph *gates.Graph
}

func (h *byDepth) Len() int      { return len(h.wires) }
func (h *byDepth) Swap(i, j int) { h.wires[i], h.wires[j] = h.wires[j], h.wires[i] }
func (h *byDepth) Push(v any)    { h.wires = append(h.wires, v.(z.Var)) }

func (h *byDepth) Less(i, j int) bool {
	u, v, g := h.wires[i], h.wires[j], h.graph
	return g.Depth(u) > g.Depth(v) || g.Depth(u) == g.Depth(v) && g.Rank(u) > g.Rank(v)
}

func (h *byDepth) Pop() any {
	v := h.wires[len(h.wires)-1]
	h.wires = h.wires[:len(h.wires)-1]
	return v
}

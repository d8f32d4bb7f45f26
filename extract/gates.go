package extract

// This file peels gates off a formula from the outputs down. Once every reader
// of a variable is gone, the clauses left on it are its definition, whatever
// the encoding (define.go). Peeling starts at the constraints, the clauses that
// belong to no gate (roots.go).

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
)

const (
	// maxTableClauses is what the widest Table gate can need: one clause a row.
	maxTableClauses = 1 << circuit.MaxTableInputs
	// workPerLiteral bounds the literals visited. Circuits need about ten.
	workPerLiteral = 40
	// busyFanout is the number of readers from which a variable looks like a
	// bit of an operand rather than a wire between two adders.
	busyFanout = 8
)

// A parity gate defines each of its variables by the others, so a primary input
// can pass for its output. Such gates wait in tiers, the least doubtful first.
type tier uint8

// Within each kind, a tier follows for each further reader: inputs tend to have more.
const (
	certain        tier = iota * busyFanout
	plainParity         // read by some gates
	oneSided            // only half of a definition
	loneParity          // read by nothing
	disputedParity      // read together with the others, which are read without it too, and no less
	inputParity         // read together with the others, as an adder's inputs are
	tiers
)

type variable struct {
	left     int32    // clauses on it that are not yet peeled
	widest   int32    // length of its longest clause
	binaries [2]int32 // by polarity, its binary clauses at the start
	readers  int32
	used     [2]bool // by polarity, whether a peeled clause holds it
	queued   uint64  // a bit for each tier
	defined  bool
	stale    bool // whether occurs still lists a peeled clause of it
}

type peeler struct {
	ctx    context.Context
	f      *cnf.Formula
	vars   []variable
	start  []uint32 // the clauses on v are among occurs[start[v]:end[v]]
	end    []uint32
	occurs []int32
	peeled []bool
	queues [tiers][]z.Var
	work   int64
	marks  []int64 // by literal, for one test at a time
	stamp  int64
	// carries holds the inputs of each small gate that is no parity, by variableSet,
	// and each two of an AND's three.
	carries map[uint64]struct{}
	// propagates holds the inputs of each parity of two, in the same way.
	propagates map[uint64]struct{}

	gates       []circuit.Gate
	constraints []int32
	inputs      []z.Lit // scratch for the gate under test
	litPool     []z.Lit
	clausePool  []int32
}

// Gates recovers the circuit that f encodes. Clauses that define no gate become
// its constraints, so there is always a result, unless ctx is cancelled: then
// it returns nil. Variables noted as inputs stay inputs.
func Gates(ctx context.Context, f *cnf.Formula) *circuit.Circuit {
	p := newPeeler(ctx, f)
	p.dropObviousRoots()
	for v := z.Var(1); v <= f.MaxVar(); v++ {
		p.enqueue(v, certain)
	}
	p.peel()
	p.dropHiddenRoots()
	p.orient()
	if ctx.Err() != nil {
		return nil
	}
	return p.circuit()
}

func newPeeler(ctx context.Context, f *cnf.Formula) *peeler {
	n := int(f.MaxVar()) + 1
	p := &peeler{
		ctx: ctx, f: f, vars: make([]variable, n), marks: make([]int64, 2*n),
		start: make([]uint32, n+1), end: make([]uint32, n), peeled: make([]bool, f.Len()),
		carries: make(map[uint64]struct{}, n/2), propagates: map[uint64]struct{}{},
		inputs: make([]z.Lit, 0, circuit.MaxTableInputs),
	}
	for i := range f.Len() {
		for _, m := range f.Clause(i) {
			p.start[m.Var()+1]++
		}
	}
	for v := range n {
		p.start[v+1] += p.start[v]
	}
	copy(p.end, p.start)
	p.occurs = make([]int32, p.start[n])
	p.gates = make([]circuit.Gate, 0, min(n, f.Len()/2))
	p.work = workPerLiteral * int64(len(p.occurs))
	for i := range f.Len() {
		if i&0xffff == 0 && ctx.Err() != nil {
			break
		}
		clause := f.Clause(i)
		for _, m := range clause {
			v := m.Var()
			x := &p.vars[v]
			x.left++
			if len(clause) == 2 {
				x.binaries[m&1]++
			}
			x.widest = max(x.widest, int32(len(clause)))
			if p.end[v] == p.start[v] || p.occurs[p.end[v]-1] != int32(i) {
				p.occurs[p.end[v]] = int32(i)
				p.end[v]++
			}
		}
	}
	return p
}

// remaining returns the clauses on v that are not yet peeled.
func (p *peeler) remaining(v z.Var) []int32 {
	all := p.occurs[p.start[v]:p.end[v]]
	p.work -= int64(len(all))
	if !p.vars[v].stale {
		return all
	}
	p.vars[v].stale = false
	kept := all[:0]
	for _, i := range all {
		if !p.peeled[i] {
			kept = append(kept, i)
		}
	}
	p.end[v] = p.start[v] + uint32(len(kept))
	return kept
}

func (p *peeler) enqueue(v z.Var, t tier) {
	x := &p.vars[v]
	if x.queued>>t&1 == 1 || x.defined || x.left == 0 || x.left > max(maxTableClauses, x.widest) {
		return
	}
	x.queued |= 1 << t
	p.queues[t] = append(p.queues[t], v)
}

// remove takes clause i out of the formula that is left.
func (p *peeler) remove(i int32) {
	p.peeled[i] = true
	for _, m := range p.f.Clause(int(i)) {
		x := &p.vars[m.Var()]
		x.left--
		x.used[m&1], x.stale = true, true
		p.enqueue(m.Var(), certain)
	}
}

// stopped reports whether the budget is spent or the context cancelled.
func (p *peeler) stopped(round int) bool {
	if round&0xfff == 0 && p.ctx.Err() != nil {
		p.work = 0
	}
	return p.work <= 0
}

// peel takes gates off until no variable has just a definition left.
func (p *peeler) peel() {
	for round := 1; !p.stopped(round); round++ {
		t := certain
		for t < tiers && len(p.queues[t]) == 0 {
			t++
		}
		if t == tiers {
			return
		}
		v := p.queues[t][0]
		p.queues[t] = p.queues[t][1:]
		p.vars[v].queued &^= 1 << t
		if p.vars[v].defined || p.vars[v].left == 0 || p.f.Note(v).Role == cnf.Input {
			continue
		}
		gate, ok := p.define(v, p.remaining(v))
		if !ok {
			continue
		}
		if doubt := p.doubt(&gate); doubt > t {
			p.enqueue(v, doubt)
		} else {
			p.accept(gate)
		}
	}
}

func (p *peeler) doubt(g *circuit.Gate) tier {
	x := &p.vars[g.Out.Var()]
	busy := tier(min(max(x.readers, 1), busyFanout) - 1)
	switch {
	case g.OneSided:
		return oneSided
	case !isParity(g):
		return certain
	case !x.used[0] && !x.used[1]:
		return loneParity
	case slices.ContainsFunc(g.In, func(m z.Lit) bool { return p.hasCarry(g, m) }):
		isQuieter := func(m z.Lit) bool { return p.hasCarry(g, m) && p.vars[m.Var()].readers < x.readers }
		if p.hasCarry(g, g.Out) && !slices.ContainsFunc(g.In, isQuieter) {
			return disputedParity + busy
		}
		return inputParity + busy
	case len(g.In) == 3 && slices.ContainsFunc(g.In, func(m z.Lit) bool { return p.propagate(m, g.Out) }):
		return inputParity + busy
	default:
		return plainParity + busy
	}
}

// hasCarry reports whether some gate reads just the variables of the parity g other
// than that of sum.
func (p *peeler) hasCarry(g *circuit.Gate, sum z.Lit) bool {
	_, ok := p.carries[variableSet(g.In)+variableSet([]z.Lit{g.Out})-variableSet([]z.Lit{sum})]
	return ok
}

// propagate reports whether some gate is the parity of a and b, as a lookahead adder
// has for its operands.
func (p *peeler) propagate(a, b z.Lit) bool {
	_, ok := p.propagates[variableSet([]z.Lit{a, b})]
	return ok
}

func (p *peeler) accept(g circuit.Gate) {
	g.In = keep(&p.litPool, g.In)
	g.Clauses = keep(&p.clausePool, g.Clauses)
	p.vars[g.Out.Var()].defined = true
	p.gates = append(p.gates, g)
	if len(g.In) > 1 && len(g.In) <= 3 && !isParity(&g) {
		p.carries[variableSet(g.In)] = struct{}{}
		for i := 0; i < 3 && len(g.In) == 3 && g.Kind == circuit.And; i++ {
			p.carries[variableSet(g.In)-variableSet(g.In[i:i+1])] = struct{}{}
		}
	} else if len(g.In) == 2 {
		p.propagates[variableSet(g.In)] = struct{}{}
	}
	for _, m := range g.In {
		p.vars[m.Var()].readers++
	}
	for _, i := range g.Clauses {
		p.remove(i)
	}
}

// keep copies items into a shared block, to spare an allocation for each gate.
func keep[T any](pool *[]T, items []T) []T {
	if cap(*pool)-len(*pool) < len(items) {
		*pool = make([]T, 0, max(len(items), 1<<12))
	}
	from := len(*pool)
	*pool = append(*pool, items...)
	return slices.Clip((*pool)[from:])
}

// circuit puts the gates in topological order, with the constants first: an
// input that a unit clause fixes is a gate that reads nothing.
func (p *peeler) circuit() *circuit.Circuit {
	c := &circuit.Circuit{MaxVar: p.f.MaxVar(), Gates: p.gates}
	for i, peeled := range p.peeled {
		if !peeled {
			p.constraints = append(p.constraints, int32(i))
		}
	}
	slices.Sort(p.constraints)
	for _, i := range p.constraints {
		clause := p.f.Clause(int(i))
		if len(clause) == 1 && !p.vars[clause[0].Var()].defined {
			p.vars[clause[0].Var()].defined = true
			c.Gates = append(c.Gates, circuit.Gate{Out: clause[0], Kind: circuit.And, Clauses: []int32{i}})
		} else {
			c.Constraints = append(c.Constraints, i)
		}
	}
	slices.Reverse(c.Gates)
	for v := z.Var(1); v <= c.MaxVar; v++ {
		if p.start[v+1] > p.start[v] && !p.vars[v].defined {
			c.Inputs = append(c.Inputs, v)
		}
	}
	return c
}

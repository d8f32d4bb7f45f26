package extract

// This file turns parity gates round that were peeled from the wrong end. The top bit of
// a truncated sum has no carry, so nothing in its gate tells it from the top bits of the
// operands. Its neighbour does: the logic that reads the sum one column down reads it too.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
)

// kinDistance is the most gates between two bits of a word, by way of their readers.
const kinDistance = 5

type orienter struct {
	*peeler
	maker    []int32            // by variable, 1 + the index of its gate
	touching [][]int32          // by variable, the gates that make or read it
	sums     map[uint64]int32   // the parity gates, by the variableSet of their inputs
	turned   map[int32]struct{} // each gate is turned once
}

// orient turns the gates, and keeps them in the order of peeling.
func (p *peeler) orient() {
	var queue []z.Var
	for i := range p.gates {
		if g := &p.gates[i]; isParity(g) && !p.hasCarry(g, g.Out) {
			for _, m := range g.In {
				if x := &p.vars[m.Var()]; !x.defined && x.readers < busyFanout && p.f.Note(m.Var()).Role != cnf.Input {
					queue = append(queue, m.Var())
				}
			}
		}
	}
	if len(queue) == 0 || len(p.carries) == 0 {
		return
	}
	o := p.newOrienter()
	for i := 0; i < len(queue) && !p.stopped(i); i++ {
		if freed, ok := o.turnTo(queue[i]); ok {
			queue = append(queue, freed)
		}
	}
	if len(o.turned) > 0 {
		o.sort()
	}
}

func (p *peeler) newOrienter() *orienter {
	o := &orienter{
		peeler: p, maker: make([]int32, len(p.vars)), touching: make([][]int32, len(p.vars)),
		sums: map[uint64]int32{}, turned: map[int32]struct{}{},
	}
	for i := range int32(len(p.gates)) {
		g := &p.gates[i]
		for _, m := range append(slices.Clip(g.In), g.Out) {
			o.touching[m.Var()] = append(o.touching[m.Var()], i)
		}
		if o.maker[g.Out.Var()] = i + 1; isParity(g) {
			o.sums[variableSet(g.In)] = i
		}
	}
	return o
}

// turnTo makes v the output of a gate whose sum it is, and returns the old output.
func (o *orienter) turnTo(v z.Var) (freed z.Var, ok bool) {
	for _, i := range o.touching[v] {
		g := &o.gates[i]
		if _, done := o.turned[i]; done || o.vars[v].defined || !isParity(g) || o.hasCarry(g, g.Out) || !o.isSum(v, i) {
			continue
		}
		at := slices.IndexFunc(g.In, func(m z.Lit) bool { return m.Var() == v })
		if o.reaches(slices.Delete(slices.Clone(g.In), at, at+1), v) {
			continue
		}
		g.In[at], g.Out, freed = g.Out, g.In[at], g.Out.Var()
		o.vars[v].defined, o.vars[freed].defined = true, false
		o.maker[v], o.maker[freed], o.turned[i] = i+1, 0, struct{}{}
		return freed, true
	}
	return 0, false
}

// isSum reports whether v is more like the sum of a gate than its output is: nearer to the
// sum one column down, and farther from what that adds. If there is no such column, it
// reports whether only a turned gate has v besides.
func (o *orienter) isSum(v z.Var, gate int32) bool {
	g, closed := &o.gates[gate], []int32{gate}
	for i := 0; i < len(closed) && i < kinDistance; i++ {
		for _, m := range o.gates[closed[i]].In {
			maker := o.maker[m.Var()] - 1
			if maker >= 0 && isParity(&o.gates[maker]) && len(o.touching[m.Var()]) == 2 {
				closed = append(closed, maker)
			} else if sum, parts := o.sumOf(maker); parts != nil {
				closed = append(closed, parts...)
				toSum, toInputs := o.nearness([]z.Lit{sum.Out}, closed), o.nearness(sum.In, closed)
				return toSum[v]-toInputs[v] > toSum[g.Out.Var()]-toInputs[g.Out.Var()]
			}
		}
	}
	return len(o.touching[v]) == 2 && slices.ContainsFunc(o.touching[v], func(i int32) bool {
		_, done := o.turned[i]
		return done
	})
}

// sumOf returns the sum that goes with a carry of one or two levels, and the gates of both.
func (o *orienter) sumOf(carry int32) (*circuit.Gate, []int32) {
	if carry < 0 || isParity(&o.gates[carry]) {
		return nil, nil
	}
	parts, leaves := []int32{carry}, o.gates[carry].In
	if _, ok := o.sums[variableSet(leaves)]; !ok {
		leaves = nil
		for _, m := range o.gates[carry].In {
			if i := o.maker[m.Var()] - 1; i >= 0 {
				parts, leaves = append(parts, i), append(leaves, o.gates[i].In...)
			}
		}
		slices.Sort(leaves)
		leaves = slices.CompactFunc(leaves, func(a, b z.Lit) bool { return a.Var() == b.Var() })
	}
	if sum, ok := o.sums[variableSet(leaves)]; ok {
		return &o.gates[sum], append(parts, sum)
	}
	return nil, nil
}

// nearness returns how near each variable is to some literals: kinDistance less the gates
// between them, or 0. The way leads through none of the closed gates, and no busy wire.
func (o *orienter) nearness(layer []z.Lit, closed []int32) map[z.Var]int {
	nearness := map[z.Var]int{}
	for near := kinDistance; near > 0; near-- {
		var next []z.Lit
		for _, from := range layer {
			gates := o.touching[from.Var()]
			if near < kinDistance && len(gates) >= busyFanout {
				continue
			}
			for _, i := range gates {
				o.work--
				for _, m := range append(slices.Clip(o.gates[i].In), o.gates[i].Out) {
					if nearness[m.Var()] == 0 && !slices.Contains(closed, i) {
						nearness[m.Var()], next = near, append(next, m)
					}
				}
			}
		}
		layer = next
	}
	return nearness
}

// reaches reports whether one of some literals depends on v.
func (o *orienter) reaches(stack []z.Lit, v z.Var) bool {
	seen := map[z.Var]bool{}
	for len(stack) > 0 {
		u := stack[len(stack)-1].Var()
		if stack, o.work = stack[:len(stack)-1], o.work-1; u == v {
			return true
		}
		if !seen[u] && o.maker[u] > 0 {
			seen[u], stack = true, append(stack, o.gates[o.maker[u]-1].In...)
		}
	}
	return false
}

// sort puts each gate before those that it reads again, and moves few of them.
func (o *orienter) sort() {
	sorted, placed := make([]circuit.Gate, 0, len(o.gates)), make([]bool, len(o.gates))
	var place func(i int32)
	place = func(i int32) {
		if i >= 0 && !placed[i] {
			placed[i] = true
			for _, m := range o.gates[i].In {
				place(o.maker[m.Var()] - 1)
			}
			sorted = append(sorted, o.gates[i])
		}
	}
	for i := range slices.Backward(o.gates) {
		place(int32(i))
	}
	slices.Reverse(sorted)
	o.gates = sorted
}

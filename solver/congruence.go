package solver

// Congruence closure finds gates that compute the same function of equivalent
// inputs, and proves their outputs equivalent, which may make more gates alike.
// It settles two copies of a circuit without any search. The equivalences go in
// as binary clauses, for substitution to use.

import "slices"

// gate says out = table(inputs), or out = the AND of its inputs.
type gate struct {
	out     lit
	inputs  [2]uint32 // its range in congruence.inputs
	clauses [2]uint32 // its range in congruence.clauses
	table   uint8
	isAnd   bool
	queued  bool
	done    bool // its output was merged, so another gate speaks for it
}

// class is a node of a union-find forest without path compression, so that the
// edges up to the root are the proof of an equivalence.
type class struct {
	parent lit       // of the positive literal; noLit at a root
	edge   [2]clause // the binary clauses that say so
	size   uint32
	// first and last delimit the list of gates that read the class.
	first, last uint32
}

type reader struct{ gate, next uint32 }

type congruence struct {
	gates   []gate
	inputs  []lit
	clauses []clause
	classes []class // by variable
	readers []reader
	queue   []uint32
	byForm  map[uint64]uint32 // a gate for the hash of each normal form
	forms   [2][]lit
	delay   delay
}

func (s *Solver) mergeCongruent(effort float64) {
	g := &s.simp.congruence
	if g.delay.waiting() || !s.settle() {
		return
	}
	s.connect(s.irredundant)
	budget := int64(effort*s.tune.congruenceShare) + s.tune.extractionPasses*int64(len(s.arena))
	s.extractGates(s.ticks + budget)
	before, deadline := len(s.clauses)+len(s.trail), s.ticks+budget
	for i := 0; i < len(g.queue) && s.within(deadline); i++ {
		s.matchGate(g.queue[i])
	}
	found := len(s.clauses) + len(s.trail) - before
	g.delay.record(found > len(g.gates)/500)
	s.collect()
}

func (s *Solver) extractGates(deadline int64) {
	g := &s.simp.congruence
	g.gates, g.inputs, g.clauses, g.queue = g.gates[:0], g.inputs[:0], g.clauses[:0], g.queue[:0]
	g.classes, g.readers = zeroed(g.classes, len(s.vars)), append(g.readers[:0], reader{})
	if clear(g.byForm); g.byForm == nil {
		g.byForm = map[uint64]uint32{}
	}
	for v := variable(1); v < s.variables() && s.within(deadline); v++ {
		s.ticks++
		for _, out := range [...]lit{v.pos(), v.pos().not()} {
			s.andGates(out, func(clauses []clause) bool {
				first := len(g.inputs)
				for _, l := range s.lits(clauses[0]) {
					if l != out {
						g.inputs = append(g.inputs, l.not())
					}
				}
				g.add(gate{out: out, isAnd: true}, first, clauses)
				s.ticks += int64(len(clauses))
				return s.ticks < deadline
			})
		}
		s.tableGates(v, func(inputs inputSet, table uint8, clauses []clause) bool {
			first := len(g.inputs)
			for _, u := range inputs {
				if u != 0 {
					g.inputs = append(g.inputs, u.pos())
				}
			}
			g.add(gate{out: v.pos(), table: table}, first, clauses)
			return true
		})
	}
}

// add queues a gate whose inputs are those from first on.
func (g *congruence) add(x gate, first int, clauses []clause) {
	index := uint32(len(g.gates))
	x.inputs = [2]uint32{uint32(first), uint32(len(g.inputs))}
	x.clauses = [2]uint32{uint32(len(g.clauses)), uint32(len(g.clauses) + len(clauses))}
	x.queued = true
	g.gates, g.clauses, g.queue = append(g.gates, x), append(g.clauses, clauses...), append(g.queue, index)
	for _, l := range g.inputs[first:] {
		cl := &g.classes[l.variable()]
		g.readers = append(g.readers, reader{index, cl.first})
		if cl.first = uint32(len(g.readers) - 1); cl.last == 0 {
			cl.last = cl.first
		}
	}
}

func (g *congruence) root(l lit) lit {
	for g.classes[l.variable()].parent != noLit {
		l = g.classes[l.variable()].parent ^ l&1
	}
	return l
}

// normalForm describes the function of x over the roots of its inputs. Gates
// with equal forms have equivalent outputs out. A form of one literal says that
// out is that literal, and an empty one that out is true. Otherwise the form is
// the sorted inputs of an AND, or noLit, a table and the table's inputs.
func (g *congruence) normalForm(x *gate, form []lit) (out lit, _ []lit) {
	inputs := g.inputs[x.inputs[0]:x.inputs[1]]
	if !x.isAnd {
		return g.tableForm(x, inputs, form)
	}
	for _, l := range inputs {
		form = append(form, g.root(l))
	}
	slices.Sort(form)
	form = slices.Compact(form)
	for i := 1; i < len(form); i++ {
		if form[i] == form[i-1].not() {
			return x.out.not(), form[:0]
		}
	}
	return x.out, form
}

func (g *congruence) tableForm(x *gate, inputs, form []lit) (out lit, _ []lit) {
	var roots inputSet
	for _, l := range inputs {
		roots.add(g.root(l).variable())
	}
	var columns [tableInputs]uint8
	for i, l := range inputs {
		columns[i] = roots.table(g.root(l))
	}
	table := uint8(0)
	for row := range 8 {
		table |= x.table >> (columns[0]>>row&1 | columns[1]>>row&1<<1 | columns[2]>>row&1<<2) & 1 << row
	}
	// A function that is true, or false, on just one cube is an AND.
	for flip := range lit(2) {
		on, cube := table^-uint8(flip), uint8(0xff)
		form = form[:0]
		for i := tableInputs - 1; i >= 0 && on != 0; i-- {
			for _, l := range [...]lit{roots[i].pos(), roots[i].pos().not()} {
				if roots[i] != 0 && on&^roots.table(l) == 0 {
					form, cube = append(form, l), cube&roots.table(l)
				}
			}
		}
		if on == cube {
			return x.out ^ flip, form
		}
	}
	flip := table & 1
	return x.out ^ lit(flip), append(form[:0], noLit, lit(table^-flip), roots[0].pos(), roots[1].pos(), roots[2].pos())
}

// matchGate merges the output of a gate with that of an earlier one like it.
func (s *Solver) matchGate(index uint32) {
	g := &s.simp.congruence
	x := &g.gates[index]
	x.queued = false
	out, form := g.normalForm(x, g.forms[0][:0])
	g.forms[0] = form
	s.ticks += 2 + int64(x.inputs[1]-x.inputs[0])
	switch len(form) {
	case 0:
		x.done = true
		s.citeGates(x)
		s.addUnit(out, s.proveCited([]lit{out}))
		return
	case 1:
		x.done = true
		s.merge(out, form[0], x)
		return
	}
	hash := uint64(0)
	for _, l := range form {
		hash = (hash ^ uint64(l) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	if other, ok := g.byForm[hash]; ok && other != index {
		y := &g.gates[other]
		var twin lit
		if twin, g.forms[1] = g.normalForm(y, g.forms[1][:0]); slices.Equal(form, g.forms[1]) {
			x.done = true
			s.merge(out, twin, x, y)
			return
		}
	}
	g.byForm[hash] = index
}

// citeGates cites the gates and what ties their variables to their roots.
func (s *Solver) citeGates(gates ...*gate) {
	if s.log.writer == nil {
		return
	}
	g := &s.simp.congruence
	citePath := func(l lit) {
		for cl := &g.classes[l.variable()]; cl.parent != noLit; cl = &g.classes[cl.parent.variable()] {
			s.cite(cl.edge[:]...)
		}
	}
	for _, x := range gates {
		s.cite(g.clauses[x.clauses[0]:x.clauses[1]]...)
		citePath(x.out)
		for _, l := range g.inputs[x.inputs[0]:x.inputs[1]] {
			citePath(l)
		}
	}
}

// merge joins the classes of a and b, which the gates make equivalent, and
// queues the gates that read the smaller class.
func (s *Solver) merge(a, b lit, gates ...*gate) {
	g := &s.simp.congruence
	a, b = g.root(a), g.root(b)
	if a == b {
		return
	}
	if a == b.not() {
		for _, l := range [...]lit{a, b} {
			s.citeGates(gates...)
			s.addUnit(l, s.proveCited([]lit{l}))
		}
		return
	}
	if g.classes[a.variable()].size > g.classes[b.variable()].size {
		a, b = b, a
	}
	var edge [2]clause
	for i, lits := range [...][2]lit{{a.not(), b}, {a, b.not()}} {
		s.citeGates(gates...)
		edge[i] = s.store(lits[:], s.proveCited(lits[:]), 0)
	}
	child, parent := &g.classes[a.variable()], &g.classes[b.variable()]
	child.parent, child.edge = b^a&1, edge
	parent.size += child.size + 1
	for i := child.first; i != 0; i = g.readers[i].next {
		s.ticks++
		if x := &g.gates[g.readers[i].gate]; !x.queued && !x.done {
			x.queued = true
			g.queue = append(g.queue, g.readers[i].gate)
		}
	}
	if child.first != 0 {
		g.readers[child.last].next, parent.first = parent.first, child.first
		if parent.last == 0 {
			parent.last = child.last
		}
	}
}

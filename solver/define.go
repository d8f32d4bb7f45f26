package solver

// A definition of a variable is a set of its clauses that fix its value for
// every value of their other variables. AND gates of any width are found by
// their pattern; any function of up to three inputs by its truth table.
// Elimination and congruence both look for them, in occurrence lists.

import "slices"

const tableInputs = 3

// inputTables are the truth tables of the inputs themselves.
var inputTables = [tableInputs]uint8{0xaa, 0xcc, 0xf0}

// inputSet holds distinct variables in falling order, then zeros.
type inputSet [tableInputs]variable

// add reports whether v is in the set afterwards.
func (set *inputSet) add(v variable) bool {
	for i, u := range set {
		if u == v {
			return true
		}
		if u < v {
			if set[tableInputs-1] != 0 {
				return false
			}
			copy(set[i+1:], set[i:])
			set[i] = v
			return true
		}
	}
	return false
}

func (set *inputSet) has(v variable) bool {
	return v == 0 || v == set[0] || v == set[1] || v == set[2]
}

// table returns the truth table of l, whose variable is in the set.
func (set *inputSet) table(l lit) uint8 {
	return inputTables[slices.Index(set[:], l.variable())] ^ -uint8(l&1)
}

type smallClause struct {
	c      clause
	inputs inputSet
}

type definer struct {
	binaryWith []clause         // by literal, for the AND gate in hand
	small      [2][]smallClause // with the positive and the negative literal
	tried      []inputSet
	clauses    []clause // the definition in hand
}

// andGates calls found, until that returns false, with each set of clauses that
// says out = a ∧ b ∧ …. The clause out ∨ ¬a ∨ ¬b ∨ … comes first.
func (s *Solver) andGates(out lit, found func(clauses []clause) bool) {
	d := &s.simp.definer
	d.binaryWith = append(d.binaryWith, make([]clause, len(s.values)-len(d.binaryWith))...)
	binaries := 0
	for _, w := range s.watches.of(out.not()) {
		if w.binary() {
			d.binaryWith[w.blocker.not()] = w.clause()
			binaries++
		}
	}
	if binaries == 0 {
		return
	}
next:
	for _, w := range s.watches.of(out) {
		if w.binary() && d.binaryWith[w.blocker] == noClause {
			continue
		}
		s.ticks++
		d.clauses = append(d.clauses[:0], w.clause())
		for _, l := range s.lits(w.clause()) {
			if l == out {
				continue
			}
			if d.binaryWith[l] == noClause {
				continue next
			}
			d.clauses = append(d.clauses, d.binaryWith[l])
		}
		if !found(d.clauses) {
			break
		}
	}
	for _, w := range s.watches.of(out.not()) {
		d.binaryWith[w.blocker.not()] = noClause
	}
}

// tableGates calls found, until that returns false, with each definition of v
// whose inputs are those of one or two of its clauses with at least three
// literals, and with v's truth table.
func (s *Solver) tableGates(v variable, found func(inputs inputSet, table uint8, clauses []clause) bool) {
	d := &s.simp.definer
	for sign := range d.small {
		if !s.gatherSmall(v.pos() | lit(sign)) {
			return
		}
	}
	seeds := d.small[0]
	if len(d.small[1]) < len(seeds) {
		seeds = d.small[1]
	}
	d.tried = d.tried[:0]
	for i, a := range seeds {
		s.ticks += int64(len(seeds)-i) / 4
		for _, b := range seeds[i+1:] {
			inputs := a.inputs
			if !inputs.add(b.inputs[0]) || b.inputs[1] != 0 && !inputs.add(b.inputs[1]) ||
				b.inputs[2] != 0 && !inputs.add(b.inputs[2]) || slices.Contains(d.tried, inputs) {
				continue
			}
			if len(d.tried) == s.tune.mostSmallClauses {
				return
			}
			d.tried = append(d.tried, inputs)
			if table, ok := s.definedBy(v, inputs); ok && !found(inputs, table, d.clauses) {
				return
			}
		}
	}
}

// gatherSmall lists the short clauses of l. It reports whether there are enough
// for a gate other than AND, and not too many to try.
func (s *Solver) gatherSmall(l lit) bool {
	d := &s.simp.definer
	small := d.small[l&1][:0]
	for _, w := range s.watches.of(l) {
		if w.binary() {
			continue
		}
		s.ticks++
		if c := w.clause(); s.size(c) <= tableInputs+1 {
			entry := smallClause{c: c}
			for _, k := range s.lits(c) {
				if k != l {
					entry.inputs.add(k.variable())
				}
			}
			small = append(small, entry)
		}
	}
	d.small[l&1] = small
	return len(small) >= 2 && len(small) <= s.tune.mostSmallClauses
}

// definedBy reports whether the short clauses over inputs define v.
func (s *Solver) definedBy(v variable, inputs inputSet) (table uint8, ok bool) {
	d := &s.simp.definer
	d.clauses = d.clauses[:0]
	var forced [2]uint8
	for sign, small := range d.small {
		s.ticks += 1 + int64(len(small))/4
		for _, entry := range small {
			if !inputs.has(entry.inputs[0]) || !inputs.has(entry.inputs[1]) || !inputs.has(entry.inputs[2]) {
				continue
			}
			rows := uint8(0xff)
			for _, l := range s.lits(entry.c) {
				if l.variable() != v {
					rows &^= inputs.table(l)
				}
			}
			if rows&^forced[sign] != 0 {
				forced[sign] |= rows
				d.clauses = append(d.clauses, entry.c)
			}
		}
	}
	return forced[0], forced[0]|forced[1] == 0xff
}

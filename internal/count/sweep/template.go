package sweep

// This file derives equations from equations. The steps depend only on the
// shape of a derivation (coefficients, sizes, which numbers are shared), so
// they are searched for once, kept as a template, and then only renamed.

import (
	"encoding/binary"
	"errors"
	"slices"
	"sync"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
)

const (
	// templateConflicts is never reached: a shape has a dozen wires at most.
	templateConflicts = 1 << 16
	// maxCachedHints bounds the memory of the cache. Only wide cuts, whose
	// shapes hardly repeat, get there.
	maxCachedHints = 16 << 20
)

var errNotImplied = errors.New("an equation does not follow from its premises")

// template is a list of steps over the variables 1, 2, … and the clauses
// 1, 2, …, of which the first are the premises. It is a lemma.Log.
type template struct {
	premises int
	sizes    [][2]int32 // the literals and the hints of each step
	lits     []z.Lit
	hints    []int32
	results  []int32 // each counter's order and step, then the goals
	garbage  []int32
}

func (t *template) Add(lits []z.Lit, hints []proof.ID) proof.ID {
	t.sizes = append(t.sizes, [2]int32{int32(len(lits)), int32(len(hints))})
	t.lits = append(t.lits, lits...)
	for _, id := range hints {
		t.hints = append(t.hints, int32(id))
	}
	return proof.ID(t.premises + len(t.sizes))
}

// Delete does nothing: every step that is no result is deleted at the end.
func (*template) Delete(...proof.ID) {}

// Cache holds the templates of all goroutines. It changes no step, and the zero value
// is empty.
type Cache struct {
	lock      sync.RWMutex
	templates map[string]*template
	hints     int
}

// deriver makes derivations on one goroutine.
type deriver struct {
	cache   *Cache
	prover  lemma.Prover
	key     []byte
	numbers []number // those of the derivation, the defined ones first
	defined int
	starts  []z.Lit // the first literal of each in the template
	rename  []z.Lit
	ids     []proof.ID
	lits    []z.Lit
	hints   []proof.ID
}

// derive defines the counters, then proves their steps and the goals from the
// premises. It fills in the ids of all that it proves.
func (d *deriver) derive(log lemma.Log, counters []*counter, premises []*equation, goals ...*equation) error {
	d.describe(counters, premises, goals)
	d.cache.lock.RLock()
	t := d.cache.templates[string(d.key)]
	d.cache.lock.RUnlock()
	if t == nil {
		var err error
		if t, err = d.search(counters, premises, goals); err != nil {
			return err
		}
		d.cache.lock.Lock()
		if d.cache.hints += len(t.hints); d.cache.hints > maxCachedHints || d.cache.templates == nil {
			d.cache.templates, d.cache.hints = map[string]*template{}, 0
		}
		d.cache.templates[string(d.key)] = t
		d.cache.lock.Unlock()
	}
	d.ids = append(d.ids[:0], 0)
	for _, n := range d.numbers[d.defined:] {
		d.ids = append(d.ids, n.order...)
	}
	for _, e := range premises {
		d.ids = append(d.ids, e.ids...)
	}
	results := d.replay(log, t)
	next := func() []proof.ID {
		n := results[0]
		ids := results[1 : 1+n : 1+n]
		results = results[1+n:]
		return ids
	}
	for _, c := range counters {
		c.after.order = next()
		c.step.ids = next()
	}
	for _, e := range goals {
		e.ids = next()
	}
	return nil
}

// describe computes the key of a derivation and numbers its variables.
func (d *deriver) describe(counters []*counter, premises, goals []*equation) {
	d.numbers, d.starts, d.rename = d.numbers[:0], d.starts[:0], append(d.rename[:0], 0)
	d.key = append(d.key[:0], byte(len(counters)), byte(len(premises)))
	for _, c := range counters {
		d.describeNumber(c.after)
	}
	d.defined = len(d.numbers)
	for _, c := range counters {
		d.describeNumber(c.before)
		d.describeNumber(bit(c.wire))
		d.key = append(d.key, byte(c.shift))
	}
	for _, list := range [2][]*equation{premises, goals} {
		for _, e := range list {
			d.key = binary.AppendVarint(append(d.key, byte(len(e.terms))), int64(e.sum))
			for _, t := range e.terms {
				d.key = append(d.key, byte(t.coefficient))
				d.describeNumber(t.number)
			}
		}
	}
}

func (d *deriver) describeNumber(n number) {
	d.key = binary.AppendUvarint(d.key, uint64(n.size))
	d.key = binary.AppendUvarint(d.key, uint64(d.local(n).first))
}

// local returns n as the template knows it.
func (d *deriver) local(n number) number {
	if n.size == 0 {
		return number{}
	}
	i := 0
	for i < len(d.numbers) && d.numbers[i].first.Var() != n.first.Var() {
		i++
	}
	if i == len(d.numbers) {
		d.numbers, d.starts = append(d.numbers, n), append(d.starts, z.Var(len(d.rename)).Pos())
		for t := 1; t <= n.size; t++ {
			d.rename = append(d.rename, n.atLeast(t))
		}
	} else if d.numbers[i].order == nil {
		d.numbers[i].order = n.order
	}
	return number{first: d.starts[i] | (n.first^d.numbers[i].first)&1, size: n.size}
}

func (d *deriver) localEquation(e *equation) *equation {
	local := &equation{terms: slices.Clone(e.terms), sum: e.sum}
	for i := range local.terms {
		local.terms[i].number = d.local(local.terms[i].number)
	}
	return local
}

func eachOrderClause(n number, yield func([]z.Lit)) {
	for t := 1; t < n.size; t++ {
		yield([]z.Lit{n.atLeast(t + 1).Not(), n.atLeast(t)})
	}
}

func (d *deriver) search(counters []*counter, premises, goals []*equation) (*template, error) {
	t, p := &template{}, &d.prover
	p.Reset(t)
	assume := func(lits []z.Lit) {
		t.premises++
		p.Assume(lits, proof.ID(t.premises))
	}
	for _, n := range d.numbers[d.defined:] {
		eachOrderClause(d.local(n), assume)
	}
	for _, e := range premises {
		d.localEquation(e).eachClause(assume)
	}
	for _, c := range counters {
		d.define(t, c)
	}
	// Cases on the wires settle everything; the counters then only propagate.
	for i, n := range slices.Backward(d.numbers) {
		if n.size == 1 && i >= d.defined {
			p.Prefer(d.starts[i].Var())
		}
	}
	var err error
	kept := map[proof.ID]bool{}
	prove := func(each func(func([]z.Lit))) {
		count := len(t.results)
		t.results = append(t.results, 0)
		each(func(lits []z.Lit) {
			id, verdict := p.Prove(lits, templateConflicts)
			if verdict != lemma.Proved {
				err = errNotImplied
			} else if int(id) <= t.premises || kept[id] {
				id = t.Add(lits, []proof.ID{id}) // each equation owns its clauses
			}
			kept[id] = true
			t.results = append(t.results, int32(id))
			t.results[count]--
		})
	}
	for _, c := range counters {
		prove(func(yield func([]z.Lit)) { eachOrderClause(d.local(c.after), yield) })
		prove(d.localEquation(c.step).eachClause)
	}
	for _, e := range goals {
		prove(d.localEquation(e).eachClause)
	}
	for id := t.premises + 1; id <= t.premises+len(t.sizes); id++ {
		if !kept[proof.ID(id)] {
			t.garbage = append(t.garbage, int32(id))
		}
	}
	return t, err
}

// define introduces, for each t and with u = t + shift,
// (after ≥ t) ↔ (before ≥ u) ∨ (wire ∧ before ≥ u-1).
func (d *deriver) define(t *template, c *counter) {
	before, after, wire := d.local(c.before), d.local(c.after), d.local(bit(c.wire))
	for bound := 1; bound <= after.size; bound++ {
		var in []z.Lit
		word := func(m z.Lit) uint64 {
			if m.Var() == 0 {
				return truth.Negate(0, m == lemma.True)
			}
			in = append(in, m)
			return truth.Var(len(in) - 1)
		}
		table := word(before.atLeast(bound+c.shift)) | word(wire.atLeast(1))&word(before.atLeast(bound+c.shift-1))
		for _, clause := range lemma.Define(t, after.atLeast(bound), in, table) {
			d.prover.Assume(clause.Lits, clause.ID)
		}
	}
}

// replay writes the steps of t, given the premises in d.ids. It returns the
// results in runs, each after its length.
func (d *deriver) replay(log lemma.Log, t *template) []proof.ID {
	lits, hints := t.lits, t.hints
	for _, size := range t.sizes {
		d.lits, d.hints = d.lits[:0], d.hints[:0]
		for _, m := range lits[:size[0]] {
			d.lits = append(d.lits, d.rename[m.Var()]^m&1)
		}
		for _, id := range hints[:size[1]] {
			if id < 0 {
				d.hints = append(d.hints, -d.ids[-id])
			} else {
				d.hints = append(d.hints, d.ids[id])
			}
		}
		d.ids = append(d.ids, log.Add(d.lits, d.hints))
		lits, hints = lits[size[0]:], hints[size[1]:]
	}
	d.hints = d.hints[:0]
	for _, id := range t.garbage {
		d.hints = append(d.hints, d.ids[id])
	}
	log.Delete(d.hints...)
	results := make([]proof.ID, len(t.results))
	for i, id := range t.results {
		if results[i] = proof.ID(-id); id > 0 {
			results[i] = d.ids[id]
		}
	}
	return results
}

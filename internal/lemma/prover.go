package lemma

// The Prover is a CDCL search cut down for many tiny problems. Unlike the core
// in package solver, it costs nothing to set up, and it holds learned clauses
// back until a lemma turns out to need them. This file keeps its clauses and
// writes its steps; search.go finds them.

import (
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/proof"
)

// Verdict is the outcome of an attempt at a lemma.
type Verdict uint8

// The verdicts.
const (
	Proved    Verdict = iota
	Disproved         // the premises have a model that falsifies the lemma
	Undecided         // the conflict budget ran out
)

type clause struct {
	from, to         int32    // its literals in Prover.lits
	hintFrom, hintTo int32    // its antecedents in Prover.hints
	id               proof.ID // 0 until it is written
}

// Prover derives lemmas from premises. The zero value is ready for Reset.
type Prover struct {
	// Conflicts counts those of every search so far.
	Conflicts int64

	log     Log
	local   []z.Var // by the caller's variable; 0 if it has none here
	global  []z.Var
	clauses []clause
	lits    []z.Lit
	hints   []int32
	units   []int32    // the clauses of at most one literal
	written []proof.ID // learned clauses that are in the log
	search

	goal, outLits []z.Lit
	outHints      []proof.ID
}

// Reset forgets all premises and deletes the learned clauses from the old log.
// Lemmas stay. A nil log makes the prover only decide.
func (p *Prover) Reset(log Log) {
	if len(p.written) > 0 {
		p.log.Delete(p.written...)
	}
	for _, v := range p.global {
		if v != 0 {
			p.local[v] = 0
		}
	}
	p.log, p.global, p.written = log, append(p.global[:0], 0), p.written[:0]
	p.clauses, p.lits, p.hints, p.units = p.clauses[:0], p.lits[:0], p.hints[:0], p.units[:0]
	p.clearSearch()
}

// Size returns the number of clauses held.
func (p *Prover) Size() int { return len(p.clauses) }

// Prefer makes v the next variable to branch on.
func (p *Prover) Prefer(v z.Var) { p.bump(p.localLit(v.Pos()).Var()) }

// Value returns v's value in the model of the last Disproved lemma, and whether
// the model has one.
func (p *Prover) Value(v z.Var) (value, ok bool) {
	if int(v) >= len(p.local) || p.local[v] == 0 {
		return false, false
	}
	return p.vars[p.local[v]].phase, true
}

func (p *Prover) localLit(m z.Lit) z.Lit {
	v := m.Var()
	if int(v) >= len(p.local) {
		p.local = append(p.local, make([]z.Var, int(v)+1-len(p.local))...)
	}
	if p.local[v] == 0 {
		p.local[v] = z.Var(len(p.global))
		p.global = append(p.global, v)
		p.addVariable()
	}
	return p.local[v].Pos() | m&1
}

// translate puts the distinct local literals of a clause in p.goal. It reports
// false for a tautology.
func (p *Prover) translate(lits []z.Lit) bool {
	p.goal = p.goal[:0]
	tautology := false
	for _, m := range lits {
		if m.Var() == 0 {
			tautology = tautology || m == True
			continue
		}
		m = p.localLit(m)
		switch x := &p.vars[m.Var()]; x.mark {
		case 0:
			x.mark = 1 + uint8(m&1)
			p.goal = append(p.goal, m)
		case 2 - uint8(m&1):
			tautology = true
		}
	}
	for _, m := range p.goal {
		p.vars[m.Var()].mark = 0
	}
	return !tautology
}

// Assume adds a premise.
func (p *Prover) Assume(lits []z.Lit, id proof.ID) {
	if p.translate(lits) {
		p.store(p.goal, int32(len(p.hints)), id)
	}
}

// store adds a clause whose antecedents start at hintFrom.
func (p *Prover) store(lits []z.Lit, hintFrom int32, id proof.ID) int32 {
	c, from := int32(len(p.clauses)), int32(len(p.lits))
	p.lits = append(p.lits, lits...)
	p.clauses = append(p.clauses, clause{from, int32(len(p.lits)), hintFrom, int32(len(p.hints)), id})
	if len(lits) < 2 {
		p.units = append(p.units, c)
	} else {
		p.watches[lits[0]] = append(p.watches[lits[0]], watch{c, lits[1]})
		p.watches[lits[1]] = append(p.watches[lits[1]], watch{c, lits[0]})
	}
	return c
}

func (p *Prover) litsOf(c int32) []z.Lit { return p.lits[p.clauses[c].from:p.clauses[c].to] }

// Prove tries to derive a clause within a number of conflicts. On success the
// clause becomes a premise, and its id is returned: that of a premise which is
// the same clause, or 0 for a tautology or when there is no log.
func (p *Prover) Prove(lits []z.Lit, conflicts int) (proof.ID, Verdict) {
	if !p.translate(lits) {
		return 0, Proved
	}
	conflict, verdict := p.refute(conflicts)
	if verdict != Proved {
		p.backtrack(0)
		return 0, verdict
	}
	from := int32(len(p.hints))
	p.explain(conflict, p.goal)
	p.backtrack(0)
	if c := p.clauses[conflict]; len(p.hints) == int(from)+1 && int(c.to-c.from) == len(p.goal) {
		if learned := c.hintFrom < c.hintTo; learned {
			return p.promote(conflict), Proved
		}
		return c.id, Proved
	}
	return p.promote(p.store(p.goal, from, 0)), Proved
}

// promote writes a learned clause as a lemma, which outlives Reset.
func (p *Prover) promote(c int32) proof.ID {
	if p.log == nil {
		return 0
	}
	p.write(c)
	id := p.clauses[c].id
	for i := len(p.written) - 1; i >= 0; i-- {
		if p.written[i] == id {
			p.written = slices.Delete(p.written, i, i+1)
			break
		}
	}
	p.clauses[c].hintTo = p.clauses[c].hintFrom
	return id
}

// write logs a learned clause, after the learned clauses that it rests on.
func (p *Prover) write(c int32) {
	if p.clauses[c].id != 0 {
		return
	}
	antecedents := p.hints[p.clauses[c].hintFrom:p.clauses[c].hintTo]
	for _, a := range antecedents {
		p.write(a)
	}
	p.outLits, p.outHints = p.outLits[:0], p.outHints[:0]
	for _, m := range p.litsOf(c) {
		p.outLits = append(p.outLits, p.global[m.Var()].Pos()|m&1)
	}
	for _, a := range antecedents {
		p.outHints = append(p.outHints, p.clauses[a].id)
	}
	p.clauses[c].id = p.log.Add(p.outLits, p.outHints)
	p.written = append(p.written, p.clauses[c].id)
}

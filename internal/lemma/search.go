package lemma

// This file is the Prover's search. Level 1 holds the negated lemma and the
// unit premises, so that nothing stays assigned between lemmas. Decisions come
// from a queue in which the variables of each conflict move to the front.

import (
	"slices"

	"github.com/go-air/gini/z"
)

const (
	noClause = -1
	// restartEvery is short because hard lemmas here are about carry chains,
	// where following the latest conflict pays.
	restartEvery = 64
)

type watch struct {
	clause  int32
	blocker z.Lit
}

type variable struct {
	level, reason  int32
	older, younger z.Var // neighbours in the decision queue
	stamp          int64 // grows along the queue
	mark           uint8
	phase          bool
}

type search struct {
	vars       []variable
	isTrue     []bool
	watches    [][]watch
	trail      []z.Lit
	levels     []int // where each level starts on the trail
	head       int
	front      z.Var // the youngest in the queue
	cursor     z.Var // all that are younger are assigned
	clock      int64
	learned    []z.Lit
	marked     []z.Var
	stampOrder []z.Var
}

func (s *search) clearSearch() {
	s.vars, s.isTrue = append(s.vars[:0], variable{}), append(s.isTrue[:0], false, false)
	s.watches = slices.Grow(s.watches[:0], 2)[:2]
	s.front, s.cursor = 0, 0
}

func (s *search) addVariable() {
	v := z.Var(len(s.vars))
	s.vars, s.isTrue = append(s.vars, variable{}), append(s.isTrue, false, false)
	s.watches = slices.Grow(s.watches, 2)[:len(s.isTrue)]
	s.watches[v.Pos()], s.watches[v.Neg()] = s.watches[v.Pos()][:0], s.watches[v.Neg()][:0]
	s.enqueue(v)
}

func (s *search) enqueue(v z.Var) {
	s.clock++
	x := &s.vars[v]
	x.older, x.younger, x.stamp = s.front, 0, s.clock
	s.vars[s.front].younger = v
	s.front, s.cursor = v, v
}

func (s *search) bump(v z.Var) {
	if x := s.vars[v]; v != s.front {
		s.vars[x.younger].older, s.vars[x.older].younger = x.older, x.younger
		s.enqueue(v)
	}
}

func (s *search) assign(m z.Lit, reason int32) {
	x := &s.vars[m.Var()]
	x.level, x.reason, x.phase = int32(len(s.levels)), reason, m.IsPos()
	s.isTrue[m] = true
	s.trail = append(s.trail, m)
}

func (s *search) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	s.head = s.levels[level]
	for _, m := range s.trail[s.head:] {
		s.isTrue[m] = false
		if s.vars[m.Var()].stamp > s.vars[s.cursor].stamp {
			s.cursor = m.Var()
		}
	}
	s.trail, s.levels = s.trail[:s.head], s.levels[:level]
}

// decide opens a level, or reports that every variable is assigned.
func (s *search) decide() bool {
	for s.cursor != 0 && (s.isTrue[s.cursor.Pos()] || s.isTrue[s.cursor.Neg()]) {
		s.cursor = s.vars[s.cursor].older
	}
	if s.cursor == 0 {
		return false
	}
	s.levels = append(s.levels, len(s.trail))
	if s.vars[s.cursor].phase {
		s.assign(s.cursor.Pos(), noClause)
	} else {
		s.assign(s.cursor.Neg(), noClause)
	}
	return true
}

// propagate returns a falsified clause, or noClause.
func (p *Prover) propagate() int32 {
	for ; p.head < len(p.trail); p.head++ {
		falsified := p.trail[p.head].Not()
		watches := p.watches[falsified]
	next:
		for i := 0; i < len(watches); i++ {
			w := watches[i]
			if p.isTrue[w.blocker] {
				continue
			}
			lits := p.litsOf(w.clause)
			other := lits[0] ^ lits[1] ^ falsified
			if p.isTrue[other] {
				continue
			}
			for j := 2; j < len(lits); j++ {
				if m := lits[j]; !p.isTrue[m.Not()] {
					lits[0], lits[1], lits[j] = other, m, falsified
					p.watches[m] = append(p.watches[m], watch{w.clause, other})
					watches[i] = watches[len(watches)-1]
					watches = watches[:len(watches)-1]
					i--
					continue next
				}
			}
			if p.isTrue[other.Not()] {
				p.watches[falsified] = watches
				return w.clause
			}
			p.assign(other, w.clause)
		}
		p.watches[falsified] = watches
	}
	return noClause
}

// refute searches under the negation of p.goal for a conflict on level 1.
func (p *Prover) refute(conflicts int) (int32, Verdict) {
	p.levels = append(p.levels, 0)
	for _, m := range p.goal {
		p.assign(m.Not(), noClause)
	}
	for _, c := range p.units {
		lits := p.litsOf(c)
		if len(lits) == 0 || p.isTrue[lits[0].Not()] {
			return c, Proved
		}
		if !p.isTrue[lits[0]] {
			p.assign(lits[0], c)
		}
	}
	for spent := 0; ; {
		conflict := p.propagate()
		switch {
		case conflict == noClause:
			if !p.decide() {
				return noClause, Disproved
			}
		case len(p.levels) == 1:
			return conflict, Proved
		case spent == conflicts:
			return noClause, Undecided
		default:
			p.learn(conflict)
			if spent++; spent%restartEvery == 0 {
				p.backtrack(1)
			}
		}
	}
}

// learn stores the first-UIP clause of a conflict and asserts it.
func (p *Prover) learn(conflict int32) {
	p.Conflicts++
	p.firstUIP(conflict)
	p.learned = slices.DeleteFunc(p.learned, p.redundant)
	p.stampOrder = append(p.stampOrder[:0], p.marked...)
	p.unmark()
	slices.SortFunc(p.stampOrder, func(a, b z.Var) int { return int(p.vars[a].stamp - p.vars[b].stamp) })
	for _, v := range p.stampOrder {
		if p.vars[v].level > 1 {
			p.bump(v)
		}
	}
	from, level := int32(len(p.hints)), int32(0)
	p.explain(conflict, p.learned)
	for i := 1; i < len(p.learned); i++ {
		if l := p.vars[p.learned[i].Var()].level; l > level {
			level = l
			p.learned[1], p.learned[i] = p.learned[i], p.learned[1]
		}
	}
	p.backtrack(int(max(level, 1)))
	p.assign(p.learned[0], p.store(p.learned, from, 0))
}

// firstUIP fills p.learned, the asserting literal first, and marks what it met.
func (p *Prover) firstUIP(reason int32) {
	p.learned = append(p.learned[:0], 0)
	for i, open := len(p.trail), 0; ; {
		for _, m := range p.litsOf(reason) {
			if !p.mark(m.Var()) {
				continue
			}
			if int(p.vars[m.Var()].level) == len(p.levels) {
				open++
			} else {
				p.learned = append(p.learned, m)
			}
		}
		for i--; p.vars[p.trail[i].Var()].mark == 0; {
			i--
		}
		if open--; open == 0 {
			p.learned[0] = p.trail[i].Not()
			return
		}
		reason = p.vars[p.trail[i].Var()].reason
	}
}

// redundant reports whether the rest of the learned clause implies m false.
func (p *Prover) redundant(m z.Lit) bool {
	x := p.vars[m.Var()]
	if x.reason == noClause || int(x.level) == len(p.levels) {
		return false
	}
	return !slices.ContainsFunc(p.litsOf(x.reason), func(r z.Lit) bool { return p.vars[r.Var()].mark == 0 })
}

func (s *search) mark(v z.Var) bool {
	if s.vars[v].mark != 0 {
		return false
	}
	s.vars[v].mark = 1
	s.marked = append(s.marked, v)
	return true
}

func (s *search) unmark() {
	for _, v := range s.marked {
		s.vars[v].mark = 0
	}
	s.marked = s.marked[:0]
}

// explain appends the hints that lead from the negation of lits to conflict.
func (p *Prover) explain(conflict int32, lits []z.Lit) {
	if p.log == nil {
		return
	}
	for _, m := range lits {
		p.mark(m.Var())
	}
	p.explainClause(conflict)
	p.unmark()
}

func (p *Prover) explainClause(c int32) {
	for _, m := range p.litsOf(c) {
		if p.mark(m.Var()) {
			p.explainClause(p.vars[m.Var()].reason)
		}
	}
	p.hints = append(p.hints, c)
}

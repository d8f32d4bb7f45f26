package solver

// Variables are numbered densely inside the solver, in the order in which it
// meets them. This file maps between that numbering and the caller's.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// variable is an internal variable. Variable 0 is never used.
type variable uint32

// lit is an internal literal: twice its variable, plus 1 when negated.
type lit uint32

const noLit lit = 0

func (v variable) pos() lit      { return lit(v << 1) }
func (l lit) variable() variable { return variable(l >> 1) }
func (l lit) not() lit           { return l ^ 1 }

// sign is the value of l's variable that makes l true.
func (l lit) sign() int8 { return 1 - 2*int8(l&1) }

// with returns the literal of v that is true when v has the given value.
func (v variable) with(sign int8) lit { return v.pos() | lit(uint8(sign)>>7) }

type varFlags uint8

const (
	eliminated   varFlags = 1 << iota // its clauses are in removedClauses
	frozen                            // by Freeze
	assuming                          // an assumption of this search
	inScope                           // by Confine
	retryElim                         // lost a clause since elimination last tried it
	retrySubsume                      // gained a clause since the last subsumption round

	pinned = frozen | assuming | inScope
)

const pageSize = 1 << 10

// numbering maps the caller's variables to internal ones through pages that
// are made on demand, so that a sparse numbering costs little.
type numbering struct {
	pages  []*[pageSize]variable
	outer  []z.Var // by internal variable
	maxVar z.Var
	packed int // variables that were fixed or removed at the last renumbering
}

// lookup returns the internal variable of v, or 0 if it has none.
func (n *numbering) lookup(v z.Var) variable {
	if p := int(v / pageSize); p < len(n.pages) && n.pages[p] != nil {
		return n.pages[p][v%pageSize]
	}
	return 0
}

func (n *numbering) bind(v z.Var) variable {
	p := int(v / pageSize)
	if p >= len(n.pages) {
		n.pages = append(n.pages, make([]*[pageSize]variable, p+1-len(n.pages))...)
	}
	if n.pages[p] == nil {
		n.pages[p] = new([pageSize]variable)
	}
	inner := variable(len(n.outer))
	n.pages[p][v%pageSize] = inner
	n.outer = append(n.outer, v)
	n.maxVar = max(n.maxVar, v)
	return inner
}

func (n *numbering) external(l lit) z.Lit {
	return n.outer[l.variable()].Pos() | z.Lit(l&1)
}

// activate returns the internal literal of m, making its variable or bringing
// it back from elimination. The latter needs the root level.
func (s *Solver) activate(m z.Lit) lit {
	v := s.names.lookup(m.Var())
	if v == 0 {
		v = s.newVariable(m.Var())
	} else if s.flags[v]&eliminated != 0 {
		s.restore(v)
	}
	return v.pos() | lit(m&1)
}

func (s *Solver) newVariable(outer z.Var) variable {
	if len(s.vars) == cap(s.vars) {
		s.reserveVariables(max(len(s.vars), 16))
	}
	v := s.names.bind(outer)
	s.values = append(s.values, 0, 0)
	s.marks = append(s.marks, 0, 0)
	s.vars = append(s.vars, varInfo{})
	s.flags = append(s.flags, 0)
	s.watches.spans = append(s.watches.spans, span{}, span{})
	s.analysis.seen = append(s.analysis.seen, 0)
	s.phases.add()
	s.log.addVariable()
	s.queue.add(v)
	s.heap.add(v)
	s.offer(v)
	return v
}

// reserveVariables makes room for n more variables in the larger tables. The
// trail always has room for all, which propagation relies on.
func (s *Solver) reserveVariables(n int) {
	s.vars = slices.Grow(s.vars, n)
	s.trail = slices.Grow(s.trail, cap(s.vars)-len(s.trail))
	s.watches.spans = slices.Grow(s.watches.spans, 2*n)
	s.queue.links = slices.Grow(s.queue.links, n)
	s.heap.score = slices.Grow(s.heap.score, n)
}

// numberInOrder makes the variables that f uses in ascending order, since
// encoders tend to number related variables closely, and reserves room for f.
func (s *Solver) numberInOrder(ctx context.Context, f *cnf.Formula) error {
	const stride = 1 << 14
	s.names.maxVar = max(s.names.maxVar, f.MaxVar())
	used := make([]*[pageSize / 64]uint64, f.MaxVar()/pageSize+1)
	count, words := 0, 0
	for i := range f.Len() {
		if i%stride == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		words += headerWords + len(f.Clause(i))
		for _, m := range f.Clause(i) {
			v := m.Var()
			if used[v/pageSize] == nil {
				used[v/pageSize] = new([pageSize / 64]uint64)
			}
			word := &used[v/pageSize][v%pageSize/64]
			count += int(^*word >> (v % 64) & 1)
			*word |= 1 << (v % 64)
		}
	}
	s.reserveVariables(count)
	s.arena = withRoom(s.arena, words+words/4)
	s.clauses = slices.Grow(s.clauses, f.Len()+f.Len()/4)
	for p, page := range used {
		if page == nil {
			continue
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for i, word := range page {
			for ; word != 0; word &= word - 1 {
				s.activate(z.Var(p*pageSize + i*64 + bits.TrailingZeros64(word)).Pos())
			}
		}
	}
	return nil
}

// variables is one more than the highest internal variable.
func (s *Solver) variables() variable { return variable(len(s.vars)) }

// free reports whether v is neither assigned nor eliminated.
func (s *Solver) free(v variable) bool {
	return s.values[v.pos()] == 0 && s.flags[v]&eliminated == 0
}

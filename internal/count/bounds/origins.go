package bounds

// This file follows bits through the operations that only move them, to the term that
// makes them. That term is cut wherever some reader starts or ends, so each operand is a
// sum of whole pieces.

import (
	"math/big"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/smt/blast"
	"github.com/mulsat/mulsat/internal/smt/term"
)

// origin is a bit of a term, or a constant if that is nil.
type origin struct {
	*term.Term
	index   int
	negated z.Lit
}

// run is consecutive bits of one origin, which start at some place of their reader.
type run struct {
	origin
	place, length int
}

type origins struct {
	problem *blast.Problem
	known   map[*term.Term][]origin
	cuts    map[*term.Term][]int
}

func (o *origins) of(t *term.Term) []origin {
	term.Walk(t, func(t *term.Term) bool { return o.known[t] != nil }, func(t *term.Term) {
		all := make([]origin, t.Width)
		for i, m := range o.problem.Bits(t) {
			// A constant that came from a sum or a product stays part of it.
			if all[i] = o.source(t, i); m.Var() == 0 && (all[i].Term == nil || !isArithmetic(all[i].Term)) {
				all[i] = origin{negated: m}
			}
		}
		o.known[t] = all
	})
	return o.known[t]
}

// source returns the origin of a bit of t.
func (o *origins) source(t *term.Term, i int) origin {
	var from *term.Term
	at := i
	switch t.Op {
	case term.Not, term.ZeroExtend, term.SignExtend:
		from = t.Args[0]
	case term.Extract:
		from, at = t.Args[0], t.Low+i
	case term.Concat:
		if from = t.Args[1]; i >= from.Width {
			from, at = t.Args[0], i-from.Width
		}
	case term.And, term.Or, term.Xor:
		for j, arg := range t.Args {
			if arg.Op == term.Const {
				from = t.Args[1-j]
			}
		}
	case term.Shl, term.LShr, term.AShr:
		if distance := t.Args[1]; distance.Op == term.Const {
			if from, at = t.Args[0], i+clamped(distance.Value, t.Width); t.Op == term.Shl {
				at = 2*i - at
			}
		}
	case term.UDiv, term.SDiv:
		from = o.problem.Division(t).Quotient
	case term.URem, term.SRem:
		from = o.problem.Division(t).Remainder
	default:
	}
	if from == nil {
		return origin{Term: t, index: i}
	}
	if t.Op == term.SignExtend || t.Op == term.AShr {
		at = min(at, from.Width-1)
	}
	if at < 0 || at >= from.Width || o.problem.Bits(t)[i].Var() != o.problem.Bits(from)[at].Var() {
		return origin{}
	}
	found := o.of(from)[at]
	found.negated ^= o.problem.Bits(t)[i] ^ o.problem.Bits(from)[at]
	return found
}

func clamped(x *big.Int, most int) int {
	if x.Cmp(big.NewInt(int64(most))) > 0 {
		return most
	}
	return int(x.Int64())
}

// runs returns those of t. If it is signed, its top bit is one alone.
func (o *origins) runs(t *term.Term, signed bool) (runs []run) {
	for i, bit := range o.of(t) {
		if last := len(runs) - 1; last >= 0 && bit.Term != nil && (!signed || i+1 < t.Width) {
			if r := &runs[last]; r.origin == (origin{bit.Term, bit.index - r.length, bit.negated}) {
				r.length++
				continue
			}
		}
		runs = append(runs, run{bit, i, 1})
	}
	return runs
}

// read notes that t is an operand.
func (o *origins) read(t *term.Term, signed bool) {
	for _, r := range o.runs(t, signed) {
		if r.Term != nil {
			o.cuts[r.Term] = append(o.cuts[r.Term], r.index, r.index+r.length)
		}
	}
}

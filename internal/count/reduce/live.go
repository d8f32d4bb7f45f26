package reduce

// This file tracks which nodes are ready. A node is live while a term holds it or
// a live node reads it, and ready when only terms do. Replacing only ready nodes
// means that none comes back, and that all its terms have had the chance to cancel.

import (
	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

type state struct {
	readers        int32 // that are live
	changes        int32 // to its terms, since its rules were measured
	related        bool  // it looks like one output of an adder whose other has its weight
	released       bool  // see isFactor
	replaced       bool  // once, after which no guess may replace it again
	present        bool  // some term holds it
	fresh, waiting bool  // see Reduction
	low, kept      bool  // see inherit
	// watchers are the waiting nodes whose rules have this one.
	watchers []z.Var
}

func (r *Reduction) isLive(v z.Var) bool { return r.states[v].present || r.states[v].readers > 0 }

func (r *Reduction) isReady(v z.Var) bool {
	return r.states[v].present && r.states[v].readers == 0 && !r.net.IsFree(v) && !r.states[v].kept
}

// notice follows a change of the polynomial.
func (r *Reduction) notice(m monomial, old weight) {
	lits := r.literals(m)
	if len(lits) > 1 && old.isZero() {
		r.born = append(r.born, m)
	}
	if w := r.terms[m].weight; len(lits) == 1 && !w.isZero() && w.lowest() != old.lowest() {
		r.linear[w.lowest()] = append(r.linear[w.lowest()], lits[0].Var())
	}
	if m != 0 {
		r.span.move(old, r.terms[m].weight)
	}
	for _, x := range lits {
		v := x.Var()
		s := &r.states[v]
		if present := r.nodes[v].count > 0; present != s.present {
			if s.present = present; s.readers == 0 {
				r.spread(v, present)
			}
		}
		r.touch(v)
		for _, watcher := range s.watchers {
			r.touch(watcher)
		}
		s.watchers = s.watchers[:0]
	}
}

// spread tells the nodes below v that it has become live, or has ceased to be.
func (r *Reduction) spread(v z.Var, live bool) {
	var buffer [truth.MaxVars]z.Var
	for r.stack = append(r.stack[:0], v); len(r.stack) > 0; r.Work-- {
		v, r.stack = r.stack[len(r.stack)-1], r.stack[:len(r.stack)-1]
		if r.states[v].kept {
			continue
		}
		for _, u := range r.net.Fanins(buffer[:0], v) {
			was := r.isLive(u)
			if live {
				r.states[u].readers++
			} else {
				r.states[u].readers--
				r.refresh(u)
			}
			if r.isLive(u) != was {
				r.stack = append(r.stack, u)
			}
		}
	}
}

// touch refreshes a node, unless that would cost much more than its changes did.
func (r *Reduction) touch(v z.Var) {
	s := &r.states[v]
	if s.changes++; !s.waiting || tuning.TermsPerChange*s.changes >= r.nodes[v].count {
		r.refresh(v)
	}
}

// refresh has a ready node looked at again.
func (r *Reduction) refresh(v z.Var) {
	if s := &r.states[v]; !s.fresh && r.isReady(v) {
		s.fresh, r.fresh = true, append(r.fresh, v)
	}
}

// cover makes room for the nodes that the net has gained.
func (r *Reduction) cover() {
	more := r.net.Len() - len(r.nodes)
	r.nodes, r.states = append(r.nodes, make([]node, more)...), append(r.states, make([]state, more)...)
	for v := len(r.states) - more; v < len(r.states) && r.LowInputs > 0; v++ {
		r.inherit(z.Var(v))
	}
}

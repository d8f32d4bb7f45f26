package count

// This file is the step that puts a ripple adder in the place of a word's final adder,
// however that was optimised. Rewriting and reduction then start from the rows below it.

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/merge"
)

// rippleWords takes the widest word that reduction failed on, once in a run.
func (r *round) rippleWords(ctx context.Context) bool {
	if r.rippled || len(r.reduced) == 0 {
		return false
	}
	bits := slices.MaxFunc(r.reduced, func(a, b []adders.Pair) int { return len(a) - len(b) })
	if !r.expanded && r.isCut(bits) {
		return false // expand restores the carries below it, which it finds by their gates
	}
	r.rippled = true
	changed := false
	for _, equal := range r.rippleSides(ctx, bits) {
		changed = r.base.Merge(equal) || changed
	}
	return changed
}

// rippleSides returns nothing unless both sides end in ripple adders by it.
func (r *round) rippleSides(ctx context.Context, bits []adders.Pair) (proved []facts.Equal) {
	for side := range 2 {
		if word := sideOf(bits, side); !r.net.Ripples(word) {
			more := r.rippleWord(ctx, word)
			if more == nil {
				return nil
			}
			proved = append(proved, more...)
		}
	}
	return proved
}

func sideOf(bits []adders.Pair, side int) []z.Lit {
	word := make([]z.Lit, len(bits))
	for k, pair := range bits {
		word[k] = pair[side]
	}
	return word
}

// rippleWord returns the equalities of the bits of a word with those of a ripple adder.
// Wires that seldom switch can pass for addends. An input that refutes a claim shows them up,
// and so may a random tableau.
func (r *round) rippleWord(ctx context.Context, word []z.Lit) []facts.Equal {
	patterns := slices.Clone(r.lookalikes(ctx).Parents())
	for range tuning.RowRetries + 1 {
		proved, refuting := r.ripple(ctx, word, r.net.Rows(ctx, word))
		if proved != nil {
			return proved
		} else if refuting == nil {
			break
		}
		patterns = append(patterns, refuting)
		r.net.Sharpen(r.simulator, patterns)
	}
	undo := r.net.Loosen(r.net.IsAddend)
	columns := r.net.Rows(ctx, word)
	undo()
	proved, _ := r.ripple(ctx, word, columns)
	return proved
}

// ripple builds the adders of some columns, and returns the bits that they are proved to
// make. It gives up at a gap in their chain, which would keep the old adder alive beside
// the new one. Only the lowest columns have too little logic for that to matter. If a claim
// is false, it returns inputs that show that.
func (r *round) ripple(ctx context.Context, word []z.Lit, columns []adders.Column) (proved []facts.Equal, refuting []bool) {
	prover, w := merge.NewProver(r.net.Graph, r.base), r.base.NewWindow()
	var in [3]z.Lit // of the column's last adder: the sum of its addends, and two carries
	var local z.Lit // the second carry, as the bit below tells it
	var below facts.Equal
	for k, c := range columns {
		if !r.open(ctx) {
			return nil, nil
		}
		in[0] = r.net.Parity(c.Addends)
		sum, verdict := r.net.Spell(truth.Parity(3), in[:]...), lemma.Undecided
		var equal facts.Equal
		if !c.Starts {
			claim := r.net.Spell(truth.Parity(3), in[0], in[1], local)
			equal, verdict, _ = prover.Equate(word[k], claim, tuning.RippleSearch)
			if verdict == lemma.Proved {
				equal, verdict = joined(w, equal, below, sum)
			}
		}
		switch {
		case verdict == lemma.Disproved:
			return nil, prover.Pattern()
		case verdict == lemma.Undecided && k >= tuning.GapColumns:
			return nil, nil
		case verdict == lemma.Undecided:
			equal, in[2] = facts.Equal{}, r.net.Parity([3]z.Lit{in[0], in[1], word[k]})
		case sum != word[k]:
			proved = append(proved, equal)
		}
		// Where two inputs of an adder differ, its carry is the opposite of its sum. So the
		// claim on a bit needs only the bit below, and not the chain of new adders.
		below, local = equal, r.net.Spell(truth.Carry(), in[0], in[1], word[k].Not())
		in[1], in[2] = r.net.Majority(c.Addends), r.net.Spell(truth.Carry(), in[:]...)
	}
	return proved, nil
}

// joined turns the claim on a bit into its equality with the sum of the ripple adder, given
// the same for the bit below.
func joined(w *facts.Window, claim, below facts.Equal, sum z.Lit) (facts.Equal, lemma.Verdict) {
	w.Open()
	w.Assume(claim.Facts()...)
	if below.Pair()[0] != below.Pair()[1] {
		w.Assume(below.Facts()...)
	}
	for _, m := range [3]z.Lit{claim.Pair()[1], sum, below.Pair()[1]} {
		w.Reach(m.Var())
	}
	w.Grow(tuning.ExclusionGates)
	return w.Equate(claim.Pair()[0], sum, tuning.ExclusionConflicts)
}

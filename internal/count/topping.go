package count

// This file is the step for words whose top bits are no sum of adders. An optimiser finds
// that a product cannot overflow, and rebuilds the highest columns on that. The bits
// below are shown equal as a narrower word. The top ones then follow from a few short
// columns, whatever carries enter those: that is a critical strip of Beame and Liew,
// and small enough for a search at any width.

import (
	"context"
	"math"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/lemma"
)

// reduceBelowTop takes the word on which a reduction went astray in the top columns.
func (r *round) reduceBelowTop(ctx context.Context) bool {
	bits := r.topHeavy
	if r.topHeavy = nil; len(bits) < tuning.MinWordBits+tuning.TopStrip {
		return false
	}
	sum := r.reduceWord(ctx, bits[:len(bits)-tuning.TopBits], styles(), math.MaxInt)
	if r.topHeavy = nil; sum == nil {
		return false
	}
	equal, err := r.prove(ctx, sum)
	if err == nil {
		equal = append(equal, r.searchTop(ctx, bits, equal)...)
	}
	return r.mergeEqual(equal)
}

// searchTop returns the equalities of the top bits that follow from those of the others.
// The window starts as the strip, and grows while it has a model, as it does when a
// lookahead adder is cut in two.
func (r *round) searchTop(ctx context.Context, bits []adders.Pair, below []facts.Equal) (top []facts.Equal) {
	w := r.base.NewWindow()
	for _, e := range below {
		w.Assume(e.Facts()...)
	}
	isLow := r.net.Below(bits[:len(bits)-tuning.TopStrip])
	for _, pair := range bits[len(bits)-tuning.TopStrip:] {
		w.Reach(pair[0].Var())
		w.Reach(pair[1].Var())
	}
	w.GrowWhile(func(v z.Var) bool { return int(v) >= len(isLow) || !isLow[v] })
	for rest := bits[len(bits)-tuning.TopBits:]; len(rest) > 0 && w.Conflicts() < tuning.TopConflicts && ctx.Err() == nil; {
		equal, verdict := w.Equate(rest[0][0], rest[0][1], tuning.TopSlice)
		if verdict == lemma.Proved {
			top, rest = append(top, equal), rest[1:]
		} else if verdict == lemma.Disproved && !w.Grow(len(w.Frontier())) {
			break
		}
	}
	return top
}

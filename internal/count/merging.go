package count

// This file has words proved equal, merges their bits, and refutes the
// comparison above them.

import (
	"context"
	"errors"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/count/cells"
	"github.com/mulsat/mulsat/internal/count/rewrite"
	"github.com/mulsat/mulsat/internal/count/sweep"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/lemma"
)

var errTangled = errors.New("with so few inputs, a search is cheaper than a proof by counting")

// mergeWords has each word proved, and then reads its first side as its second.
// It reports whether that changed the base.
func (r *round) mergeWords(ctx context.Context, words []*rewrite.Word) bool {
	var equal []facts.Equal
	for _, word := range words {
		if !r.open(ctx) {
			break
		}
		proved, err := r.prove(ctx, &word.Sum)
		if r.Claims += word.Claims; err != nil {
			r.stop(word.Bits, err)
		}
		equal = append(equal, proved...)
	}
	return r.mergeEqual(equal)
}

// mergeEqual refutes the constraints by some equalities, or else merges their sides.
func (r *round) mergeEqual(equal []facts.Equal) bool {
	equal = slices.DeleteFunc(equal, func(e facts.Equal) bool { return e.Pair()[0] == e.Pair()[1] })
	r.Equal += len(equal)
	if len(equal) == 0 || r.refuteAbove(equal) {
		return r.base.Refuted()
	}
	changed := false
	for _, e := range equal {
		if r.net.IsVirtual(e.Pair()[0].Var()) {
			e = e.Reversed() // nothing reads a virtual node
		}
		changed = r.base.Merge(e) || changed
	}
	return changed
}

// prove returns the equalities of the bits of a sum, as far as it got.
// It refuses a sum that the core or another step would prove in fewer steps.
func (r *round) prove(ctx context.Context, sum *facts.Sum) ([]facts.Equal, error) {
	if r.Proof == nil {
		return r.base.CheckSum(ctx, sum)
	}
	claim := cells.Of(ctx, r.net.Graph, sum)
	if inputs := len(r.net.Circuit.Inputs); inputs <= tuning.FewInputs && len(claim.Cells) > min(tuning.CellsPerSum*r.net.Sums(), 1<<inputs/tuning.CasesPerCell) {
		r.searchCore(ctx, tuning.CasesPerCell<<inputs)
		return nil, errTangled
	}
	if r.mayExpand() || r.rippled && !r.reducedOutputs {
		return r.sweep(ctx, claim, tuning.MaxWholeCost)
	}
	return r.sweep(ctx, claim, 0)
}

func (r *round) proveAtAnyCost(ctx context.Context, sum *facts.Sum) ([]facts.Equal, error) {
	if r.Proof == nil {
		return r.base.CheckSum(ctx, sum)
	}
	return r.sweep(ctx, cells.Of(ctx, r.net.Graph, sum), 0)
}

func (r *round) sweep(ctx context.Context, claim facts.Cells, maxCost int) ([]facts.Equal, error) {
	equal, columns, err := r.base.Sweep(ctx, claim, sweep.Options{Jobs: r.Jobs, Progress: r.Progress, MaxCost: maxCost, Cache: &r.templates})
	for k, c := range columns {
		r.Bits = append(r.Bits, heuristics.Bit{Bit: k, StripWidth: 1, WidestCut: c.WidestCut, ProofSteps: int64(c.Steps), Time: c.Time})
	}
	return equal, err
}

// topBudget returns how many gates and conflicts a comparison of so many bits may
// take, and whether the constraints are few enough to try.
func (r *round) topBudget(pairs int) (gates, conflicts int, ok bool) {
	bits := max(2*pairs, tuning.MinFinishBits)
	gates = tuning.GatesPerBit * bits
	return gates, tuning.ConflictsPerBit * bits, len(r.net.Circuit.Constraints) <= tuning.GatesPerBit*gates
}

// wouldRefute reports whether refuteAbove will succeed once the words are proved.
func (r *round) wouldRefute(words []*rewrite.Word) bool {
	var pairs [][2]z.Lit
	for _, w := range words {
		pairs = append(pairs, w.Bits...)
	}
	pairs = slices.DeleteFunc(pairs, func(pair [2]z.Lit) bool { return pair[0] == pair[1] })
	gates, conflicts, ok := r.topBudget(len(pairs))
	return ok && r.base.WouldRefute(pairs, gates, conflicts)
}

// refuteAbove tries to refute the constraints from some equalities and the gates
// above them.
func (r *round) refuteAbove(equal []facts.Equal) bool {
	gates, conflicts, ok := r.topBudget(len(equal))
	if !ok {
		return false
	}
	w := r.base.NewWindow()
	for _, e := range equal {
		w.Assume(e.Facts()...)
		w.Fence(e.Pair()[0].Var())
		w.Fence(e.Pair()[1].Var())
	}
	for _, e := range equal {
		for _, m := range e.Pair() {
			if r.net.IsVirtual(m.Var()) {
				w.Load(m.Var())
			}
		}
	}
	w.Constrain()
	w.Grow(gates)
	_, verdict := w.Prove(nil, conflicts)
	return verdict == lemma.Proved
}

package count

// This file holds the steps that put clean logic in the place of what keeps a sum
// of adders from being exact.

import (
	"context"
	"errors"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/reduce"
	"github.com/mulsat/mulsat/internal/count/rewrite"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/merge"
)

// repair tries both kinds, once in a round.
func (r *round) repair(ctx context.Context) bool {
	if r.inspected || len(r.compared) == 0 && len(r.net.Outputs()) == 0 {
		return false
	}
	r.inspected = true
	changed := r.regroup(ctx) || r.cleanWords(ctx)
	r.repaired = r.repaired || changed
	return changed
}

// repairResisting repairs below a compared word that reduction failed on. It comes
// before any lookalikes are merged, which could take that word's low sums away.
func (r *round) repairResisting(ctx context.Context) bool { return len(r.reduced) > 0 && r.repair(ctx) }

// regroup gives sums back the inputs of their carries. It merges from the inputs
// up, so that each claim rests on the one below it.
func (r *round) regroup(ctx context.Context) bool {
	claims := r.net.Regrouped()
	if len(claims) < tuning.MinMerges {
		return false
	}
	prover, before := merge.NewProver(r.net.Graph, r.base), r.base.Merged()
	for _, claim := range claims {
		if !r.open(ctx) {
			break
		}
		if equal, verdict, _ := prover.Equate(claim[0], claim[1], tuning.SumSearch); verdict == lemma.Proved {
			r.base.Merge(equal)
		}
	}
	return r.base.Merged() > before
}

// cleanWords replaces the lowest words that are exact only by their ranges.
func (r *round) cleanWords(ctx context.Context) bool {
	levels, work := r.net.Levels(), (tuning.CleanPerGate*len(r.net.Order)+tuning.MinCleanWork)>>(2*r.vainRepairs)
	var clean []*rewrite.Word
	above := make([]bool, r.net.Len())
	for _, top := range r.net.Tops() {
		if above[top] || work <= 0 || !r.open(ctx) {
			continue
		}
		sum, cost := r.cleanWord(ctx, levels, top, work)
		if sum == nil {
			work -= cost
			continue
		}
		clean = append(clean, &rewrite.Word{Sum: *sum})
		above[top] = true
		var in []z.Var
		for _, v := range r.net.Order {
			in = r.net.Fanins(in[:0], v)
			above[v] = above[v] || slices.ContainsFunc(in, func(u z.Var) bool { return above[u] })
		}
	}
	if len(clean) == 0 {
		r.vainRepairs++
		return false
	}
	return r.mergeWords(ctx, clean)
}

// cleanWord returns the sum that replaces a word, or else the work that it wasted.
func (r *round) cleanWord(ctx context.Context, levels *adders.Levels, top z.Var, work int) (sum *facts.Sum, cost int) {
	for _, trust := range []reduce.Trust{reduce.Literal, reduce.Bold} {
		reduction := r.newReduction(levels, reduce.Style{Thrift: 1, ConeLeaves: truth.MaxVars, Trust: trust})
		if r.vainRepairs > 0 {
			reduction.Work = min(reduction.Work, work)
		}
		before := reduction.Work
		reduction.Slack = tuning.ExactSlack
		sum, err := reduction.Exact(ctx, top)
		if cost += before - reduction.Work + r.net.Len()/4; !errors.Is(err, reduce.ErrTooLarge) {
			return sum, cost
		}
	}
	return nil, cost
}

// gateRows makes a tableau of rows that multiplexers skip.
func (r *round) gateRows(ctx context.Context) bool {
	claims := r.net.Gated()
	if len(claims) < tuning.MinMerges {
		return false
	}
	var proved []facts.Equal
	for _, claim := range claims {
		if ctx.Err() != nil {
			return false
		}
		if equal, ok := r.base.Same(claim.Pair[0], claim.Pair[1], claim.Leaves); ok {
			proved = append(proved, equal)
		}
	}
	before := r.base.Merged()
	for _, equal := range proved {
		r.base.Merge(equal)
		r.twins = append(r.twins, equal.Pair()[0].Var())
	}
	return r.base.Merged() > before
}

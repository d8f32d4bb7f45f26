package count

// This file holds the steps that reduce gate by gate (package reduce), for the
// words that rewriting by adders could not show equal.

import (
	"context"
	"errors"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/reduce"
	"github.com/mulsat/mulsat/internal/count/rewrite"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/count/words"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/merge"
)

// styles lists the ways to reduce, the one that most often succeeds first.
func styles() []reduce.Style {
	return []reduce.Style{
		{Thrift: 1, ConeLeaves: truth.MaxVars, Trust: reduce.Bold},
		{Thrift: 1, ConeLeaves: 3, Trust: reduce.Bold},
		{Thrift: 1, ConeLeaves: truth.MaxVars, Trust: reduce.Literal},
		{Thrift: 1, ConeLeaves: truth.MaxVars, Trust: reduce.Bold, Loose: true},
		{Thrift: 0, ConeLeaves: 4, Trust: reduce.Grounded},
		{Thrift: 1, ConeLeaves: truth.MaxVars, Trust: reduce.Bold, LowInputs: tuning.LowInputs},
		{Thrift: 1, ConeLeaves: truth.MaxVars, Trust: reduce.Bold, LowInputs: tuning.MoreLowInputs},
	}
}

// newReduction returns a reduction with a budget for the round's circuit.
func (r *round) newReduction(levels *adders.Levels, style reduce.Style) *reduce.Reduction {
	w, prover, gates := r.base.NewWindow(), merge.NewProver(r.net.Graph, r.base), len(r.net.Order)
	prover.MaxShared = tuning.AdderShared
	var reduction *reduce.Reduction
	reduction = reduce.New(r.net, levels, reduce.Options{
		MaxTerms: tuning.TermsPerGate*gates + tuning.MinReduceTerms,
		Work:     tuning.ReducePerGate*gates + tuning.MinReduceWork,
		Style:    style,
		Slack:    tuning.EqualSlack,
		ProveAdder: func(a *adders.Adder, patient bool) ([]facts.Fact, adders.Model) {
			s, k := a.Sum.Var(), a.Carry.Var()
			prover.Loaded = slices.Concat([]z.Var{s, k}, r.net.Around(s), r.net.Around(k))
			allowed := tuning.HastySearch
			if patient {
				allowed = tuning.AdderSearch
			}
			sum, cost := prover.Function(a.Sum, truth.Parity(3), a.In[:], min(allowed, tuning.SumSearch))
			var carry []facts.Fact
			if reduction.Work -= cost / tuning.ClausesPerTerm; sum != nil {
				carry, cost = prover.Function(a.Carry, truth.Carry(), a.In[:], allowed)
				reduction.Work -= cost / tuning.ClausesPerTerm
			}
			if carry == nil {
				return nil, prover.Model()
			}
			return append(carry, sum...), nil
		},
		ProveFalse: func(ctx context.Context, lits []z.Lit) []facts.Fact {
			return r.base.SearchFalse(ctx, tuning.LowConflicts, lits)
		},
		Prove: func(clause []z.Lit) []facts.Fact {
			w.Open()
			for _, m := range clause {
				w.Reach(m.Var())
			}
			for size := 4; size <= tuning.ExclusionGates && w.Grow(size); size *= 4 {
				fact, verdict := w.Prove(clause, tuning.ExclusionConflicts)
				if reduction.Work -= w.Size(); verdict == lemma.Proved {
					return []facts.Fact{fact}
				}
			}
			return nil
		},
	})
	return reduction
}

// reduceOutputs reduces the words among the outermost comparisons.
func (r *round) reduceOutputs(ctx context.Context) bool {
	if r.reducedOutputs {
		return false
	}
	r.reducedOutputs = true
	pairs := r.net.Outputs()
	return r.reduceWords(ctx, r.findWords(ctx, pairs, len(pairs)))
}

// reduceLookalikes takes the lowest word among all the wires that agree.
func (r *round) reduceLookalikes(ctx context.Context) bool {
	classes := r.lookalikes(ctx)
	pairs := classes.Pairs()
	_, depths := r.layers(pairs)
	depth := func(p adders.Pair) int32 { return max(depths[p[0].Var()], depths[p[1].Var()]) }
	slices.SortStableFunc(pairs, func(a, b adders.Pair) int { return int(depth(b) - depth(a)) })
	if len(pairs) == 0 || depth(pairs[0]) < tuning.WordDepth {
		return false
	}
	seen := map[z.Var]bool{}
	pairs = slices.DeleteFunc(pairs, func(p adders.Pair) bool {
		defer func() { seen[p[1].Var()] = true }()
		return seen[p[1].Var()] || r.net.Values(p[0].Var()).IsConstant() || len(seen) >= tuning.MaxWordCandidates
	})
	found := r.findWords(ctx, pairs, 1)
	height := func(bits []adders.Pair) int32 { return r.net.Depth(bits[len(bits)/2][0].Var()) }
	slices.SortStableFunc(found, func(a, b []adders.Pair) int { return int(height(a) - height(b)) })
	for _, bits := range found {
		words.Choose(r.net.Graph, bits, classes.Of)
		if r.rewriteWord(ctx, r.trim(bits)) || r.reduceWords(ctx, [][]adders.Pair{bits}) {
			return true
		}
	}
	return false
}

// reduceThoroughly tries the other styles on the words that the first one failed on.
func (r *round) reduceThoroughly(ctx context.Context) bool {
	for _, bits := range r.reduced {
		if sum := r.reduceWord(ctx, bits, styles()[1:], tuning.MaxBlindEquations); sum != nil {
			return r.mergeWords(ctx, []*rewrite.Word{{Sum: *sum}})
		}
	}
	return r.costly != nil && r.mergeWords(ctx, []*rewrite.Word{{Sum: *r.costly}})
}

// reduceUnproved takes the word that rewriting found.
func (r *round) reduceUnproved(ctx context.Context) bool {
	return len(r.unproved) >= tuning.MinWordBits && r.reduceWords(ctx, [][]adders.Pair{r.unproved})
}

// findWords returns the words of the lowest degree that covers enough pairs.
func (r *round) findWords(ctx context.Context, pairs []adders.Pair, enough int) (found [][]adders.Pair) {
	covered := 0
	for degree := 2; degree <= tuning.MaxWordDegree && covered < enough && len(pairs) >= tuning.MinWordBits; degree++ {
		if more := words.Find(ctx, r.net.Graph, r.simulator, pairs, degree); len(slices.Concat(more...)) > covered {
			found, covered = more, len(slices.Concat(more...))
		}
	}
	return found
}

// trim drops the top bits of a word that no constraint depends on, or that are past
// what a reduction can hold.
func (r *round) trim(bits []adders.Pair) []adders.Pair {
	readers := r.net.UsefulReaders()
	for bits = bits[:min(len(bits), reduce.MaxBits)]; len(bits) > 0; bits = bits[:len(bits)-1] {
		if top := bits[len(bits)-1]; readers[top[0].Var()]+readers[top[1].Var()] > 0 {
			break
		}
	}
	return bits
}

// reduceWords merges the sides of those words that it can show equal.
func (r *round) reduceWords(ctx context.Context, found [][]adders.Pair) bool {
	var proved []*rewrite.Word
	for _, bits := range found {
		bits = r.trim(bits)
		if len(bits) == 0 || slices.ContainsFunc(r.reduced, func(tried []adders.Pair) bool { return isPart(bits, tried) }) {
			continue
		}
		if r.reduced = append(r.reduced, bits); len(r.reduced) == 1 {
			r.net.Sharpen(r.simulator, r.lookalikes(ctx).Parents())
		}
		if sum := r.reduceWord(ctx, bits, styles()[:1], tuning.MaxBlindEquations); sum != nil {
			proved = append(proved, &rewrite.Word{Sum: *sum})
		}
	}
	return len(proved) > 0 && r.mergeWords(ctx, proved)
}

// isPart reports whether a word has no pair that another lacks.
func isPart(bits, whole []adders.Pair) bool {
	return !slices.ContainsFunc(bits, func(p adders.Pair) bool {
		return !slices.ContainsFunc(whole, func(q adders.Pair) bool { return pairKey(p) == pairKey(q) })
	})
}

// isCut reports whether a word lacks its low bits, as the high word of a product does.
func (r *round) isCut(bits []adders.Pair) bool {
	return r.net.Support(bits[0][0].Var(), bits[0][1].Var()) > tuning.WholeSupport
}

// reduceWord tries each style on a word. With a proof, it sets aside a sum of more than
// maxBlind blind equations.
func (r *round) reduceWord(ctx context.Context, bits []adders.Pair, styles []reduce.Style, maxBlind int) *facts.Sum {
	levels := r.net.Levels()
	cut := r.isCut(bits)
	for _, style := range styles {
		if !r.open(ctx) {
			break
		}
		undo := func() {}
		if style.Loose {
			undo = r.net.Loosen(r.net.IsAddend)
		}
		reduction := r.newReduction(levels, style)
		reduction.Cut = cut
		sum, err := reduction.Equal(ctx, bits)
		undo()
		if err == nil {
			if r.Proof == nil || reduction.Blind <= maxBlind {
				return sum
			}
			if r.costly == nil || len(sum.Equations) < len(r.costly.Equations) {
				r.costly = sum
			}
			continue
		}
		if errors.Is(err, reduce.ErrTooLarge) && reduction.IsTopHeavy() {
			r.topHeavy = bits
		}
		r.stop(bits, err)
		if rest := (*reduce.Remainder)(nil); errors.As(err, &rest) {
			if r.tryRemainder(rest); !cut {
				break
			}
			cut = false
		}
	}
	return nil
}

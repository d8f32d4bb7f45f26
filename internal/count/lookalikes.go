package count

// This file holds the steps that start from wires which agree in simulation,
// wherever they are: products below a multiplexer or a rounding are compared by
// nothing, and a netlist has a twin for most wires of its optimised self.

import (
	"cmp"
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/rewrite"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/merge"
)

// lookalikes returns the round's classes, which it makes on demand.
func (r *round) lookalikes(ctx context.Context) *merge.Classes {
	if r.classes == nil {
		r.classes = merge.NewClasses(r.net.Graph, r.simulator, r.simulate)
		r.classes.Breed(ctx)
	}
	return r.classes
}

// followsLookalikes reports whether most of the pairs have another just below
// them, so that they are not where the sides first agree.
func (r *round) followsLookalikes(pairs []adders.Pair) bool {
	count := 0
	for _, pair := range pairs {
		right := r.near(pair[1].Var())
		left := r.near(pair[0].Var())
		if slices.ContainsFunc(left, func(u z.Var) bool {
			return !slices.Contains(right, u) && slices.ContainsFunc(right, func(v z.Var) bool {
				_, alike := gates.Difference(r.net.Values(u), r.net.Values(v))
				return alike && !slices.Contains(left, v) && !r.net.Values(u).IsConstant()
			})
		}) {
			count++
		}
	}
	return 2*count > len(pairs)
}

// near returns a few of the wires below v, the nearest first.
func (r *round) near(v z.Var) []z.Var {
	wires := r.net.Fanins(nil, v)
	for i := 0; i < len(wires) && len(wires) < tuning.NearWires; i++ {
		wires = r.net.Fanins(wires, wires[i])
	}
	return wires[:min(len(wires), 2*tuning.NearWires)]
}

// hasTwins reports whether the two sides have one structure.
func (r *round) hasTwins() bool {
	return 100*merge.CountLookalikes(r.net.Graph) >= tuning.TwinPercent*len(r.net.Order)
}

// searchTwins is searchLookalikes, where that is likely to be all that is needed.
// Few merges show that it is not, and are left for the end of the round.
func (r *round) searchTwins(ctx context.Context) bool {
	return !r.mayExpand() && r.hasTwins() && r.search(ctx, max(tuning.MinMerges, tuning.TwinMergePercent*len(r.net.Order)/100))
}

// searchToFinish is a brief search whose merges count only if they refute the
// formula. Otherwise they would take the low bits off the words.
func (r *round) searchToFinish(ctx context.Context) bool {
	if r.searched {
		return false
	}
	out := r.lookalikes(ctx).Clone().Search(ctx, r.base, merge.Effort{Share: tuning.BriefShare, MaxShared: tuning.FirstShared})
	if len(out.Merged) > 0 && !r.finish(ctx) {
		slices.Sort(out.Merged)
		r.base.Unmerge(func(v z.Var) bool {
			_, merged := slices.BinarySearch(out.Merged, v)
			return merged
		})
	}
	return r.base.Refuted()
}

func (r *round) searchLookalikes(ctx context.Context) bool { return r.search(ctx, tuning.MinMerges) }

// search merges the wires that a search shows equal. If a pair resists, only the
// merges below it are kept, and only if they are enough: merging the low bits of
// two words would take away the sums that rewriting needs.
func (r *round) search(ctx context.Context, enough int) bool {
	if r.searched || !r.open(ctx) {
		return false
	}
	r.searched = true
	effort := merge.Effort{Share: 1}
	if r.Searched == 0 && r.hasTwins() {
		effort.MaxShared = tuning.FirstShared
	}
	out := r.lookalikes(ctx).Search(ctx, r.base, effort)
	if len(out.Merged) == 0 || r.finish(ctx) {
		return r.base.Refuted()
	}
	needed, undone, kept := r.net.Below(out.Resisting), make([]bool, r.net.Len()), 0
	for _, v := range out.Merged {
		if undone[v] = len(out.Resisting) > 0 && !needed[v]; !undone[v] {
			kept++
		}
	}
	if len(out.Resisting) > 0 && kept < enough {
		r.searched = kept < tuning.MinMerges
		for _, v := range out.Merged {
			undone[v] = true
		}
		kept = 0
	}
	r.base.Unmerge(func(v z.Var) bool { return int(v) < len(undone) && undone[v] })
	r.Searched += kept
	r.classes = nil // they lack the wires that are back
	return kept > 0
}

// rewriteLookalikes looks for equal words among the lowest lookalikes that have
// much logic of their own.
func (r *round) rewriteLookalikes(ctx context.Context) bool {
	pairs := r.lookalikes(ctx).Pairs()
	layers, depths := r.layers(pairs)
	layer := func(pair adders.Pair) int32 { return max(layers[pair[0].Var()], layers[pair[1].Var()]) }
	isShallow := func(pair adders.Pair) bool {
		return max(depths[pair[0].Var()], depths[pair[1].Var()]) < tuning.WordDepth
	}
	isCompared := func(pair adders.Pair) bool { return r.rewritten[pairKey(pair)] }
	if !slices.ContainsFunc(pairs, func(p adders.Pair) bool { return !isShallow(p) && !isCompared(p) }) {
		return false
	}
	slices.SortStableFunc(pairs, func(a, b adders.Pair) int { return cmp.Compare(layer(a), layer(b)) })
	p := r.newPlanner(ctx, nil)
	for end := 0; end < len(pairs) && r.open(ctx); {
		from := end
		for end < len(pairs) && layer(pairs[end]) == layer(pairs[from]) {
			end++
		}
		tops := slices.DeleteFunc(slices.Clone(pairs[from:end]), isShallow)
		if !slices.ContainsFunc(tops, func(p adders.Pair) bool { return !isCompared(p) }) {
			continue
		}
		p.offer(tops)
		p.sortPairs()
		p.offer(slices.Concat(tops, pairs[:from], slices.DeleteFunc(slices.Clone(pairs[from:end]), func(p adders.Pair) bool { return !isShallow(p) })))
		p.collect(ctx, len(tops))
		if slices.ContainsFunc(p.words, isWide) {
			return r.mergeWords(ctx, p.words)
		}
	}
	return false
}

func pairKey(pair adders.Pair) [2]z.Var {
	return [2]z.Var{min(pair[0].Var(), pair[1].Var()), max(pair[0].Var(), pair[1].Var())}
}

// isWide reports whether a word rests on more adders than a search would get through.
func isWide(w *rewrite.Word) bool { return len(w.Equations) >= tuning.MinWordEquations }

// layers returns, by wire, how many deep pairs lie below it in a row, and its
// depth above the nearest paired wires. The bits of a product are deep, a
// multiplexer after it is not, and a product of products is in the next layer.
func (r *round) layers(pairs []adders.Pair) (layers, depths []int32) {
	layers, depths = make([]int32, r.net.Len()), make([]int32, r.net.Len())
	paired := make([]bool, r.net.Len())
	for _, pair := range pairs {
		paired[pair[0].Var()], paired[pair[1].Var()] = true, true
	}
	var in []z.Var
	for _, v := range r.net.Order {
		in = r.net.Fanins(in[:0], v)
		for _, u := range in {
			switch {
			case !paired[u]:
				layers[v], depths[v] = max(layers[v], layers[u]), max(depths[v], depths[u])
			case depths[u] >= tuning.WordDepth:
				layers[v] = max(layers[v], layers[u]+1)
			default:
				layers[v] = max(layers[v], layers[u])
			}
		}
		depths[v]++
	}
	return layers, depths
}

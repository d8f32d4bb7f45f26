package count

// The steps for the top, the bottom and the final adder of a word run only after others have failed on a
// large netlist. These tests call them directly.

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/rewrite"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/internal/testkit/trial"
	"github.com/mulsat/mulsat/proof/check"
	"github.com/mulsat/mulsat/solver"
)

// only returns a strategy that takes one step on the compared words, and finds no model.
func only(take func(*round, context.Context, []adders.Pair)) trial.Strategy {
	return func(ctx context.Context, task heuristics.Task) (out heuristics.Outcome, _ error) {
		r := &round{run: &run{Task: task, blind: true}, base: facts.New(task.Formula, task.Circuit, task.Proof)}
		if r.start(ctx) {
			pairs := r.net.Outputs()
			for _, bits := range r.findWords(ctx, pairs, len(pairs)) {
				take(r, ctx, bits)
			}
		}
		if r.finish(ctx); r.base.Refuted() {
			out.Result = solver.Unsatisfiable
		}
		return out, nil
	}
}

func TestEndsOfAWord(t *testing.T) {
	t.Parallel()
	m := miter.Of(t, "x*y == x*y", encode.Options{Bits: 8, Left: encode.Booth, Right: encode.Dadda})
	for name, strategy := range map[string]trial.Strategy{
		"top": only(func(r *round, ctx context.Context, bits []adders.Pair) {
			r.topHeavy = bits
			r.reduceBelowTop(ctx)
		}),
		"bottom": only(func(r *round, ctx context.Context, bits []adders.Pair) {
			low := slices.Clone(styles()[:1])
			low[0].LowInputs = 8
			if sum := r.reduceWord(ctx, bits, low, math.MaxInt); sum != nil {
				r.mergeWords(ctx, []*rewrite.Word{{Sum: *sum}})
			}
		}),
		"final adder": only(func(r *round, ctx context.Context, bits []adders.Pair) {
			proved := slices.Concat(r.rippleWord(ctx, sideOf(bits, 0)), r.rippleWord(ctx, sideOf(bits, 1)))
			for _, equal := range proved {
				r.base.Merge(equal)
			}
			if len(proved) >= len(bits) {
				r.loop(ctx, r.base)
			}
		}),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := testkit.Scramble(m.Formula, 1)
			_, lrat := strategy.Prove(t, trial.Task(t, f))
			testkit.CheckProof(t, f, lrat, check.Options{})
			for seed := range uint64(6) {
				f := testkit.CNF(testkit.Mutate(m.Circuit, seed), false)
				if out, _ := strategy(t.Context(), trial.Task(t, f)); out.Result == solver.Unsatisfiable && testkit.Gini(f) {
					t.Errorf("seed %d: refuted a satisfiable mutant", seed)
				}
			}
		})
	}
}

func TestSoundSearchForUnits(t *testing.T) {
	t.Parallel()
	m := miter.Of(t, "x*y == y*x", encode.Options{Bits: 4})
	for k, p := range m.Circuit.Pairs[2:] {
		base := facts.New(m.Formula, m.Circuit, nil)
		if len(base.SearchFalse(t.Context(), 0, []z.Lit{p.Differ})) != 1 {
			t.Errorf("pair %d: the sides are not shown to agree", k)
		}
		if base.SearchFalse(t.Context(), 0, []z.Lit{p.Differ, p.Left}) != nil {
			t.Errorf("pair %d: refuted a satisfiable output bit", k)
		}
	}
}

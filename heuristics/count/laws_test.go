package count_test

// These identities have several products, and are proved one law at a time.

import (
	"fmt"
	"testing"

	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/internal/testkit/ring"
	"github.com/mulsat/mulsat/solver"
)

func TestRandomIdentities(t *testing.T) {
	for seed := range uint64(10) {
		id := ring.Draw(seed, 2, 10)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			t.Log(id)
			refute(t, testkit.Scramble(miter.Of(t, id.Text, id.Options).Formula, seed))
			f := miter.Of(t, id.Wrong, id.Options).Formula
			if out := run(t, f, nil, 1); out.Result != solver.Satisfiable || f.Falsified(out.Model) >= 0 {
				t.Errorf("%s: %v", id.Wrong, out.Result)
			}
		})
	}
}

func TestProductsOfComputedWords(t *testing.T) {
	for _, c := range []struct {
		identity string
		opts     encode.Options
		maxSteps int64
	}{
		{"(x*y)*z == x*(y*z)", encode.Options{Bits: 12, Left: encode.Booth, Right: encode.Booth, Truncate: true}, 1_200_000},
		{"x*(x+1) == x*x + x", encode.Options{Bits: 16, Left: encode.Booth, Right: encode.Booth, Signed: true}, 1_500_000},
		{"(x+y)*(x-y) == x*x - y*y", encode.Options{Bits: 16, Left: encode.Wallace, Right: encode.Wallace, Signed: true}, 2_000_000},
		{"(d-5*b+a+7)*(3*d-b+a) == a*a-6*a*b+3*d*d+4*a*d+21*d-7*b+5*b*b-16*b*d+7*a", encode.Options{Bits: 16, Right: encode.Dadda, Truncate: true}, 4_000_000},
		{"(3*b + 4*d - c)*(2*b + 2*d + 2) == 14*b*d - 2*c*d + 8*d*d - 2*b*c + 6*b*b + 6*b + 8*d - 2*c", encode.Options{Bits: 6, Left: encode.Booth, Right: encode.Booth}, 1_000_000},
		// These leave terms that only a search shows to be zero.
		{"(b + 9)*(d + 2*b + 6) == b*d + 54 + 9*d + 24*b + 2*b*b", encode.Options{Bits: 14, Left: encode.Booth, Right: encode.Wallace, Signed: true}, 3_000_000},
		{"(c - d)*(a + b + 4*c) == 0 - 4*c*d + a*c - a*d + 4*c*c - b*d + b*c", encode.Options{Bits: 14, Left: encode.Booth, Right: encode.Wallace, Truncate: true}, 1_200_000},
	} {
		t.Run(c.identity, func(t *testing.T) {
			t.Parallel()
			if steps := refute(t, testkit.Scramble(miter.Of(t, c.identity, c.opts).Formula, 1)); steps > c.maxSteps {
				t.Errorf("%d steps, want at most %d", steps, c.maxSteps)
			}
		})
	}
}

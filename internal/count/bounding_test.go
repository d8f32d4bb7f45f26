package count

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/solver"
)

// drawRule returns a rule of degree two that is true about as often as not.
func drawRule(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	k := func() string { return fmt.Sprint(1 + random.IntN(6)) }
	order := func() string { return pick("<=", "<=", "<", ">=") }
	switch random.IntN(6) {
	case 0:
		return "x " + order() + " y && k >= " + pick("0", "1") + " => x*k " + order() + " y*k"
	case 1:
		return k() + "*x*y " + order() + " " + k() + "*x*x + " + k() + "*y*y"
	case 2:
		return "y > 0 && x >= 0 => (x/y)*y " + order() + " x + " + pick("0", "1")
	case 3:
		return "x >= 0 && y >= 0 && x < " + k() + " => x*y " + order() + " " + k() + "*y"
	case 4:
		return "z >= 0 => (x" + pick("&", "|") + "y)*z " + order() + " y*z"
	}
	return "y != 0 => (x*y + " + pick("0", "0", "1") + ")/y == x"
}

// With no search for a model and no proof, only the facts stand between a false rule
// and a wrong answer.
func TestBoundsAgreeWithGini(t *testing.T) {
	t.Parallel()
	random, bounded, refuted := rand.New(rand.NewPCG(1, 2)), 0, 0
	const rules = 120
	for i := range rules {
		rule, opts := drawRule(random), encode.Options{Bits: 3 + i%2, Signed: i%3 == 0, Truncate: i%5 == 0}
		f := miter.Of(t, rule, opts).Formula
		r := &run{Task: heuristics.Task{Formula: f, Circuit: extract.Gates(t.Context(), f), Jobs: 1}, blind: true}
		out, account := r.decide(t.Context())
		if out.Result != solver.Unsatisfiable {
			continue
		}
		if refuted++; account.Bounded > 0 {
			bounded++
		}
		if testkit.Gini(f) {
			t.Errorf("%s is false with %+v, and was proved", rule, opts)
		}
	}
	if refuted < rules/5 || refuted > rules*4/5 || 2*bounded < refuted {
		t.Errorf("%d of %d rules were proved, and %d by bounds", refuted, rules, bounded)
	}
}

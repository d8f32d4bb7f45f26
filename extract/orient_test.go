package extract_test

import (
	"slices"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/internal/testkit/ring"
)

// Peeling alone misreads 44. A few tops have no column below them to go by.
func TestTopBitsOfTruncatedSumsAreNoInputs(t *testing.T) {
	const identities, maxMisread = 100, 15
	misread := 0
	for seed := range uint64(identities) {
		id := ring.Draw(seed, 2, 12)
		id.Options.Truncate = true
		m := miter.Of(t, id.Text, id.Options)
		f, renamed := testkit.Rename(m.Formula, seed)
		c := extract.Gates(t.Context(), f)
		known := map[z.Var]bool{}
		for _, v := range c.Inputs {
			known[v] = true
		}
		for _, g := range c.Gates {
			if known[g.Out.Var()] || slices.ContainsFunc(g.In, func(m z.Lit) bool { return !known[m.Var()] }) {
				t.Fatalf("%v: the gate of %v is out of order", id, g.Out)
			}
			known[g.Out.Var()] = true
		}
		for _, u := range c.Inputs {
			if v := z.Var(slices.IndexFunc(renamed, func(m z.Lit) bool { return m.Var() == u })); !slices.Contains(m.Circuit.Inputs, v) {
				t.Logf("%v: %d, %v, passes for an input", id, v, m.Formula.Note(v))
				misread++
				break
			}
		}
	}
	if misread > maxMisread {
		t.Errorf("%d of %d have a false input, want at most %d", misread, identities, maxMisread)
	}
}

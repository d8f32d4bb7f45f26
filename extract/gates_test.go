package extract_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
)

func output(g *circuit.Gate, model cnf.Model) bool {
	row := 0
	for j, m := range g.In {
		if model.Value(m) {
			row |= 1 << j
		} else if g.Kind == circuit.And {
			return false
		}
	}
	return g.Kind == circuit.And || g.Table>>row&1 == 1
}

// checkCircuit tests what a circuit promises about its formula: each clause is
// in one place, the gates are in order, a gate's clauses hold when it is
// computed, and they fail otherwise unless it is one-sided.
func checkCircuit(t *testing.T, f *cnf.Formula, c *circuit.Circuit, random *rand.Rand) {
	t.Helper()
	model, known := make(cnf.Model, f.MaxVar()+1), make([]bool, f.MaxVar()+1)
	for _, v := range c.Inputs {
		model[v], known[v] = random.IntN(2) == 0, true
	}
	falsified := func(i int32) bool { return !slices.ContainsFunc(f.Clause(int(i)), model.Value) }
	clauses := slices.Clone(c.Constraints)
	for _, g := range c.Gates {
		v := g.Out.Var()
		if known[v] || slices.ContainsFunc(g.In, func(m z.Lit) bool { return !known[m.Var()] }) {
			t.Fatalf("%+v is out of order", g)
		}
		model[v], known[v] = output(&g, model) != g.Out.IsPos(), true
		if !g.OneSided && !slices.ContainsFunc(g.Clauses, falsified) {
			t.Fatalf("the clauses of %+v allow the wrong value", g)
		}
		if model[v] = !model[v]; slices.ContainsFunc(g.Clauses, falsified) {
			t.Fatalf("the clauses of %+v forbid its value", g)
		}
		clauses = append(clauses, g.Clauses...)
	}
	if slices.Sort(clauses); len(clauses) != f.Len() || len(slices.Compact(clauses)) != f.Len() {
		t.Fatalf("the circuit lists %d clauses, not each of %d once", len(clauses), f.Len())
	}
}

func TestGatesOfScrambledMiters(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for multiplier := encode.Array; multiplier <= encode.Dadda; multiplier++ {
		m := miter.Of(t, "x*y == y*x", encode.Options{Bits: 12, Right: multiplier})
		for _, andOnly := range []bool{false, true} {
			f := testkit.Scramble(testkit.CNF(m.Circuit, andOnly), uint64(multiplier))
			c := extract.Gates(t.Context(), f)
			checkCircuit(t, f, c, random)
			if len(c.Inputs) != 24 || len(c.Constraints) != 1 {
				t.Errorf("%v, AND gates %v: %d inputs and %d constraints", multiplier, andOnly, len(c.Inputs), len(c.Constraints))
			}
		}
	}
}

func TestGatesOfRandomFormulasAreExact(t *testing.T) {
	gates := 0
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 2))
		f, variables := &cnf.Formula{}, 2+random.IntN(8)
		for range random.IntN(3 * variables) {
			for range random.IntN(5) {
				f.Add(z.Lit(2 + random.IntN(2*variables)))
			}
			f.Add(z.LitNull)
		}
		c := extract.Gates(t.Context(), f)
		for range 8 {
			checkCircuit(t, f, c, random)
		}
		gates += len(c.Gates)
	}
	if gates < 2000 {
		t.Errorf("only %d gates were tested", gates)
	}
}

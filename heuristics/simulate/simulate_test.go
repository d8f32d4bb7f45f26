package simulate

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// builder writes a circuit and its formula together.
type builder struct {
	f cnf.Formula
	c circuit.Circuit
}

func newBuilder(inputs int) *builder {
	b := new(builder)
	for range inputs {
		b.c.MaxVar++
		b.c.Inputs = append(b.c.Inputs, b.c.MaxVar)
	}
	b.f.Declare(b.c.MaxVar)
	return b
}

func (b *builder) gate(table uint64, in ...z.Lit) z.Lit {
	b.c.MaxVar++
	g := circuit.Gate{Out: b.c.MaxVar.Pos(), Kind: circuit.Table, In: in, Table: table}
	for row := range 1 << len(in) {
		g.Clauses = append(g.Clauses, int32(b.f.Len()))
		for j, m := range in {
			b.f.Add(m ^ z.Lit(row>>j&1))
		}
		b.f.AddClause(g.Out.Not() ^ z.Lit(table>>row&1))
	}
	b.c.Gates = append(b.c.Gates, g)
	return g.Out
}

func (b *builder) require(lits ...z.Lit) {
	b.c.Constraints = append(b.c.Constraints, int32(b.f.Len()))
	b.f.AddClause(lits...)
}

func (b *builder) task(jobs int) heuristics.Task {
	return heuristics.Task{Formula: &b.f, Circuit: &b.c, Jobs: jobs}
}

func randomBuilder(rng *rand.Rand) *builder {
	b := newBuilder(1 + rng.IntN(24))
	// Reading mostly recent wires makes paths reconverge, which gives the
	// mapper cuts to choose from and gates to merge.
	lits := func(n, window int) (lits []z.Lit) {
		for range n {
			reach := int(b.c.MaxVar)
			if rng.IntN(3) > 0 {
				reach = min(reach, window)
			}
			lits = append(lits, (b.c.MaxVar-z.Var(rng.IntN(reach))).Pos()^z.Lit(rng.IntN(2)))
		}
		return lits
	}
	for range rng.IntN(150) {
		n := []int{0, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 5, 6}[rng.IntN(14)]
		b.gate(rng.Uint64()>>(64-1<<n), lits(n, 4)...)
	}
	for range rng.IntN(40) {
		b.require(lits(1+rng.IntN(5), 200)...)
	}
	return b
}

func run(t *testing.T, task heuristics.Task) heuristics.Outcome {
	t.Helper()
	out, err := Run(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	if out.Result == solver.Satisfiable && task.Formula.Falsified(out.Model) >= 0 {
		t.Fatal("the model is wrong")
	}
	return out
}

func TestAgreesWithGini(t *testing.T) {
	seen := map[solver.Result]int{}
	for seed := range uint64(1000) {
		b := randomBuilder(rand.New(rand.NewPCG(seed, 5)))
		g := gini.New()
		for i := range b.f.Len() {
			for _, m := range b.f.Clause(i) {
				g.Add(m)
			}
			g.Add(z.LitNull)
		}
		want := solver.Result(g.Solve())
		seen[want]++
		one, many := run(t, b.task(1)), run(t, b.task(3))
		if one.Result != want || many.Result != want || !slices.Equal(one.Model, many.Model) {
			t.Fatalf("seed %d: gini says %v, one job %v and three jobs %v, or the models differ", seed, want, one.Result, many.Result)
		}
		recovered := heuristics.Task{Formula: &b.f, Circuit: extract.Gates(t.Context(), &b.f), Jobs: 2}
		if cost, ok := Cost(&b.f, recovered.Circuit); ok && cost < 1e7 {
			if got := run(t, recovered).Result; got != want {
				t.Fatalf("seed %d: %v on the recovered circuit, but gini says %v", seed, got, want)
			}
		}
	}
	if seen[solver.Satisfiable] < 100 || seen[solver.Unsatisfiable] < 100 {
		t.Errorf("the sample is lopsided: %v", seen)
	}
}

// needle returns a circuit whose only model has the given inputs.
func needle(inputs int, pattern uint64) *builder {
	b := newBuilder(inputs)
	all := b.gate(1)
	for i, v := range b.c.Inputs {
		all = b.gate(0b1000, all, v.Neg()^z.Lit(pattern>>i&1))
	}
	b.require(all)
	return b
}

func TestFindsTheOnlyModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 7))
	for inputs := range 25 {
		for _, pattern := range []uint64{0, ^uint64(0), rng.Uint64(), rng.Uint64()} {
			if got := run(t, needle(inputs, pattern).task(2)).Result; got != solver.Satisfiable {
				t.Fatalf("%d inputs, pattern %x: %v", inputs, pattern, got)
			}
		}
	}
}

func TestEmptyClauseCounts(t *testing.T) {
	b := needle(3, 0)
	b.require()
	if got := run(t, b.task(1)).Result; got != solver.Unsatisfiable {
		t.Errorf("got %v", got)
	}
}

func TestCancelledFromProgress(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	task := needle(60, ^uint64(0)).task(2)
	last := int64(0)
	task.Progress = func(_ int, done, total int64) {
		if done != last+1 || done > total {
			t.Errorf("progress went from %d to %d of %d", last, done, total)
		}
		if last = done; done == 10 {
			cancel()
		}
	}
	if out, err := Run(ctx, task); err != nil || out.Result != solver.Unknown || out.Reason == "" {
		t.Errorf("got %+v, %v", out, err)
	}
}

func TestLimits(t *testing.T) {
	b := needle(100, 0)
	if _, ok := Cost(&b.f, &b.c); ok {
		t.Error("100 inputs have a cost")
	}
	if out := run(t, b.task(1)); out.Result != solver.Unknown || out.Reason == "" {
		t.Errorf("100 inputs: %+v", out)
	}
	for _, v := range b.c.Inputs[:80] {
		b.require(v.Neg())
	}
	if got := run(t, b.task(1)).Result; got != solver.Satisfiable {
		t.Errorf("80 of 100 inputs fixed: %v", got)
	}
	task := b.task(1)
	task.Proof = proof.NewWriter(io.Discard, &b.f, proof.LRAT, true)
	if _, err := Run(t.Context(), task); err == nil {
		t.Error("a proof was promised")
	}
}

func TestCostGrowsWithInputs(t *testing.T) {
	small, large := needle(30, 0), needle(40, 0)
	a, _ := Cost(&small.f, &small.c)
	b, _ := Cost(&large.f, &large.c)
	if a <= 0 || b < 500*a || b > 2000*a {
		t.Errorf("30 inputs cost %v and 40 cost %v", a, b)
	}
}

package mulsat

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/proof"
)

// provers are the strategies that write proofs.
func provers() []Strategy { return []Strategy{Auto, Vanilla, Order, Strip, Count} }

func random3SAT(variables, clauses int) *cnf.Formula {
	f, random := &cnf.Formula{}, rand.New(rand.NewPCG(1, 1))
	for range clauses {
		f.AddClause(randomLit(random, variables), randomLit(random, variables), randomLit(random, variables))
	}
	return f
}

func TestAutoSearchesLikeVanillaWithoutLemmas(t *testing.T) {
	f := random3SAT(150, 700)
	auto, err := Solve(t.Context(), f, Options{})
	if err != nil {
		t.Fatal(err)
	}
	vanilla, err := Solve(t.Context(), f, Options{Strategy: Vanilla})
	if err != nil || vanilla.Stats.Conflicts == 0 || auto.Stats.Core != vanilla.Stats.Core {
		t.Errorf("auto did %+v, and vanilla %+v (error: %v)", auto.Stats.Core, vanilla.Stats.Core, err)
	}
}

func TestForcedStrategiesFallBackAndSayWhy(t *testing.T) {
	f := random3SAT(100, 500)
	for _, strategy := range []Strategy{Order, Strip, Count} {
		got, err := Solve(t.Context(), f, Options{Strategy: strategy})
		if a := got.Stats.Attempts; err != nil || got.Status != Unsatisfiable || len(a) != 2 ||
			a[0].Strategy != strategy || a[0].Reason == "" || a[1].Strategy != Vanilla || a[1].Reason != "" {
			t.Errorf("%v: %v after %+v (error: %v)", strategy, got.Status, a, err)
		}
	}
	for _, opts := range []Options{{Strategy: Simulate}, {Regular: true}} {
		if got, err := Solve(t.Context(), f, opts); err == nil || got.Status != Unknown {
			t.Errorf("%+v: %v with no error", opts, got.Status)
		}
	}
}

func TestJobsChangeNothing(t *testing.T) {
	f := miter.Of(t, "x*y == y*x", encode.Options{Bits: 5, Right: encode.Diagonal}).Formula
	for _, strategy := range provers() {
		var proofs [2]bytes.Buffer
		for i, jobs := range []int{1, 5} {
			if _, err := Solve(t.Context(), f, Options{Strategy: strategy, Jobs: jobs, Proof: &proofs[i], ProofFormat: proof.LRAT}); err != nil {
				t.Fatal(err)
			}
		}
		if proofs[0].Len() == 0 || !bytes.Equal(proofs[0].Bytes(), proofs[1].Bytes()) {
			t.Errorf("%v: the proofs differ, at %d and %d bytes", strategy, proofs[0].Len(), proofs[1].Len())
		}
	}
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(b []byte) (int, error) { return w(b) }

func TestLostProofIsNoRefutation(t *testing.T) {
	full := errors.New("disk full")
	f := miter.Of(t, "x*y == y*x", encode.Options{Bits: 4}).Formula
	for _, strategy := range provers() {
		got, err := Solve(t.Context(), f, Options{Strategy: strategy, Proof: writerFunc(func([]byte) (int, error) { return 0, full })})
		if got.Status != Unknown || !errors.Is(err, full) {
			t.Errorf("%v: %v (error: %v)", strategy, got.Status, err)
		}
	}
}

func TestCancellingIsNoError(t *testing.T) {
	for _, strategy := range provers() {
		ctx, cancel := context.WithCancel(t.Context())
		cancelling := writerFunc(func(b []byte) (int, error) {
			cancel()
			return len(b), nil
		})
		opts := Options{Strategy: strategy, Proof: cancelling, ProofFormat: proof.LRAT}
		for _, when := range []string{"at the first write", "from the start"} {
			got, err := Verify(ctx, "x*y == y*x", encode.Options{Bits: 24}, opts)
			if got.Status != Unknown || got.Checked != nil || err != nil {
				t.Errorf("%v, cancelled %s: %v (error: %v)", strategy, when, got.Status, err)
			}
		}
	}
}

func TestProgressNamesTheStrategy(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last Progress
	f := miter.Of(t, "x*y == y*x", encode.Options{Bits: 32}).Formula
	got, err := Solve(ctx, f, Options{Strategy: Vanilla, Proof: io.Discard, Progress: func(p Progress) {
		if last = p; p.ProofSteps > 0 {
			cancel()
		}
	}})
	if err != nil || last.Strategy != Vanilla || got.Stats.ProofSteps < last.ProofSteps {
		t.Errorf("the last report is %+v, and the statistics %+v (error: %v)", last, got.Stats, err)
	}
}

func TestSparseVariablesSkipStructure(t *testing.T) {
	f := &cnf.Formula{}
	f.AddClause(z.Var(200_000_000).Pos())
	f.AddClause(z.Var(200_000_000).Neg())
	got, err := Solve(t.Context(), f, Options{})
	if err != nil || got.Status != Unsatisfiable || !strings.Contains(got.Stats.Attempts[0].Reason, "sparse") {
		t.Errorf("%v after %+v (error: %v)", got.Status, got.Stats.Attempts, err)
	}
}

func TestContradictoryOptions(t *testing.T) {
	for _, opts := range []Options{
		{Strategy: Simulate + 1}, {Jobs: -1}, {Strategy: Count, Resolution: true}, {Strategy: Order, Regular: true},
		{Strategy: Simulate, Proof: io.Discard}, {ProofFormat: proof.Trace, Binary: true},
	} {
		if _, err := Solve(t.Context(), &cnf.Formula{}, opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
}

func TestVerifyKeepsACopyOfTheProof(t *testing.T) {
	circuits := encode.Options{Bits: 4, Left: encode.Booth, Signed: true}
	var lrat bytes.Buffer
	got, err := Verify(t.Context(), "x*y == y*x", circuits, Options{Proof: &lrat, ProofFormat: proof.LRAT})
	if err != nil || got.Checked == nil || got.Checked.Steps != got.Stats.ProofSteps {
		t.Fatalf("%+v (error: %v)", got, err)
	}
	testkit.Lratcheck(t, miter.Of(t, "x*y == y*x", circuits).Formula, lrat.Bytes(), false)
}

package lemma_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/proof/check"
)

func verify(t *testing.T, f *cnf.Formula, w *proof.Writer, lrat *bytes.Buffer) {
	t.Helper()
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	if _, err := check.Verify(t.Context(), f, lrat, check.Options{}); err != nil {
		t.Fatal(err)
	}
}

// One prover serves all formulas. On each it defines a variable, tries some
// lemmas, and then the empty clause.
func TestProverAgreesWithGini(t *testing.T) {
	const variables = 20
	var p lemma.Prover
	verdicts := map[lemma.Verdict]int{}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		lit := func() z.Lit { return z.Lit(2 + random.IntN(2*variables)) }
		f := &cnf.Formula{}
		f.Declare(variables)
		for range 100 {
			f.AddClause(lit(), lit(), lit())
		}
		var lrat bytes.Buffer
		w := proof.NewWriter(&lrat, f, proof.LRAT, false)
		p.Reset(w)
		for i := range f.Len() {
			p.Assume(f.Clause(i), proof.ID(i+1))
		}
		defined := z.Var(variables + 1).Pos()
		for _, c := range lemma.Define(w, defined, []z.Lit{2, 5, 6}, random.Uint64()) {
			p.Assume(c.Lits, c.ID)
		}
		for range 3 {
			p.Prove([]z.Lit{lit(), lemma.False, defined}, 1000)
		}
		_, verdict := p.Prove(nil, 1000)
		if verdicts[verdict]++; (verdict == lemma.Disproved) != testkit.Gini(f) {
			t.Fatalf("seed %d: verdict %d", seed, verdict)
		}
		if verdict == lemma.Proved {
			verify(t, f, w, &lrat)
		}
	}
	if verdicts[lemma.Proved] < 40 || verdicts[lemma.Disproved] < 40 {
		t.Errorf("the sample is lopsided: %v", verdicts)
	}
}

// chain proves the unit i+2 in part i, from the unit that the part before it
// exports. It fails in the part failing.
func chain(t *testing.T, parts, jobs, failing int) (*cnf.Formula, *proof.Writer, *bytes.Buffer, []lemma.Placed, error) {
	f := &cnf.Formula{}
	f.AddClause(z.Var(1).Pos())
	for v := range z.Var(parts) {
		f.AddClause((v + 1).Neg(), (v + 2).Pos())
	}
	f.AddClause(z.Var(parts + 1).Neg())
	lrat := &bytes.Buffer{}
	w := proof.NewWriter(lrat, f, proof.LRAT, false)
	placed, err := lemma.InOrder(t.Context(), w, parts, jobs, f.MaxVar()+1, func() func(context.Context, int, *lemma.Fragment) error {
		return func(_ context.Context, i int, log *lemma.Fragment) error {
			if i == failing {
				return errors.ErrUnsupported
			}
			unit, before := z.Var(i+2).Pos(), proof.ID(1)
			if i > 0 {
				before = lemma.Import(0)
			}
			lemma.Define(log, log.Fresh(1).Pos(), []z.Lit{unit}, 0b01)
			log.Export(log.Add([]z.Lit{unit}, []proof.ID{before, proof.ID(i + 2)}))
			log.Delete(before)
			return nil
		}
	})
	return f, w, lrat, placed, err
}

func TestFragmentsJoinIntoOneProof(t *testing.T) {
	const parts = 50
	f, w, lrat, placed, err := chain(t, parts, 4, -1)
	if err != nil || len(placed) != parts {
		t.Fatalf("%d parts, error %v", len(placed), err)
	}
	w.Add(nil, []proof.ID{placed[parts-1].Exports[0], proof.ID(f.Len())})
	verify(t, f, w, lrat)
}

func TestAFailedFragmentEndsTheProof(t *testing.T) {
	if _, _, _, placed, err := chain(t, 50, 4, 20); !errors.Is(err, errors.ErrUnsupported) || len(placed) > 20 {
		t.Errorf("%d parts, error %v", len(placed), err)
	}
}

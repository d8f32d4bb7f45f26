package solver

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/proof/check"
)

var seeds = flag.Uint64("seeds", 300, "random cases for each property")

// forSeeds runs a property on each seed and names the first that fails.
func forSeeds(t *testing.T, property func(rng *rand.Rand)) {
	t.Helper()
	var seed uint64
	defer func() {
		if seed < *seeds {
			t.Logf("failed on seed %d", seed)
		}
	}()
	for ; seed < *seeds; seed++ {
		property(rand.New(rand.NewPCG(seed, 0)))
	}
}

// oracle asks gini about the first n clauses of f and some unit clauses.
func oracle(f *cnf.Formula, n int, units ...z.Lit) Result {
	g := gini.New()
	for i := range n {
		for _, m := range f.Clause(i) {
			g.Add(m)
		}
		g.Add(z.LitNull)
	}
	for _, m := range units {
		g.Add(m)
		g.Add(z.LitNull)
	}
	return Result(g.Solve())
}

// recorder is a proof of f in memory.
type recorder struct {
	*proof.Writer
	f    *cnf.Formula
	text bytes.Buffer
}

func record(f *cnf.Formula, format proof.Format, binary bool) *recorder {
	r := &recorder{f: f}
	r.Writer = proof.NewWriter(&r.text, f, format, binary)
	return r
}

func (r *recorder) verify(t *testing.T) {
	t.Helper()
	if err := r.Flush(); err != nil {
		t.Fatal(err)
	}
	if _, err := check.Verify(t.Context(), r.f, bytes.NewReader(r.text.Bytes()), check.Options{Resolution: true}); err != nil {
		t.Fatalf("the proof is rejected: %v", err)
	}
}

func load(t *testing.T, s *Solver, f *cnf.Formula) *Solver {
	t.Helper()
	if err := s.Load(t.Context(), f); err != nil {
		t.Fatal(err)
	}
	return s
}

// solveAndCheck checks s's answer on f, which it has loaded.
func solveAndCheck(t *testing.T, s *Solver, r *recorder) {
	t.Helper()
	got := s.Search(t.Context(), 0)
	if want := oracle(r.f, r.f.Len()); got != want {
		t.Fatalf("got %v (error %v), gini says %v", got, s.Err(), want)
	}
	if got == Unsatisfiable {
		r.verify(t)
	} else if i := r.f.Falsified(s.Model()); i >= 0 {
		t.Fatalf("the model falsifies clause %d", i)
	}
}

func TestAgreesWithGiniWithAndWithoutProof(t *testing.T) {
	var total Stats
	forSeeds(t, func(rng *rand.Rand) {
		f := randomFormula(rng)
		r := record(f, []proof.Format{proof.LRAT, proof.Trace}[rng.IntN(2)], rng.IntN(2) == 0)
		s := load(t, eager(New(Options{Proof: r.Writer}), rng), f)
		plain := load(t, New(Options{}), f)
		plain.tune = s.tune
		solveAndCheck(t, s, r)
		plain.Solve()
		if plain.Stats() != s.Stats() || plain.ticks != s.ticks || !slices.Equal(plain.Model(), s.Model()) {
			t.Fatalf("the proof changed the search: %+v, without it %+v", s.Stats(), plain.Stats())
		}
		sum, stats := reflect.ValueOf(&total).Elem(), reflect.ValueOf(s.Stats())
		for i := range sum.NumField() {
			sum.Field(i).SetInt(sum.Field(i).Int() + stats.Field(i).Int())
		}
	})
	for field, value := range reflect.ValueOf(total).Fields() {
		if value.Int() == 0 {
			t.Errorf("no case exercised %s", field.Name)
		}
	}
}

// checkCall checks the answer of a search on the first n clauses of f.
func checkCall(t *testing.T, s *Solver, got Result, f *cnf.Formula, n int, assumed []z.Lit) {
	t.Helper()
	if want := oracle(f, n, assumed...); got != want {
		t.Fatalf("got %v (error %v), gini says %v", got, s.Err(), want)
	}
	if got == Satisfiable {
		if i := f.Falsified(s.Model()); i >= 0 && i < n {
			t.Fatalf("the model falsifies clause %d", i)
		}
		if i := slices.IndexFunc(assumed, func(m z.Lit) bool { return !s.Value(m) }); i >= 0 {
			t.Fatalf("the model falsifies assumption %v", assumed[i])
		}
		return
	}
	why := s.Why(nil)
	for _, m := range why {
		if !slices.Contains(assumed, m) {
			t.Fatalf("%v failed but was not assumed", m)
		}
	}
	if oracle(f, n, why...) != Unsatisfiable {
		t.Fatalf("the failed assumptions %v do not suffice", why)
	}
}

func TestIncrementalUseAgreesWithGini(t *testing.T) {
	forSeeds(t, func(rng *rand.Rand) {
		f := randomFormula(rng)
		vars := int(f.MaxVar())
		for range rng.IntN(2 * vars) {
			f.AddClause(randomClause(rng, vars)...)
		}
		r := record(f, proof.LRAT, true)
		s := eager(New(Options{Proof: r.Writer, KeepGiven: rng.IntN(2) == 0}), rng)
		for n := 0; n < f.Len(); {
			for end := min(f.Len(), n+rng.IntN(1+f.Len()>>(1+rng.IntN(4)))+1); n < end; n++ {
				for _, m := range f.Clause(n) {
					s.Add(m)
				}
				s.Add(z.LitNull)
			}
			if rng.IntN(4) == 0 {
				s.Freeze(randomLit(rng, vars).Var())
			}
			assumed := make([]z.Lit, rng.IntN(7))
			for i := range assumed {
				assumed[i] = randomLit(rng, vars+1)
			}
			s.Assume(assumed...)
			budget := rng.Int64N(2) * rng.Int64N(20)
			if got := s.Search(t.Context(), budget); got != Unknown || budget == 0 {
				checkCall(t, s, got, f, n, assumed)
			}
		}
		solveAndCheck(t, s, r)
	})
}

// Short-lived solvers refute the cubes over two variables, on one proof. A last
// one is given only their clauses.
func TestSolversShareAProof(t *testing.T) {
	forSeeds(t, func(rng *rand.Rand) {
		f := randomFormula(rng)
		if oracle(f, f.Len()) == Satisfiable {
			return
		}
		r := record(f, proof.LRAT, false)
		last := New(Options{Proof: r.Writer})
		a := randomLit(rng, int(f.MaxVar())-1)
		for cube := range z.Lit(4) {
			s := eager(New(Options{Proof: r.Writer, KeepGiven: true}), rng)
			for _, i := range rng.Perm(f.Len()) {
				s.AddClause(f.Clause(i), proof.ID(i+1))
			}
			s.Assume(a^cube&1, f.MaxVar().Pos()^cube>>1)
			if got := s.Search(t.Context(), 0); got != Unsatisfiable {
				t.Fatalf("got %v (error %v) on a cube", got, s.Err())
			}
			s.Release()
			last.AddClause(s.FailedClause())
		}
		solveAndCheck(t, last, r)
	})
}

// erratic steers at random, with literals that may be assigned, eliminated or new.
type erratic struct {
	rng  *rand.Rand
	vars int
}

func (e erratic) Decide(state *State) z.Lit {
	switch e.rng.IntN(4) {
	case 0:
		return randomLit(e.rng, e.vars+2)
	case 1:
		return state.Next().Not()
	}
	return z.LitNull
}

func (e erratic) Restart(_ *State, due bool) bool { return due != (e.rng.IntN(4) == 0) }

func TestHeuristicCannotChangeTheAnswer(t *testing.T) {
	forSeeds(t, func(rng *rand.Rand) {
		f := randomFormula(rng)
		r := record(f, proof.LRAT, true)
		s := load(t, eager(New(Options{Proof: r.Writer, Heuristic: erratic{rng, int(f.MaxVar())}}), rng), f)
		scope := []z.Var{}
		for range rng.IntN(int(f.MaxVar())) {
			scope = append(scope, randomLit(rng, int(f.MaxVar())).Var())
		}
		s.Confine(scope)
		if got := s.Search(t.Context(), 0); (got == Unknown) != s.Exhausted() {
			t.Fatalf("got %v with Exhausted %v", got, s.Exhausted())
		}
		s.Confine(nil)
		solveAndCheck(t, s, r)
	})
}

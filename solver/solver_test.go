package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/proof"
)

func formula(clauses ...[]int) *cnf.Formula {
	f := new(cnf.Formula)
	for _, c := range clauses {
		for _, m := range c {
			f.Add(z.Dimacs2Lit(m))
		}
		f.Add(z.LitNull)
	}
	return f
}

func TestDegenerateFormulas(t *testing.T) {
	for name, f := range map[string]*cnf.Formula{
		"no clause":         formula(),
		"empty clause":      formula([]int{1, 2}, nil),
		"opposite units":    formula([]int{1}, []int{-1}),
		"repeated literals": formula([]int{1, 1}, []int{-1, 2, -1, 2}, []int{-2, -2, -1}),
		"tautologies":       formula([]int{1, -1}, []int{2, 3, -2}, []int{-1}),
		"repeated clauses":  formula([]int{1}, []int{1}, []int{-1, 2}, []int{-1, 2}, []int{-2}),
	} {
		t.Run(name, func(t *testing.T) {
			r := record(f, proof.LRAT, false)
			s := load(t, New(Options{Proof: r.Writer}), f)
			solveAndCheck(t, s, r)
			solveAndCheck(t, s, r)
		})
	}
}

func TestOppositeAssumptions(t *testing.T) {
	s := New(Options{})
	m := s.Lit()
	s.Assume(m, m, m.Not())
	if s.Solve() != -1 || !slices.Equal(s.Why(nil), []z.Lit{m, m.Not()}) {
		t.Errorf("the failed assumptions are %v", s.Why(nil))
	}
	if s.Model() != nil {
		t.Error("a model without a satisfiable search")
	}
	if s.Solve() != 1 || s.Why(nil) != nil {
		t.Error("the assumptions outlived their search")
	}
}

func TestBudgetStopsAndSearchResumes(t *testing.T) {
	r := record(pigeons(7), proof.LRAT, true)
	s := load(t, New(Options{Proof: r.Writer}), r.f)
	if got := s.Search(t.Context(), 100); got != Unknown || s.Stats().Conflicts != 100 {
		t.Fatalf("got %v after %d conflicts", got, s.Stats().Conflicts)
	}
	solveAndCheck(t, s, r)
}

// countdown is a context that ends at its n-th poll.
type countdown struct {
	context.Context
	n int
}

func (c *countdown) Err() error {
	if c.n--; c.n < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAnywhereLeavesTheSolverUsable(t *testing.T) {
	stopped := 0
	forSeeds(t, func(rng *rand.Rand) {
		r := record(randomFormula(rng), proof.LRAT, true)
		s := load(t, eager(New(Options{Proof: r.Writer}), rng), r.f)
		s.tune.pollTicks, s.tune.pollMask = 1+rng.Int64N(400), 1<<rng.IntN(6)-1
		for range 40 {
			if s.Search(&countdown{t.Context(), rng.IntN(300)}, 0) == Unknown {
				stopped++
			}
		}
		solveAndCheck(t, s, r)
	})
	if stopped == 0 {
		t.Error("no search was cancelled")
	}
}

func TestTryGivesUp(t *testing.T) {
	if got := load(t, New(Options{}), pigeons(20)).Try(1); got != 0 {
		t.Errorf("got %d", got)
	}
}

func TestCancelledLoadGivesNoAnswer(t *testing.T) {
	for polls := range 3 {
		s := New(Options{})
		err := s.Load(&countdown{t.Context(), polls}, pigeons(3))
		if !errors.Is(err, context.Canceled) || s.Solve() != 0 {
			t.Errorf("after %d polls: error %v, answer %d", polls, err, s.Solve())
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestProofErrorStopsTheSearch(t *testing.T) {
	f := pigeons(20)
	s := load(t, New(Options{Proof: proof.NewWriter(fullDisk{}, f, proof.LRAT, false)}), f)
	if got := s.Search(t.Context(), 0); got != Unknown || !errors.Is(s.Err(), errFull) {
		t.Errorf("got %v with error %v", got, s.Err())
	}
}

func TestAddBeyondTheProofsFormula(t *testing.T) {
	r := record(formula([]int{1}), proof.LRAT, false)
	s := load(t, New(Options{Proof: r.Writer}), r.f)
	s.Add(z.Dimacs2Lit(-1))
	s.Add(z.LitNull)
	if s.Solve() != 0 || !errors.Is(s.Err(), errUnknownClause) {
		t.Errorf("got %d with error %v", s.Solve(), s.Err())
	}
}

func TestConfineLeavesOtherVariablesOpen(t *testing.T) {
	f := pigeons(20)
	outside := f.MaxVar() + 1
	f.AddClause(outside.Neg(), (outside + 1).Neg())
	s := load(t, New(Options{}), f)
	s.Confine([]z.Var{outside, outside + 1})
	if got := s.Search(t.Context(), 0); got != Unknown || !s.Exhausted() || s.Stats().Conflicts != 0 {
		t.Fatalf("got %v, Exhausted %v, %+v", got, s.Exhausted(), s.Stats())
	}
	if s.Value(outside.Pos()) == s.Value((outside + 1).Pos()) {
		t.Error("the values in scope are not those of the search")
	}
}

// allocated returns the bytes that run allocates.
func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestSparseNumberingIsCheap(t *testing.T) {
	const far = 50_000_000
	s := New(Options{})
	bytes := allocated(func() { load(t, s, formula([]int{far, 1}, []int{-1})).Solve() })
	if bytes > 4<<20 || !s.Value(z.Dimacs2Lit(far)) || s.MaxVar() != far {
		t.Errorf("%d bytes, value %v, MaxVar %d", bytes, s.Value(z.Dimacs2Lit(far)), s.MaxVar())
	}
}

func TestSearchDoesNotAllocateForEachConflict(t *testing.T) {
	s := load(t, New(Options{}), pigeons(20))
	s.Search(t.Context(), 10_000)
	if n := testing.AllocsPerRun(1, func() { s.Search(t.Context(), 5_000) }); n > 100 {
		t.Errorf("%v allocations in 5000 conflicts", n)
	}
}

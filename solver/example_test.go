package solver_test

import (
	"context"
	"fmt"

	"github.com/go-air/gini/inter"
	"github.com/go-air/gini/logic"
	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/solver"
)

var _ interface {
	inter.Adder
	inter.Liter
	inter.MaxVar
	inter.Solvable
	inter.Assumable
	inter.Model
} = (*solver.Solver)(nil)

func addClause(s inter.Adder, lits ...z.Lit) {
	for _, m := range lits {
		s.Add(m)
	}
	s.Add(z.LitNull)
}

// Clauses can be added between searches, and assumptions hold for one search.
func Example_incremental() {
	s := solver.New(solver.Options{})
	rain, wet, slippery, windy := s.Lit(), s.Lit(), s.Lit(), s.Lit()
	names := map[z.Lit]string{rain: "rain", slippery.Not(): "not slippery", windy: "windy"}

	addClause(s, rain.Not(), wet)
	s.Assume(rain, windy, slippery.Not())
	fmt.Println(s.Search(context.Background(), 0), "wet:", s.Value(wet))

	addClause(s, wet.Not(), slippery)
	s.Assume(rain, windy, slippery.Not())
	fmt.Println(s.Search(context.Background(), 0))
	for _, m := range s.Why(nil) {
		fmt.Println("failed:", names[m])
	}

	fmt.Println(s.Search(context.Background(), 0))
	// Output:
	// SATISFIABLE wet: true
	// UNSATISFIABLE
	// failed: rain
	// failed: not slippery
	// SATISFIABLE
}

// A circuit from gini's logic package goes in as it would into gini.
func Example_circuit() {
	c := logic.NewC()
	a, b, d := c.Lit(), c.Lit(), c.Lit()
	differ := c.Xor(c.And(a, c.Or(b, d)), c.Or(c.And(a, b), c.And(a, d)))

	s := solver.New(solver.Options{})
	c.ToCnf(s)
	s.Assume(differ)
	fmt.Println("AND distributes over OR:", s.Solve() == -1)
	// Output: AND distributes over OR: true
}

// falseFirst makes the bits false from the first on, as far as the clauses
// allow, so that the model it finds is the least.
type falseFirst []z.Lit

func (bits falseFirst) Decide(state *solver.State) z.Lit {
	for _, m := range bits {
		if state.Value(m) == 0 {
			return m.Not()
		}
	}
	return z.LitNull // the solver decides the other variables
}

// Restart never restarts: the same decisions would follow.
func (falseFirst) Restart(*solver.State, bool) bool { return false }

func ExampleHeuristic() {
	a, b, c, d := z.Var(1).Pos(), z.Var(2).Pos(), z.Var(3).Pos(), z.Var(4).Pos()
	s := solver.New(solver.Options{Heuristic: falseFirst{a, b, c, d}})
	s.Freeze(a.Var(), b.Var(), c.Var(), d.Var())
	addClause(s, a, b, c)
	addClause(s, a, b, c.Not())
	addClause(s, b.Not(), c, d)

	fmt.Println(s.Search(context.Background(), 0))
	fmt.Println(s.Value(a), s.Value(b), s.Value(c), s.Value(d))
	// Output:
	// SATISFIABLE
	// false true false true
}

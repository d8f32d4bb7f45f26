// Package testkit makes the awkward inputs that tests need (scrambled formulas,
// planted bugs, other encodings) and gets second opinions from gini and from an
// outside proof checker.
package testkit

import (
	"math/rand/v2"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// Scramble returns f without notes, with its variables renamed and negated and
// its clauses and their literals shuffled.
func Scramble(f *cnf.Formula, seed uint64) *cnf.Formula {
	out, _ := Rename(f, seed)
	return out
}

// Rename is Scramble, and also returns the new literal of each variable.
func Rename(f *cnf.Formula, seed uint64) (*cnf.Formula, []z.Lit) {
	random := rand.New(rand.NewPCG(seed, 1))
	renamed := make([]z.Lit, f.MaxVar()+1)
	for i, v := range random.Perm(int(f.MaxVar())) {
		renamed[i+1] = z.Var(v+1).Pos() ^ z.Lit(random.IntN(2))
	}
	out := &cnf.Formula{}
	out.Declare(f.MaxVar())
	var clause []z.Lit
	for _, i := range random.Perm(f.Len()) {
		clause = clause[:0]
		for _, m := range f.Clause(i) {
			clause = append(clause, renamed[m.Var()]^m&1)
		}
		random.Shuffle(len(clause), func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
		out.AddClause(clause...)
	}
	return out, renamed
}

// Gini reports whether gini finds f satisfiable.
func Gini(f *cnf.Formula) bool {
	g := gini.New()
	for i := range f.Len() {
		if len(f.Clause(i)) == 0 {
			return false
		}
		for _, m := range f.Clause(i) {
			g.Add(m)
		}
		g.Add(z.LitNull)
	}
	return g.Solve() == 1
}

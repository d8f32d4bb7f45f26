package check_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/proof/check"
)

func randomClause(rng *rand.Rand, vars, size int) []z.Lit {
	lits := make([]z.Lit, size)
	for i := range lits {
		lits[i] = z.Lit(2 + rng.IntN(2*vars))
	}
	return lits
}

func randomFormula(rng *rand.Rand, vars, clauses, size int) *cnf.Formula {
	f := new(cnf.Formula)
	f.Declare(z.Var(vars))
	for range clauses {
		f.AddClause(randomClause(rng, vars, size)...)
	}
	return f
}

// refute writes the tree resolution proof of trying the variables in order,
// which is regular. It returns a clause that the decisions falsify, or the id
// 0 if they extend to a model.
func refute(f *cnf.Formula, w *proof.Writer, decided []z.Lit) (proof.ID, []z.Lit) {
	for i := range f.Len() {
		if !slices.ContainsFunc(f.Clause(i), func(m z.Lit) bool { return !slices.Contains(decided, m.Not()) }) {
			return proof.ID(i + 1), f.Clause(i)
		}
	}
	v := z.Var(len(decided) + 1)
	if v > f.MaxVar() {
		return 0, nil
	}
	var hints []proof.ID
	var resolvent []z.Lit
	for _, m := range []z.Lit{v.Pos(), v.Neg()} {
		id, lits := refute(f, w, append(decided, m))
		if id == 0 || !slices.Contains(lits, m.Not()) {
			return id, lits
		}
		hints = append(hints, id)
		resolvent = append(resolvent, slices.DeleteFunc(slices.Clone(lits), func(x z.Lit) bool { return x == m.Not() })...)
	}
	slices.Sort(resolvent)
	resolvent = slices.Compact(resolvent)
	id := w.Add(resolvent, hints)
	w.Delete(slices.DeleteFunc(hints, func(h proof.ID) bool { return int(h) <= f.Len() })...)
	return id, resolvent
}

func proofOf(t *testing.T, f *cnf.Formula, format proof.Format, binary bool) (file []byte, refuted bool) {
	t.Helper()
	var b bytes.Buffer
	w := proof.NewWriter(&b, f, format, binary)
	id, _ := refute(f, w, nil)
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return b.Bytes(), id != 0
}

func accepts(t *testing.T, f *cnf.Formula, file []byte, opts check.Options) bool {
	_, err := check.Verify(t.Context(), f, bytes.NewReader(file), opts)
	return err == nil
}

func TestProofsPassAndFailForANearbySatisfiableFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	nearby := 0
	for range 60 {
		f := randomFormula(rng, 9, 45, 3)
		changed, other := rng.IntN(f.Len()), new(cnf.Formula)
		for i := range f.Len() {
			other.AddClause(f.Clause(i)...)
		}
		for tries := 0; tries < 30 && !testkit.Gini(other); tries++ {
			changed, other = (changed+1)%f.Len(), new(cnf.Formula)
			for i := range f.Len() {
				if i == changed {
					other.Add(z.Var(10).Pos())
				}
				other.AddClause(f.Clause(i)...)
			}
		}
		for form, format := range []proof.Format{proof.LRAT, proof.LRAT, proof.Trace} {
			file, refuted := proofOf(t, f, format, form == 1)
			for _, opts := range []check.Options{{}, {Regular: true}} {
				if accepts(t, f, file, opts) != refuted || refuted == testkit.Gini(f) {
					t.Fatalf("%v, %+v: refuted is %v for\n%s", format, opts, refuted, file)
				}
				if refuted && testkit.Gini(other) {
					nearby++
					if accepts(t, other, file, opts) {
						t.Fatalf("%v, %+v: accepted without clause %d:\n%s", format, opts, changed+1, file)
					}
				}
			}
		}
	}
	if nearby < 60 {
		t.Errorf("only %d proofs met a satisfiable neighbour", nearby)
	}
}

// A random prover proposes steps and keeps those that the checker accepts. The
// live clauses must stay satisfiable, whatever rule let a step in.
func TestAcceptedStepsKeepSatisfiability(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var total check.Report
	for round := range 40 {
		f := randomFormula(rng, 4, 5, 2)
		if !testkit.Gini(f) {
			continue
		}
		isTrace := round%2 == 1
		live := map[int][]z.Lit{}
		for i := range f.Len() {
			live[i+1] = f.Clause(i)
		}
		file := ""
		if isTrace {
			file = stepLine(1, f.Clause(0), nil)
		}
		var report check.Report
		for range 150 {
			id := f.Len() + 1 + int(report.Steps)
			if gone := 1 + rng.IntN(id); !isTrace && rng.IntN(30) == 0 {
				file += fmt.Sprintf("%d d %d 0\n", id-1, gone)
				delete(live, gone)
			}
			lits, hints := randomClause(rng, 5, rng.IntN(3)), make([]int, rng.IntN(4))
			for i := range hints {
				hints[i] = (1 + rng.IntN(id)) * []int{1, 1, -1}[rng.IntN(3)]
			}
			longer := file + stepLine(id, lits, hints)
			got, _ := check.Verify(t.Context(), f, strings.NewReader(longer), check.Options{})
			if got.Steps <= report.Steps {
				continue
			}
			file, report, live[id] = longer, got, lits
			now := new(cnf.Formula)
			for _, c := range live {
				now.AddClause(c...)
			}
			if !testkit.Gini(now) {
				t.Fatalf("round %d: the last step lost every model:\n%s", round, file)
			}
		}
		total.Steps += report.Steps
		total.RATSteps += report.RATSteps
	}
	if total.RATSteps < 50 || total.Steps-total.RATSteps < 50 {
		t.Errorf("too few steps were accepted to show anything: %+v", total)
	}
}

func stepLine(id int, lits []z.Lit, hints []int) string {
	line := []int{id}
	for _, m := range lits {
		line = append(line, m.Dimacs())
	}
	return strings.Trim(fmt.Sprint(slices.Concat(line, []int{0}, hints, []int{0})), "[]") + "\n"
}

func TestOutsideCheckersAgree(t *testing.T) {
	// Some clauses repeat a literal, which cake_lpr allows only in a conflict.
	f := randomFormula(rand.New(rand.NewPCG(3, 3)), 14, 120, 3)
	dir := t.TempDir()
	var dimacs bytes.Buffer
	if err := cnf.Write(&dimacs, f); err != nil {
		t.Fatal(err)
	}
	for _, binary := range []bool{false, true} {
		t.Run("lratcheck", func(t *testing.T) {
			file, _ := proofOf(t, f, proof.LRAT, binary)
			testkit.Lratcheck(t, f, file, true)
		})
		for tool, format := range map[string]proof.Format{"cake_lpr": proof.LRAT, "drat-trim": proof.DRAT} {
			t.Run(tool, func(t *testing.T) {
				if _, err := exec.LookPath(tool); err != nil {
					t.Skip(err)
				}
				file, _ := proofOf(t, f, format, binary)
				for name, data := range map[string][]byte{"formula": dimacs.Bytes(), "proof": file} {
					if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
						t.Fatal(err)
					}
				}
				cmd := exec.CommandContext(t.Context(), tool, "formula", "proof")
				cmd.Dir = dir
				if out, err := cmd.CombinedOutput(); !bytes.Contains(out, []byte("s VERIFIED")) {
					t.Errorf("%v: %s", err, out)
				}
			})
		}
	}
}

// Clauses that outlive the store's ring must stay usable, and count for RAT.
func TestLongLivedClauses(t *testing.T) {
	f := formula(t, square)
	for ending, want := range map[string]bool{
		"99999 0 6 3 4 0\n":                          true,
		"9 d 6 0\n99999 0 6 3 4 0\n":                 false,
		"99998 -3 0 0\n99999 0 5 99998 0\n":          false,
		"9 d 5 0\n99998 -3 0 0\n99999 0 6 3 4 0\n":   true,
		"9 d 5 0\n99998 -3 0 0\n99999 0 5 99998 0\n": false,
	} {
		var file strings.Builder
		file.WriteString("5 3 0 0\n6 1 0 1 2 0\n")
		for id := 7; id < 20000; id++ {
			fmt.Fprintf(&file, "%d 1 0 6 0\n%d d %d 0\n", id, id, id)
		}
		report, err := check.Verify(t.Context(), f, strings.NewReader(file.String()+ending), check.Options{})
		if (err == nil) != want || report.MaxLive > 7 {
			t.Errorf("%q: %+v, %v", ending, report, err)
		}
	}
}

//go:build unix

package bench

// Shell scripts stand in for solvers that lie, crash or never finish. The
// tests of cmd/mulsat run the real ones.

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mulsat/mulsat/encode"
)

type fixture struct {
	Config
	t        *testing.T
	formula  string // has one model: 1 -2
	warnings []string
	started  []string
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{t: t, formula: write(t, filepath.Join(t.TempDir(), "a b.cnf"), "p cnf 2 2\n1 0\n-2 0\n")}
	f.Config = Config{
		Timeout: time.Minute, CheckTimeout: time.Minute, Memory: 1 << 30, Dir: t.TempDir(),
		Warn: func(message string) { f.warnings = append(f.warnings, message) },
		Progress: func(_, _ int, next string) {
			if next != "" {
				f.started = append(f.started, next)
			}
		},
	}
	return f
}

func (f *fixture) solver(label, script string) {
	path := write(f.t, filepath.Join(f.t.TempDir(), "the solver"), script)
	f.Solvers = append(f.Solvers, label+"=sh '"+path+"'")
}

func (f *fixture) files() error { return Files(f.t.Context(), f.Config, []string{f.formula}, false) }

func (f *fixture) records() []record {
	return mustRead(f.t, readText(filepath.Join(f.Dir, dataName)))
}

const honest = "echo c conflicts: 12; echo s SATISFIABLE; echo v 1; echo v -2 0; exit 10"

func TestAnswers(t *testing.T) {
	f := newFixture(t)
	f.solver("honest", honest)
	f.solver("terse", "exit 10")
	f.solver("unsure", "echo s UNKNOWN")
	f.solver("broken", `echo "cannot read $1" >&2; exit 3`)
	f.Solvers = append(f.Solvers, "no-such-solver")
	if err := f.files(); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range f.records() {
		got = append(got, r.result+" "+r.check+r.detail)
	}
	if want := []string{"sat verified", "sat unchecked", "unknown ", "error exit status 3: cannot read formula.cnf"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if r := f.records()[0]; r.conflicts != 12 || r.instance != "a b.cnf" {
		t.Errorf("got %+v", r)
	}
	if len(f.warnings) != 2 || !strings.Contains(f.warnings[0], "skipping no-such-solver") {
		t.Errorf("warned %q", f.warnings)
	}
}

func TestLiesFailTheBenchmark(t *testing.T) {
	for _, c := range []struct{ label, script, want string }{
		{"liar", "exit 20", "honest says sat and liar says unsat"},
		{"liar", "echo v 1 2 0; exit 10", "leaves clause 2 false"},
		{"liar", "echo v 1 2 -2 0; exit 10", "both values"},
		{"liar", "echo v 1 -2 9 0; exit 10", "no literal"},
		{"liar+proof", "exit 20", "wrote no proof"},
	} {
		f := newFixture(t)
		f.solver("honest", honest)
		f.solver(c.label, c.script)
		for range 2 { // resuming forgives nothing
			if err := f.files(); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", c.script, err)
			}
		}
		if len(f.warnings) != 1 || !strings.Contains(readText(filepath.Join(f.Dir, reportName)), c.want) {
			t.Errorf("%s: the fault is not in the report, or was not announced: %q", c.script, f.warnings)
		}
	}
}

func TestLimits(t *testing.T) {
	f := newFixture(t)
	f.Timeout = 50 * time.Millisecond
	f.solver("slow", "sleep 100; exit 20")
	if err := Scaling(t.Context(), f.Config, "x == x", encode.Options{}, []int{3, 2, 4}); err != nil {
		t.Fatal(err)
	}
	if r := f.records(); len(r) != 1 || r[0].bits != 2 || r[0].result != timedOut || r[0].wall != absent {
		t.Errorf("the series should stop at its first timeout: %+v", r)
	}

	f = newFixture(t)
	f.Memory = 20 << 20
	f.solver("greedy", `x=x; for i in $(seq 26); do x=$x$x; done; sleep 100`)
	if err := f.files(); err != nil || f.records()[0].result != memOut {
		t.Errorf("%v, %+v", err, f.records())
	}
}

func TestResume(t *testing.T) {
	f := newFixture(t)
	f.solver("first", honest)
	f.solver("second", honest)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupted := f.Config
	interrupted.Progress = func(done, _ int, _ string) {
		if done == 1 {
			cancel()
		}
	}
	if err := Files(ctx, interrupted, []string{f.formula}, false); !errors.Is(err, context.Canceled) || len(f.records()) != 1 {
		t.Fatalf("%v, %+v", err, f.records())
	}
	expect := func(when string, runs int) {
		t.Helper()
		f.started = nil
		if err := f.files(); err != nil || len(f.started) != runs || len(f.records()) != 2 {
			t.Errorf("%s: %v, ran %q", when, err, f.started)
		}
	}
	expect("after an interruption", 1)
	expect("when all is done", 0)
	f.Timeout *= 2
	expect("under another limit", 2)
	write(t, f.formula, "p cnf 2 1\n1 0\n")
	expect("after the file changed", 2)
}

func TestSolversGetBareFormulas(t *testing.T) {
	f := newFixture(t)
	f.solver("peek", `grep -q '^c' "$1" || [ "$GOMAXPROCS" != 1 ] || exit 20`)
	if err := Scaling(t.Context(), f.Config, "x*y == y*x", encode.Options{}, []int{3}); err != nil || f.records()[0].result != unsat {
		t.Errorf("%v, %+v", err, f.records())
	}
}

func TestRefusals(t *testing.T) {
	for solvers, want := range map[string]string{
		"gini+proof": "no clausal proof", "auto+fast": "neither", "a=": "empty", "=b": "name is missing",
		"a=b 'c": "not closed", "a=b {proof}": "needs +proof", "absent,absent": "twice", "absent": "none of the solvers",
	} {
		f := newFixture(t)
		f.Solvers = strings.Split(solvers, ",")
		if err := f.files(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", solvers, err)
		}
	}
	f := newFixture(t)
	f.solver("honest", honest)
	other := write(t, filepath.Join(t.TempDir(), filepath.Base(f.formula)), "")
	if err := Files(t.Context(), f.Config, []string{f.formula, other}, false); err == nil {
		t.Error("two files got one name")
	}
	data := write(t, filepath.Join(f.Dir, dataName), "precious\n")
	if err := f.files(); err == nil || readText(data) != "precious\n" {
		t.Errorf("a foreign file was overwritten: %v", err)
	}
	if err := Report(t.TempDir()); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a report without data: %v", err)
	}
}

func TestAmuletGoesByItsOutput(t *testing.T) {
	for _, c := range []struct{ adders, verdict, want string }{
		{"20", "CORRECT", unsat}, {"20", "INCORRECT", sat}, {"10", "CORRECT", gaveUp},
	} {
		bin := t.TempDir()
		write(t, filepath.Join(bin, "kissat"), "#!/bin/sh\nexit "+c.adders)
		write(t, filepath.Join(bin, "amulet"), "#!/bin/sh\n[ $1 = -substitute ] && echo aig >\"$4\"\necho "+c.verdict+" MULTIPLIER; exit 1")
		t.Setenv("PATH", bin)
		f := newFixture(t)
		f.Solvers = []string{"amulet"}
		circuit := write(t, filepath.Join(bin, "and.aag"), "aag 3 2 0 2 1\n2\n4\n6\n0\n6 2 4\n")
		if err := Files(t.Context(), f.Config, []string{circuit, f.formula}, false); err != nil {
			t.Fatal(err)
		}
		if r := f.records(); len(r) != 1 || r[0].result != c.want {
			t.Errorf("%+v: %+v", c, r)
		}
	}
}

func TestAmuletGetsOnlyWhatItReads(t *testing.T) {
	bin := t.TempDir()
	write(t, filepath.Join(bin, "kissat"), "#!/bin/sh\nexit 20")
	write(t, filepath.Join(bin, "amulet"), "#!/bin/sh\n[ $1 = -substitute ] && echo aig >\"$4\"\necho INCORRECT MULTIPLIER")
	t.Setenv("PATH", bin)
	for name, circuit := range map[string]string{
		"unequal widths":   "aag 5 3 0 3 2\n2\n4\n6\n8\n10\n0\n8 2 4\n10 2 6\n",
		"truncated":        "aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n",
		"reversed outputs": "aag 3 2 0 2 1\n2\n4\n0\n6\n6 2 4\n",
	} {
		f := newFixture(t)
		f.Solvers = []string{"amulet", "correct=kissat"}
		if err := Files(t.Context(), f.Config, []string{write(t, filepath.Join(bin, "m.aag"), circuit)}, false); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if r := f.records()[0]; r.result != gaveUp || !strings.HasPrefix(r.detail, "not run") {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestCecDecidesCircuits(t *testing.T) {
	if _, err := exec.LookPath(abcProgram()); err != nil {
		t.Skip(err)
	}
	for gate, want := range map[string]string{"6 2 4": unsat, "6 2 5": sat} {
		f := newFixture(t)
		f.Solvers = []string{"abc-cec"}
		circuit := write(t, filepath.Join(t.TempDir(), "and.aag"), "aag 3 2 0 2 1\n2\n4\n6\n0\n"+gate+"\n")
		if err := Files(t.Context(), f.Config, []string{circuit, f.formula}, false); err != nil {
			t.Fatal(err)
		}
		if r := f.records(); len(r) != 1 || r[0].result != want {
			t.Errorf("with the gate %s: %+v", gate, r)
		}
	}
}

func TestScriptAnswers(t *testing.T) {
	f := newFixture(t)
	f.formula = write(t, filepath.Join(t.TempDir(), "q.smt2"), "(check-sat)(assert false)(check-sat)")
	for label, output := range map[string]string{
		"a": `sat\nunsat\n(error "no model")`, "b": `(error "what?")\nsat\nsat`, "c": `unknown\nunsat`, "d": ``, "e": `unsat\nunsat`,
	} {
		f.solver(label, "grep -q check-sat \"$1\" && printf '"+output+"'")
		f.Solvers[len(f.Solvers)-1] += " {smt2}"
	}
	f.solver("f", `grep -q '^p cnf' "$1" && exit 20`)
	slices.Sort(f.Solvers)
	if err := f.files(); err == nil || !strings.Contains(err.Error(), "a says sat unsat and e says unsat unsat") || strings.Count(err.Error(), "disagree") != 1 {
		t.Error(err)
	}
	var got []string
	for _, r := range f.records() {
		got = append(got, r.result)
	}
	if want := []string{unsat, crashed, gaveUp, crashed, unsat, unsat}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

package solver_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// refute returns a proof of a formula on which every technique has its turn.
func refute(t *testing.T, format proof.Format) (*cnf.Formula, []byte) {
	t.Helper()
	f := testkit.Instance(t, "miters/add128.cnf.xz")
	var text bytes.Buffer
	w := proof.NewWriter(&text, f, format, true)
	s := solver.New(solver.Options{Proof: w})
	if err := s.Load(t.Context(), f); err != nil {
		t.Fatal(err)
	}
	if got := s.Search(t.Context(), 0); got != solver.Unsatisfiable {
		t.Fatalf("got %v with error %v", got, s.Err())
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return f, text.Bytes()
}

func TestOutsideCheckerAcceptsLRAT(t *testing.T) {
	f, lrat := refute(t, proof.LRAT)
	testkit.Lratcheck(t, f, lrat, true)
}

func TestDratTrimAcceptsDRAT(t *testing.T) {
	checker, err := exec.LookPath("drat-trim")
	if err != nil {
		t.Skip("drat-trim is not on PATH")
	}
	f, drat := refute(t, proof.DRAT)
	var dimacs bytes.Buffer
	if err := cnf.Write(&dimacs, f); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	var paths []string
	for i, content := range [][]byte{dimacs.Bytes(), drat} {
		paths = append(paths, filepath.Join(dir, [...]string{"f.cnf", "p.drat"}[i]))
		if err := os.WriteFile(paths[i], content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	out, err := exec.CommandContext(t.Context(), checker, paths...).CombinedOutput()
	if !bytes.Contains(out, []byte("s VERIFIED")) {
		t.Errorf("drat-trim: %v\n%s", err, out)
	}
}

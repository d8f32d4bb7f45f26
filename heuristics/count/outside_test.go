package count_test

// These tests use other people's instances and checkers, and skip without them.

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

func TestCompetitionMiters(t *testing.T) {
	for _, name := range []string{
		"lec_CvW_12", "lec_DvW_12", "lec_DvC_16", "cruxmiter28seed8", "cruxmiter29seed4",
		"eq.atree.braun.7.unsat", "eq.atree.braun.9.unsat", "eq.atree.braun.11.unsat",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := testkit.Instance(t, "miters/"+name+".cnf.xz")
			refute(t, f)
			refute(t, testkit.Scramble(f, 1))
		})
	}
}

// specified returns the miter of a shared circuit against multiplication.
func specified(t *testing.T, name string) *cnf.Formula {
	t.Helper()
	return specify(t, readCircuit(t, testkit.Shared(t, "instances/circuits/"+name+".aig")), strings.Contains(name, "-signed"))
}

func readCircuit(t *testing.T, path string) *circuit.Circuit {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	c, err := circuit.ReadAIGER(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func specify(t *testing.T, c *circuit.Circuit, signed bool) *cnf.Formula {
	t.Helper()
	m, err := encode.Specification(c, signed)
	if err != nil {
		t.Fatal(err)
	}
	return m.Formula
}

func TestGeneratedCircuitsWithProof(t *testing.T) {
	for _, name := range []string{"BP-AR-RC", "BP-BD-KS", "BP-WT-CS", "SP-CT-BK", "SP-DT-LF", "SP-OS-CU", "SP-WT-CL"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			refute(t, testkit.Scramble(specified(t, "revsca/16bit-"+name), 1))
		})
	}
}

func TestGeneratedCircuitsWithoutProof(t *testing.T) {
	for name, want := range map[string]solver.Result{
		"aoki64-unsigned/bp-ct-bk": solver.Unsatisfiable,
		"aoki64-unsigned/sp-cn-hc": solver.Unsatisfiable,
		"aoki64-signed/bp-bd-rb":   solver.Unsatisfiable,
		"other/btor64":             solver.Unsatisfiable,
		"other/btor2faulty":        solver.Satisfiable,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if out := run(t, testkit.Scramble(specified(t, name), 1), nil, 1); out.Result != want {
				t.Errorf("%v: %s", out.Result, out.Reason)
			}
		})
	}
}

// One has a final adder that only its values give away, and the other has 7:3 counters.
func TestRareArchitectures(t *testing.T) {
	for _, name := range []string{"bp-ba-lf", "bp-cn-bc"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := specify(t, readCircuit(t, testkit.Shared(t, "instances/optimised/aoki64-"+name+".aig")), false)
			if out := run(t, testkit.Scramble(f, 1), nil, 1); out.Result != solver.Unsatisfiable {
				t.Errorf("%v: %s", out.Result, out.Reason)
			}
		})
	}
}

func TestStandardCheckers(t *testing.T) {
	f := miter.Of(t, commutativity, encode.Options{Bits: 7, Left: encode.Booth, Right: encode.Wallace}).Formula
	var dimacs bytes.Buffer
	if err := cnf.Write(&dimacs, f); err != nil {
		t.Fatal(err)
	}
	for checker, format := range map[string]proof.Format{"cake_lpr": proof.LRAT, "drat-trim": proof.DRAT} {
		t.Run(checker, func(t *testing.T) {
			if _, err := exec.LookPath(checker); err != nil {
				t.Skip(err)
			}
			written, _ := prove(t, f, format, 2)
			dir := t.TempDir()
			for name, content := range map[string][]byte{"formula": dimacs.Bytes(), "proof": written} {
				if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
					t.Fatal(err)
				}
			}
			cmd := exec.CommandContext(t.Context(), checker, "formula", "proof")
			cmd.Dir = dir
			if output, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(output, []byte("s VERIFIED")) {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}

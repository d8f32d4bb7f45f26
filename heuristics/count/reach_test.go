package count_test

// These miters are not two adder trees under a comparison.

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/after"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/solver"
)

func TestLogicAfterTheProducts(t *testing.T) {
	for name, logic := range after.Kinds() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, err := after.Miter(logic, 12, 0)
			if err != nil {
				t.Fatal(err)
			}
			refute(t, testkit.Scramble(f, 1))
		})
	}
}

func TestProductThatIsWrongOnce(t *testing.T) {
	for _, name := range []string{"select", "mask"} {
		f, err := after.Miter(after.Kinds()[name], 16, 1)
		if err != nil {
			t.Fatal(err)
		}
		f = testkit.Scramble(f, 1)
		if out := run(t, f, nil, 1); out.Result != solver.Satisfiable || f.Falsified(out.Model) >= 0 {
			t.Errorf("%s: %v: %s", name, out.Result, out.Reason)
		}
	}
}

func TestWordsThatAreExactByTheirRange(t *testing.T) {
	t.Run("encoded", func(t *testing.T) {
		t.Parallel()
		refute(t, testkit.Scramble(miter.Of(t, equality, encode.Options{Bits: 12, Left: encode.Karatsuba}).Formula, 1))
	})
	for _, name := range []string{"lec_CvK_12", "lec_mult_KvW_12x11.sanitized"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			refute(t, testkit.Scramble(testkit.Instance(t, "miters/"+name+".cnf.xz"), 1))
		})
	}
}

func TestOtherWriters(t *testing.T) {
	for _, name := range []string{
		"miters/multiplier_14bits__miter_14", "lean/commutative_32", "lean/difference_of_squares_32",
		"field/product_distributes_over_sum_32.z3", "field/full_product_from_limbs_64.z3",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			refute(t, testkit.Scramble(testkit.Instance(t, name+".cnf.xz"), 1))
		})
	}
}

func TestGivesWayOnOrdinaryFormulasWithAdders(t *testing.T) {
	for name, most := range map[string]int64{"AProVE07-16": 60_000, "countbitsarray02_32": 190_000} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if out := run(t, testkit.Instance(t, "general/"+name+".cnf.xz"), nil, 1); out.Conflicts > most {
				t.Errorf("%d conflicts before the core starts", out.Conflicts)
			}
		})
	}
}

func TestOptimisedCircuitsAndTheirMutants(t *testing.T) {
	abc, err := exec.LookPath("berkeley-abc")
	if err != nil {
		t.Skip(err)
	}
	for name, script := range map[string]string{
		"SP-AR-RC": "dch; if -K 6; mfs", "SP-OS-CU": "dch; if -K 6; mfs", "SP-CT-BK": "dc2", "BP-AR-RC": "resub -K 6",
		"BP-BD-KS": "&get -n; &syn2; &put", "SP-WT-CL": "dch; if -K 6; mfs",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), abc, "-q", "strash; "+script+"; strash; write_aiger out.aig",
				testkit.Shared(t, "instances/circuits/revsca/16bit-"+name+".aig"))
			cmd.Dir = t.TempDir()
			if output, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			c := readCircuit(t, filepath.Join(cmd.Dir, "out.aig"))
			refute(t, specify(t, c, false))
			for seed := range uint64(4) {
				f := specify(t, testkit.Mutate(c, seed), false)
				if out := run(t, f, nil, 1); out.Result == solver.Unsatisfiable {
					refute(t, f)
				} else if out.Result != solver.Satisfiable || f.Falsified(out.Model) >= 0 {
					t.Errorf("mutant %d: %v: %s", seed, out.Result, out.Reason)
				}
			}
		})
	}
}

func TestReasonNamesTheWordsThatResist(t *testing.T) {
	out := run(t, miter.Of(t, "(x/(a|1))/(b|1) == (x/(b|1))/(a|1)", encode.Options{Bits: 10}).Formula, nil, 1)
	if want := regexp.MustCompile(`bits.* variables \d+ and \d+, agree in simulation, but`); out.Result != solver.Unknown || !want.MatchString(out.Reason) {
		t.Errorf("%v: %s", out.Result, out.Reason)
	}
}

package bench

// The tools that take a circuit and no formula.

import (
	"context"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/encode"
)

// amuletReads reports whether AMulet2 reads a circuit's ports as l does. It may
// call a correct multiplier with any other layout incorrect.
func amuletReads(l encode.Layout) bool {
	n := len(l.X)
	if len(l.Y) != n || len(l.Product) != 2*n || !slices.IsSorted(l.Product) {
		return false
	}
	inOrder, interleaved := true, true
	for i := range n {
		inOrder = inOrder && l.X[i] == i && l.Y[i] == n+i
		interleaved = interleaved && l.X[i] == 2*i && l.Y[i] == 2*i+1
	}
	return inOrder || interleaved
}

// runAmulet replaces the final adder by a simple one, has Kissat prove the
// two equal, and verifies the rest by algebra.
func runAmulet(ctx context.Context, p *process, c column, in *input) (answer, error) {
	miter, rewritten := filepath.Join(p.dir, "adders.cnf"), filepath.Join(p.dir, "rewritten.aig")
	var flags []string
	if in.spec == "signed" {
		flags = []string{"-signed"}
	}
	err := p.run(ctx, append([]string{c.argv[0], "-substitute", in.circuitPath, miter, rewritten}, flags...)...)
	// AMulet2's exit status is 1 for success as often as for failure.
	if err != nil || p.exceeded != "" || !p.state.Exited() || readText(rewritten) == "" {
		return answer{result: crashed}, err
	}
	if err := p.run(ctx, "kissat", "-q", miter); err != nil || p.exceeded != "" || competitionAnswer(p).result != unsat {
		return answer{result: gaveUp}, err
	}
	err = p.run(ctx, append([]string{c.argv[0], "-verify", rewritten, "-no-counter-examples"}, flags...)...)
	switch out := readText(p.stdout()); {
	case strings.Contains(out, "INCORRECT MULTIPLIER"):
		return answer{result: sat}, err
	case strings.Contains(out, "CORRECT MULTIPLIER"):
		return answer{result: unsat}, err
	}
	return answer{result: crashed}, err
}

// abcProgram returns ABC's name on this machine.
func abcProgram() string {
	for _, name := range []string{"berkeley-abc", "yosys-abc"} {
		if _, err := exec.LookPath(name); err == nil {
			return name
		}
	}
	return "abc"
}

// runCec has ABC decide the miter that the SAT solvers get as clauses.
func runCec(ctx context.Context, p *process, c column, in *input) (answer, error) {
	path := filepath.Join(p.dir, "miter.aig")
	if err := writeScratch(path, func(w io.Writer) error { return circuit.WriteAIGER(w, in.miter.Standalone(), true) }); err != nil {
		return answer{}, err
	}
	err := p.run(ctx, c.argv[0], "-q", `&read "`+path+`"; &cec -m`)
	switch out := strings.ToLower(readText(p.stdout())); {
	case strings.Contains(out, "networks are equivalent"):
		return answer{result: unsat}, err
	case strings.Contains(out, "networks are not equivalent"):
		return answer{result: sat}, err
	case strings.Contains(out, "networks are undecided"):
		return answer{result: gaveUp}, err
	}
	return answer{result: crashed}, err
}

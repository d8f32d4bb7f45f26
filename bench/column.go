package bench

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/internal/text"
)

// dialect is how a solver is called and how it answers.
type dialect int

const (
	competition dialect = iota // FORMULA [PROOF], answering in s and v lines
	strategy                   // mulsat itself
	minisat                    // FORMULA RESULT
	amulet                     // three steps, for circuits only
	cec                        // ABC's equivalence checker, for circuits only
	smtlib                     // SCRIPT, answering sat or unsat
)

// The places for the paths in a command.
const (
	formulaPlace = "{cnf}"
	scriptPlace  = "{smt2}"
	proofPlace   = "{proof}"
)

// column is a solver with its settings.
type column struct {
	label, name string
	dialect     dialect
	proof       bool
	cores       int64
	// command is the user's, if there is one, and argv starts the solver.
	command string
	argv    []string
	version string
}

// dialectFor knows that z3 reads DIMACS as well as SMT-LIB.
func (c column) dialectFor(script bool) dialect {
	if c.dialect == smtlib && c.name == "z3" && c.command == "" && !script {
		return competition
	}
	return c.dialect
}

func (c column) takes(in instance) bool {
	switch c.dialectFor(in.script) {
	case amulet, cec:
		return in.spec != ""
	case smtlib:
		return in.script
	}
	return true
}

// findColumns leaves out the solvers that are not installed.
func findColumns(ctx context.Context, cfg Config) (columns []column, err error) {
	var labels []string
	for _, spec := range cfg.Solvers {
		c, err := parseColumn(spec, cfg.Mulsat)
		if err != nil {
			return nil, fmt.Errorf("solver %q: %w", spec, err)
		}
		if slices.Contains(labels, c.label) {
			return nil, fmt.Errorf("solver %q is given twice", c.label)
		}
		labels = append(labels, c.label)
		if err := c.locate(ctx); err != nil {
			cfg.Warn(fmt.Sprintf("skipping %s: %v", c.label, err))
			continue
		}
		columns = append(columns, c)
	}
	return columns, nil
}

func parseColumn(spec, self string) (c column, err error) {
	label, command, custom := strings.Cut(spec, "=")
	words := strings.Split(strings.TrimSpace(label), "+")
	c = column{name: words[0], label: printable(words[0]), cores: 1, command: printable(strings.TrimSpace(command))}
	if c.name == "" {
		return c, errors.New("the name is missing")
	}
	for _, word := range words[1:] {
		if word != "proof" && word != "cores" {
			return c, fmt.Errorf("%q is neither +proof nor +cores", "+"+word)
		}
	}
	if c.proof = slices.Contains(words[1:], "proof"); c.proof {
		c.label += "+proof"
	}
	if slices.Contains(words[1:], "cores") {
		c.label += "+cores"
		c.cores = int64(runtime.GOMAXPROCS(0))
	}

	canProve := true
	var s mulsat.Strategy
	switch {
	case custom:
		if c.argv, err = text.SplitQuoted(command); err != nil {
			return c, err
		}
		if len(c.argv) == 0 {
			return c, errors.New("the command is empty")
		}
		if !c.proof && strings.Contains(command, proofPlace) {
			return c, fmt.Errorf("a command with %s needs +proof after its label", proofPlace)
		}
		if strings.Contains(command, scriptPlace) {
			c.dialect, canProve = smtlib, false
		}
	case s.UnmarshalText([]byte(c.name)) == nil:
		c.dialect, c.argv, canProve = strategy, []string{self}, s != mulsat.Simulate
	case c.name == "gini":
		c.argv, c.version, canProve = []string{self, "bench", "gini"}, giniVersion(), false
	case c.name == "minisat":
		c.dialect, c.argv, canProve = minisat, []string{c.name}, false
	case c.name == "z3" || c.name == "cvc5" || c.name == "bitwuzla":
		c.dialect, c.argv, canProve = smtlib, []string{c.name}, false
	case c.name == "amulet" || c.name == "amulet2":
		c.dialect, c.argv, canProve = amulet, []string{c.name}, false
	case c.name == "abc-cec":
		c.dialect, c.argv, canProve = cec, []string{abcProgram()}, false
	default:
		c.argv = []string{c.name}
	}
	if c.proof && !canProve {
		return c, errors.New("it writes no clausal proof")
	}
	return c, nil
}

// locate makes sure that the solver's programs exist, and asks for its version.
func (c *column) locate(ctx context.Context) error {
	needed := []string{c.argv[0]}
	if c.dialect == amulet {
		needed = append(needed, "kissat")
	}
	for _, program := range needed {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("cannot run %s: %w", program, errors.Unwrap(err))
		}
	}
	switch {
	case c.version != "" || c.command != "" || c.dialect == minisat:
	case c.dialect == amulet:
		_, version, _ := strings.Cut(firstLine(ctx, c.argv[0], "-h"), "Version ")
		c.version = version + " with Kissat " + firstLine(ctx, "kissat", "--version")
	case c.dialect == cec:
		c.version = firstLine(ctx, c.argv[0], "-q", "version")
	default:
		c.version = firstLine(ctx, c.argv[0], "--version")
	}
	return nil
}

func firstLine(ctx context.Context, program string, flags ...string) string {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, flags...)
	cmd.WaitDelay = time.Second
	out, _ := cmd.Output() // a solver without a version is still a solver
	line, _, _ := strings.Cut(string(out), "\n")
	return printable(strings.TrimSpace(line))
}

func giniVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/go-air/gini" {
				return module.Version
			}
		}
	}
	return "built in"
}

// arguments returns the command line of an outside solver, with the input at its
// place. A path that has no place in it goes at the end.
func (c column) arguments(place, input, proof string) []string {
	argv := slices.Clone(c.argv)
	if !strings.Contains(c.command, place) {
		argv = append(argv, place)
	}
	if c.proof && !strings.Contains(c.command, proofPlace) {
		argv = append(argv, proofPlace)
	}
	places := strings.NewReplacer(place, input, proofPlace, proof)
	for i := range argv {
		argv[i] = places.Replace(argv[i])
	}
	return argv
}

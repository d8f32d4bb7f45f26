package bench

// One run: starting a solver in its dialect, reading its answer, and checking it.

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/proof/check"
)

// answer is what a solver said. Its model is still text, and nil if there is none.
type answer struct {
	result string
	model  []string
	// complaint is why a crashed solver gave no answer, if it said so in place of one.
	complaint string
}

// run fills in r. It returns an error only if the benchmark cannot go on.
func (s *session) run(ctx context.Context, c column, in *input, r *record) error {
	dir, err := os.MkdirTemp(s.scratch, "run")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	p := &process{dir: dir, cores: c.cores, timeLimit: s.Timeout, memLimit: s.Memory}
	if r.result, r.detail = refusal(ctx, c, in); r.result != "" {
		r.wall = absent
		return ctx.Err()
	}
	var a answer
	switch c.dialectFor(in.scriptPath != "") {
	case smtlib:
		a, err = runScript(ctx, p, c, in, r)
	case strategy:
		a, err = runStrategy(ctx, p, c, in, r)
	case amulet:
		a, err = runAmulet(ctx, p, c, in)
	case cec:
		a, err = runCec(ctx, p, c, in)
	default:
		a, err = runOutside(ctx, p, c, in, r)
	}
	if err != nil {
		return err
	}
	r.result, r.wall, r.cpu = a.result, seconds(p.wall), seconds(p.cpu)
	if p.peak > 0 {
		r.memory = p.peak
	}
	if r.result != unsat || p.exceeded != "" {
		r.proofSteps = absent
	}
	switch {
	case p.exceeded != "":
		r.result, r.wall, r.cpu, r.conflicts = p.exceeded, absent, absent, absent
	case r.result == crashed:
		r.detail = strings.TrimSuffix(p.state.String()+": "+cmp.Or(a.complaint, p.complaint()), ": ")
	case r.result == sat:
		err = s.checkModel(ctx, p.checker(s.CheckTimeout), c, in, a, r)
	case r.result == unsat && c.proof:
		err = s.checkProof(ctx, p.checker(s.CheckTimeout), c, in, r)
	}
	r.detail = printable(strings.NewReplacer(dir+string(filepath.Separator), "", s.scratch+string(filepath.Separator), "").Replace(r.detail))
	return err
}

// refusal returns a result and its reason if the solver cannot be given the
// instance, or else nothing.
func refusal(ctx context.Context, c column, in *input) (result, detail string) {
	switch {
	case c.dialect == amulet && !amuletReads(in.layout):
		return gaveUp, "not run: AMulet2 needs operands of one width, in order or interleaved, and the whole product in order"
	case in.scriptPath != "" && c.dialect != strategy && c.dialect != smtlib:
		if err := in.blast(ctx); err != nil {
			return crashed, printable("the script has no formula: " + err.Error())
		}
	}
	return "", ""
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

func (p *process) proof() string { return filepath.Join(p.dir, "proof") }

// savedFormula is the one that mulsat's proof for a script refers to.
func (p *process) savedFormula() string { return filepath.Join(p.dir, "saved.cnf") }

// checker returns a process with limits of its own, to check p's answer.
func (p *process) checker(limit time.Duration) *process {
	return &process{dir: p.dir, cores: 1, timeLimit: limit, memLimit: p.memLimit}
}

// readText returns nothing for a file that a solver did not write.
func readText(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

// complaint returns the last line of standard error, or the first of a Go panic.
func (p *process) complaint() string {
	const longest = 300
	var last string
	for line := range strings.Lines(strings.TrimSpace(readText(p.stderr()))) {
		if last = strings.TrimSpace(line); strings.HasPrefix(last, "panic: ") {
			break
		}
	}
	return last[:min(len(last), longest)]
}

// findCount returns the number in the pattern's last match.
func findCount(pattern, text string) int64 {
	if matches := regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1); matches != nil {
		if n, err := strconv.ParseInt(matches[len(matches)-1][1], 10, 64); err == nil && n <= maxFigure {
			return n
		}
	}
	return absent
}

// competitionAnswer goes by the s line, or else by the exit status.
func competitionAnswer(p *process) (a answer) {
	status, known := map[int]string{0: gaveUp, 10: sat, 20: unsat}[p.state.ExitCode()]
	if !known {
		return answer{result: crashed}
	}
	a.result = status
	for line := range strings.Lines(readText(p.stdout())) {
		switch words := strings.Fields(line); {
		case len(words) < 2:
		case words[0] == "v":
			a.model = append(a.model, words[1:]...)
		case words[0] == "s" && words[1] == "SATISFIABLE":
			a.result = sat
		case words[0] == "s" && words[1] == "UNSATISFIABLE":
			a.result = unsat
		}
	}
	return a
}

func strategyFlags(p *process, c column) []string {
	return []string{"--quiet", "--strategy", c.name, "--jobs", fmt.Sprint(p.cores)}
}

func runStrategy(ctx context.Context, p *process, c column, in *input, r *record) (answer, error) {
	statsPath := filepath.Join(p.dir, "stats.json")
	argv := []string{c.argv[0], "solve", in.formulaPath}
	if in.spec != "" {
		argv = []string{c.argv[0], "equiv", in.circuitPath, "--spec", in.spec}
	}
	if in.scriptPath != "" {
		argv = []string{c.argv[0], "smt", in.scriptPath}
		if c.proof {
			argv = append(argv, "--cnf", p.savedFormula())
		}
	}
	argv = append(append(argv, "--stats", statsPath), strategyFlags(p, c)...)
	if c.proof {
		argv = append(argv, "--proof", p.proof(), "--proof-format", "lrat", "--binary")
	}
	if err := p.run(ctx, argv...); err != nil {
		return answer{}, err
	}
	var stats struct {
		Strategy  string
		Conflicts int64
		Steps     int64 `json:"proof_steps"`
	}
	if json.Unmarshal([]byte(readText(statsPath)), &stats) != nil {
		return answer{result: crashed}, nil
	}
	if r.conflicts = stats.Conflicts; stats.Strategy != c.name {
		r.detail = byPrefix + stats.Strategy
	}
	if c.proof {
		r.proofSteps = stats.Steps
	}
	if in.scriptPath != "" {
		return scriptAnswer(p, r), nil
	}
	if in.spec == "" {
		return competitionAnswer(p), nil
	}
	if result, ok := map[int]string{0: unsat, 1: sat, 3: gaveUp}[p.state.ExitCode()]; ok {
		return answer{result: result}, nil
	}
	return answer{result: crashed}, nil
}

func runOutside(ctx context.Context, p *process, c column, in *input, r *record) (answer, error) {
	argv, resultPath := c.arguments(formulaPlace, in.formulaPath, p.proof()), filepath.Join(p.dir, "result")
	if c.dialect == minisat {
		argv = append(argv, resultPath)
	}
	if err := p.run(ctx, argv...); err != nil {
		return answer{}, err
	}
	a := competitionAnswer(p)
	if model, ok := strings.CutPrefix(readText(resultPath), "SAT"); ok {
		a.model = strings.Fields(model)
	}
	r.conflicts = findCount(`(?m)^(?:c\s+)?conflicts\s*:\s*(\d+)`, readText(p.stdout()))
	return a, nil
}

func (s *session) checkModel(ctx context.Context, p *process, c column, in *input, a answer, r *record) error {
	if c.dialect == strategy && in.spec != "" {
		// equiv prints integers, so the same strategy is asked for the miter's model.
		err := p.run(ctx, append([]string{s.Mulsat, "solve", in.formulaPath}, strategyFlags(p, c)...)...)
		if err != nil {
			return err
		}
		a = competitionAnswer(p)
	}
	if a.model == nil {
		r.check = unchecked
		return nil
	}
	start := time.Now()
	r.check = verified
	if err := satisfies(in.formula, a.model); err != nil {
		r.check, r.detail = rejected, err.Error()
	}
	r.checkTime = seconds(p.wall + time.Since(start))
	return nil
}

// satisfies takes the variables that the model leaves out to be false.
func satisfies(f *cnf.Formula, words []string) error {
	model, given := make(cnf.Model, f.MaxVar()+1), make([]bool, f.MaxVar()+1)
	for _, word := range words {
		n, err := strconv.Atoi(word)
		if err != nil || n < -int(f.MaxVar()) || n > int(f.MaxVar()) {
			return fmt.Errorf("its model has %.20q, which is no literal of the formula", word)
		}
		v := z.Var(max(n, -n))
		if given[v] && model[v] != (n > 0) {
			return fmt.Errorf("its model gives variable %d both values", v)
		}
		model[v], given[v] = n > 0, true
	}
	if i := f.Falsified(model); i >= 0 {
		return fmt.Errorf("its model leaves clause %d false", i+1)
	}
	return nil
}

// checkProof tries mulsat's checker and then, for an outside solver, drat-trim.
func (s *session) checkProof(ctx context.Context, p *process, c column, in *input, r *record) error {
	info, err := os.Stat(p.proof())
	if err != nil {
		r.check, r.detail = rejected, "it wrote no proof"
		return nil
	}
	r.proofBytes = info.Size()
	formula := in.formulaPath
	if in.scriptPath != "" && c.dialect == strategy {
		formula = p.savedFormula()
	}
	if err := p.run(ctx, s.Mulsat, "check", formula, p.proof()); err != nil {
		return err
	}
	valid, flaw := p.state.Success(), strings.TrimPrefix(p.complaint(), "mulsat: ")
	steps := findCount(`(\d+) steps`, readText(p.stdout()))
	if !valid && c.dialect != strategy && p.exceeded == "" {
		p = p.checker(s.CheckTimeout)
		switch err := p.run(ctx, "drat-trim", in.formulaPath, p.proof()); {
		case err == nil:
			out := readText(p.stdout())
			valid, steps, flaw = strings.Contains(out, "s VERIFIED"), findCount(`of (\d+) lemmas in core`, out), "drat-trim does not verify it"
		case !errors.Is(err, exec.ErrNotFound):
			return err
		case strings.Contains(flaw, check.ErrDRAT.Error()):
			r.check, r.detail = unchecked, "drat-trim is not on PATH"
			return nil
		}
	}
	switch {
	case p.exceeded == timedOut:
		r.check = timedOut
	case p.exceeded == memOut:
		r.check, r.detail = unchecked, "the checker ran out of memory"
	case valid:
		r.check, r.proofSteps, r.checkTime = verified, steps, seconds(p.wall)
	default:
		r.check, r.detail = rejected, "its proof is rejected: "+flaw
	}
	return nil
}

func describeMachine() string {
	machine := fmt.Sprintf("%s, %d cores, %s/%s", processorName(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	return printable(strings.TrimPrefix(machine, ", "))
}

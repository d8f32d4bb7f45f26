// Package bench compares solvers and reports on them.
//
// [Scaling] and [Files] run each solver on each instance in a process of its
// own, check every model and proof, and add a row to runs.csv in a directory.
// Runs that are already there are not repeated. [Report] turns that file into
// report.md and plots.
package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/parts"
)

// Config says what to run and where to record it.
type Config struct {
	// Mulsat is the path of the mulsat command.
	Mulsat string
	// Solvers are the columns of the tables. Each is a mulsat strategy, gini,
	// amulet, abc-cec, z3, cvc5, bitwuzla, a program on PATH, or LABEL=COMMAND. After the
	// name or label, "+proof" asks for a proof and "+cores" allows all cores
	// instead of one.
	Solvers []string
	// Timeout bounds a run, and CheckTimeout the check of its proof.
	Timeout, CheckTimeout time.Duration
	// Memory bounds a run's resident memory, in bytes.
	Memory int64
	// Dir receives the data and the report.
	Dir string
	// With Parts above 0, only every Parts-th instance is run, from the Part-th,
	// counting from 1. Each part needs its own Dir, and [Merge] joins them.
	Part, Parts int
	// Warn, if not nil, hears of skipped solvers, crashes and faults as they happen.
	Warn func(message string)
	// Progress, if not nil, hears before each run how many are settled and which is next.
	Progress func(done, total int, next string)
}

// Scaling runs an identity such as "x*y == y*x" at each of the widths, which
// replace opts.Bits. A solver stops at the first width that it does not decide.
// A rejected model or proof, or a disagreement, is an error once all has run.
func Scaling(ctx context.Context, cfg Config, identity string, opts encode.Options, widths []int) error {
	instances, err := identityInstances(identity, opts, widths)
	if err != nil {
		return err
	}
	return benchmark(ctx, cfg, instances)
}

// Files runs DIMACS, SMT-LIB and AIGER files, and those in directories. An AIGER
// file is compared with multiplication, which is two's complement if signed is
// set. Errors are as in [Scaling].
func Files(ctx context.Context, cfg Config, paths []string, signed bool) error {
	instances, err := fileInstances(ctx, paths, signed)
	if err != nil {
		return err
	}
	return benchmark(ctx, cfg, instances)
}

// session is a benchmark under way.
type session struct {
	Config
	columns     []column
	machine     string
	scratch     string
	records     []record
	stopped     map[string]bool // the solvers whose series has ended
	done, total int
}

func benchmark(ctx context.Context, cfg Config, instances []instance) error {
	if cfg.Timeout <= 0 || cfg.CheckTimeout <= 0 || cfg.Memory <= 0 {
		return errors.New("the limits on time and memory must be positive")
	}
	if cfg.Parts != 0 && (cfg.Part < 1 || cfg.Part > cfg.Parts || cfg.Parts > parts.MaxCount) {
		return fmt.Errorf("there is no part %d/%d", cfg.Part, cfg.Parts)
	}
	if cfg.Warn == nil {
		cfg.Warn = func(string) {}
	}
	if cfg.Progress == nil {
		cfg.Progress = func(int, int, string) {}
	}
	s := &session{Config: cfg, machine: describeMachine(), stopped: map[string]bool{}}
	var err error
	if s.columns, err = findColumns(ctx, cfg); err != nil {
		return err
	}
	if s.count(instances) == 0 {
		return errors.New("none of the solvers is present and can take these instances")
	}
	instances = cfg.share(instances)
	s.total = s.count(instances)
	if s.records, err = loadRecords(cfg.Dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.MkdirAll(cfg.Dir, 0o777); err != nil {
		return err
	}
	if err := cfg.beginPart(); err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp("", "mulsat-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch)

	for _, in := range instances {
		err := s.runAll(ctx, in)
		if ctx.Err() != nil {
			return fmt.Errorf("stopped after %d of %d runs, and the same command resumes: %w", s.done, s.total, ctx.Err())
		}
		if err != nil {
			return err
		}
	}
	s.Progress(s.done, s.total, "")
	return s.finish(ctx)
}

// count returns the number of runs on these instances.
func (s *session) count(instances []instance) (runs int) {
	for _, in := range instances {
		for _, c := range s.columns {
			if c.takes(in) {
				runs++
			}
		}
	}
	return runs
}

// finish writes the report. A part that got no instance has only empty data.
func (s *session) finish(ctx context.Context) error {
	if len(s.records) == 0 {
		s.Warn("this part has nothing to run")
		return cmp.Or(s.save(ctx), s.finishPart())
	}
	return cmp.Or(s.finishPart(), Report(s.Dir))
}

func (s *session) save(ctx context.Context) error {
	return writeFile(ctx, filepath.Join(s.Dir, dataName), formatRecords(s.records))
}

// runAll runs the solvers on one instance back to back, so that a change in
// the machine's speed touches all of them alike.
func (s *session) runAll(ctx context.Context, in instance) error {
	var loaded *input
	for _, c := range s.columns {
		if !c.takes(in) {
			continue
		}
		r := s.blank(in, c)
		old := slices.IndexFunc(s.records, r.sameRun)
		switch {
		case s.stopped[c.label]:
		case old >= 0 && s.records[old].sameConditions(r):
			r = s.records[old]
		default:
			s.Progress(s.done, s.total, c.label+" on "+r.subject())
			var err error
			if loaded == nil {
				if loaded, err = in.load(ctx, s.scratch); err != nil {
					return err
				}
			}
			if err := s.run(ctx, c, loaded, &r); err != nil {
				return err
			}
			if err := s.add(ctx, r); err != nil {
				return err
			}
		}
		if in.bits > 0 && !r.decided() {
			s.stopped[c.label] = true
		}
		s.done++
	}
	return nil
}

// blank returns a record with all that is known before the run.
func (s *session) blank(in instance, c column) record {
	return record{
		instance: in.name, bits: in.bits, digest: in.digest,
		solver: c.label, proof: c.proof, cores: c.cores, command: c.command, version: c.version,
		timeLimit: s.Timeout.Seconds(), memoryLimit: s.Memory, machine: s.machine,
		date: time.Now().UTC().Format(time.DateOnly),
		cpu:  absent, memory: absent, conflicts: absent, proofSteps: absent, proofBytes: absent, checkTime: absent,
	}
}

// add saves r in place of any earlier record of the same run, and of any on an
// earlier content of the file.
func (s *session) add(ctx context.Context, r record) error {
	s.records = slices.DeleteFunc(s.records, r.replaces)
	before := faults(s.records)
	s.records = append(s.records, r)
	for _, fault := range faults(s.records) {
		if !slices.Contains(before, fault) {
			s.Warn("FAULT: " + fault)
		}
	}
	if r.result == crashed {
		s.Warn(fmt.Sprintf("%s failed on %s: %s", r.solver, r.subject(), r.detail))
	}
	return s.save(ctx)
}

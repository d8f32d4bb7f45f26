package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/files"
	"github.com/mulsat/mulsat/internal/limit"
	"github.com/mulsat/mulsat/internal/smt/blast"
	"github.com/mulsat/mulsat/internal/smt/decide"
	"github.com/mulsat/mulsat/internal/smt/script"
	"github.com/mulsat/mulsat/internal/smt/sexp"
)

func newSMTCommand() *cobra.Command {
	var s solving
	cmd := &cobra.Command{
		Use:   "smt [FILE]",
		Short: "Run an SMT-LIB script on bit-vectors (QF_BV)",
		Long: `Run an SMT-LIB 2.6 script in the logic QF_BV. With no file, read standard
input and answer each command as it arrives.

Standard output holds only SMT-LIB responses. --cnf, --proof and --stats
describe the last check-sat, and the limits are for the whole script. The exit
status is 0, or 1 after an error.`,
		Example: `  mulsat smt claim.smt2
  mulsat smt claim.smt2 --cnf claim.cnf --proof claim.lrat --timeout 60s`,
		Args: arguments(0, 1, "at most one script"),
	}
	s.addFlags(cmd)
	s.addProofFlags(cmd)
	cmd.Flags().StringVar(&s.cnfPath, "cnf", "", "save the formula of the last check-sat in this `file`")
	// Clients such as yosys-smtbmc ask for what is always so.
	cmd.Flags().Bool("smt2", false, "ignored, for clients that pass it")
	cmd.Flags().BoolP("incremental", "i", false, "ignored, for clients that pass it")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return s.runScript(append(args, files.Standard)[0])
	}
	return cmd
}

// isScript reports whether path is named as an SMT-LIB script is.
func isScript(path string) bool { return files.Ext(path) == ".smt2" }

// scriptRun is one run of a script. Each check-sat starts the formula and the
// proof anew, and the end of the script puts the last ones in place.
type scriptRun struct {
	*solving
	path                  string
	solver                mulsat.Options
	formula, proof, stats *files.Output // nil unless asked for
	used                  bool          // a check-sat has had formula and proof
	hasFormula            bool          // and formula is complete
}

// runScript runs the script at path under the limits.
func (s *solving) runScript(path string) (err error) {
	r := &scriptRun{solving: s, path: path}
	if r.solver, err = s.options(); err != nil {
		return err
	}
	if slices.Contains([]string{s.cnfPath, s.proofPath, s.statsPath}, files.Standard) {
		return errors.New("standard output is for the responses: name a file instead")
	}
	ctx, release := s.start()
	defer release()
	defer func() { discard(r.formula, r.proof, r.stats) }()
	if err := r.run(ctx); ctx.Err() == nil || !errors.Is(err, ctx.Err()) {
		return err
	}
	_, err = fmt.Println("unknown") // stopped while it waited to open a pipe
	return err
}

func (r *scriptRun) run(ctx context.Context) error {
	start := time.Now()
	late := limit.Later(ctx, limit.Grace*3/2) // for what is written after a stop
	responses, err := files.Create(late, files.Standard)
	if err == nil && r.statsPath != "" {
		r.stats, err = files.Create(late, r.statsPath, r.path, r.cnfPath, r.proofPath)
	}
	if err == nil {
		err = r.restart(ctx)
	}
	if err != nil {
		return err
	}
	in, err := files.Open(ctx, r.path)
	if err != nil {
		return err
	}
	defer in.Close()
	info, absent := os.Stat(r.path)
	whole := absent == nil && info.Mode().IsRegular() && r.path != files.Standard
	if whole { // looking ahead in a pipe would keep its client waiting
		if err := refuseOthers(in, "an SMT-LIB script", files.SMTLIB); err != nil {
			return fmt.Errorf("%s: %w", in.Name(), err)
		}
	}

	var found finding
	found.Result, err = script.Run(ctx, in, responses, script.Solver{Solve: r.solve, Whole: r.cnfPath != "" || r.proofPath != ""})
	if err != nil {
		err = fmt.Errorf("%s: %w", in.Name(), err)
		if _, inScript := errors.AsType[*sexp.Error](err); !inScript {
			return err
		}
	}
	if found.stopped, found.elapsed = context.Cause(ctx), time.Since(start); found.stopped != nil && !r.quiet {
		printError(found.stopped)
	}
	if whole && !r.used && err == nil && found.stopped == nil {
		warner(in.Name())("the script has no check-sat")
	}
	return errors.Join(err, r.commit(found))
}

// restart discards the formula and the proof so far.
func (r *scriptRun) restart(ctx context.Context) (err error) {
	discard(r.formula, r.proof)
	if r.cnfPath != "" {
		r.formula, err = files.Create(ctx, r.cnfPath, r.path, r.proofPath)
	}
	if r.proofPath != "" && err == nil {
		r.proof, err = files.Create(ctx, r.proofPath, r.path)
	}
	return err
}

func discard(outputs ...*files.Output) {
	for _, out := range outputs {
		if out != nil {
			out.Close()
		}
	}
}

func (r *scriptRun) solve(ctx context.Context, p *blast.Problem) (result mulsat.Result, err error) {
	if r.used {
		err = r.restart(ctx)
	}
	if r.used, r.hasFormula = true, false; p == nil || err != nil {
		return result, err
	}
	if r.formula != nil {
		if err := cnf.Write(stoppable{ctx, r.formula}, p.Formula); err != nil {
			return result, err
		}
		r.hasFormula = true
	}
	status := newStatusLine(r.quiet)
	defer status.close()
	opts := r.solver
	if opts.Progress = trimming(status.update); r.proof != nil {
		opts.Proof = stoppable{ctx, r.proof}
	}
	return limit.Await(ctx, func() (mulsat.Result, error) { return decide.Solve(ctx, p, opts) })
}

// commit keeps the proof only if it is a refutation. It keeps the formula if
// there is an answer, or if that replaces no file.
func (r *scriptRun) commit(found finding) error {
	if r.proof != nil && found.Status == mulsat.Unsatisfiable {
		if err := r.proof.Commit(); err != nil {
			return err
		}
	}
	if _, absent := os.Stat(r.cnfPath); r.hasFormula && (found.Status != mulsat.Unknown || absent != nil) {
		if err := r.formula.Commit(); err != nil {
			return err
		}
	}
	if r.stats == nil {
		return nil
	}
	if found.Stats.Attempts == nil { // the solver never returned
		found.Stats.Attempts, found.Stats.Bits = []mulsat.Attempt{}, []heuristics.Bit{}
	}
	return writeStats(r.stats, found)
}

package main

// What solve, verify and equiv share: their flags, and the life of a run from
// opening its outputs to putting them in place.

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/files"
	"github.com/mulsat/mulsat/internal/limit"
	"github.com/mulsat/mulsat/proof"
)

// statsVersion changes when a field of the statistics goes or changes meaning.
const statsVersion = 1

// solving is the flags of a command that runs the solver.
type solving struct {
	runLimits
	opts                          mulsat.Options
	formatGiven, quiet            bool
	inParts                       bool // the proof is a fragment
	proofPath, cnfPath, statsPath string
}

func (s *solving) addFlags(cmd *cobra.Command) {
	s.runLimits.addFlags(cmd)
	choiceFlag(cmd, "strategy", "how to solve: %s (default auto)", func(text string) error {
		return s.opts.Strategy.UnmarshalText([]byte(text))
	}, "auto", "vanilla", "order", "strip", "count", "simulate")
	flags := cmd.Flags()
	flags.BoolVar(&s.opts.Resolution, "resolution", false, "use no extension variables")
	flags.BoolVar(&s.opts.Regular, "regular", false, "make a regular resolution proof with strip (small widths only)")
	flags.IntVarP(&s.opts.Jobs, "jobs", "j", 0, "cores to use (default all)")
	flags.StringVar(&s.statsPath, "stats", "", "write statistics to this `file` as JSON")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print only the answer")
}

func (s *solving) addProofFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.proofPath, "proof", "", "write the proof to this `file`; .gz and .zst compress it")
	choiceFlag(cmd, "proof-format", "%s (default by the file's extension, else drat)", func(text string) (err error) {
		s.formatGiven = true
		s.opts.ProofFormat, err = proof.ParseFormat(text)
		return err
	}, "lrat", "drat", "trace")
	cmd.Flags().BoolVar(&s.opts.Binary, "binary", false, "write LRAT or DRAT in binary")
}

// options returns the solver's options, with a stand-in for the proof's writer.
func (s *solving) options() (mulsat.Options, error) {
	opts := s.opts
	if s.proofPath != "" && !s.inParts {
		opts.Proof = io.Discard
		if !s.formatGiven {
			opts.ProofFormat = proof.FormatOf(s.proofPath)
			if opts.Regular && opts.ProofFormat == proof.DRAT && files.Ext(s.proofPath) != ".drat" {
				opts.ProofFormat = proof.Trace // DRAT cannot show that it is regular
			}
		}
	}
	if s.cnfPath == files.Standard && s.proofPath == files.Standard {
		return opts, errors.New("the formula and the proof cannot both go to standard output")
	}
	return opts, opts.Validate()
}

// finding is the end of a run.
type finding struct {
	mulsat.Verdict
	remarks  []remark // on how the input was read
	proviso  string   // ends the verdict of equiv
	byPort   bool     // whether the counterexample is given by the ports' names
	listed   int      // how many variables of the model solve prints
	unlisted bool     // it prints no model
	fragment bool     // a part is finished, whatever the status
	stopped  error    // why there is no answer
	elapsed  time.Duration
}

// solverWork reads or builds a formula and solves it. If formula is not nil,
// it writes the formula there first.
type solverWork func(ctx context.Context, opts mulsat.Options, formula io.Writer) (finding, error)

// run does work under the limits. Being stopped is no error, in any phase.
func (s *solving) run(inputs []string, work solverWork) (finding, error) {
	opts, err := s.options()
	if err != nil {
		return finding{}, err
	}
	start := time.Now()
	ctx, release := s.start()
	defer release()

	var stats *files.Output
	if s.statsPath != "" {
		// A pipe still takes the statistics just after the run was stopped.
		late := limit.Later(ctx, limit.Grace*3/2)
		stats, err = files.Create(late, s.statsPath, slices.Concat(inputs, []string{s.proofPath, s.cnfPath})...)
		if err == nil {
			defer stats.Close()
		}
	}
	var found finding
	status := newStatusLine(s.quiet)
	opts.Progress = trimming(status.update)
	if err == nil {
		found, err = s.withOutputs(ctx, inputs, opts, work)
	}
	last := status.close()
	if err != nil && ctx.Err() == nil {
		return found, err
	}
	if err != nil {
		found.Status, found.Checked, found.fragment = mulsat.Unknown, nil, false
	}
	if found.Stats.Attempts == nil { // the solver never returned
		found.Stats = mulsat.Stats{Strategy: last.Strategy, ProofSteps: last.ProofSteps, Attempts: []mulsat.Attempt{}, Bits: []heuristics.Bit{}}
	}
	if found.Status == mulsat.Unknown && !found.fragment {
		found.stopped = context.Cause(ctx)
	}
	found.elapsed = time.Since(start)
	if stats == nil {
		return found, nil
	}
	return found, writeStats(stats, found)
}

// withOutputs keeps the proof only if it is a refutation or a whole fragment.
// It keeps the formula if there is an answer, or if that replaces no file.
func (s *solving) withOutputs(ctx context.Context, inputs []string, opts mulsat.Options, work solverWork) (found finding, err error) {
	var proofFile, cnfFile *files.Output
	var formula io.Writer
	if s.proofPath != "" {
		if proofFile, err = files.Create(ctx, s.proofPath, slices.Concat(inputs, []string{s.cnfPath})...); err != nil {
			return found, err
		}
		defer proofFile.Close()
		opts.Proof = stoppable{ctx, proofFile}
	}
	if s.cnfPath != "" {
		if cnfFile, err = files.Create(ctx, s.cnfPath, inputs...); err != nil {
			return found, err
		}
		defer cnfFile.Close()
		formula = stoppable{ctx, cnfFile}
	}
	if found, err = limit.Await(ctx, func() (finding, error) { return work(ctx, opts, formula) }); err != nil {
		return found, err
	}
	if proofFile != nil && (found.Status == mulsat.Unsatisfiable || found.fragment) {
		err = proofFile.Commit()
	}
	if _, absent := os.Stat(s.cnfPath); err == nil && cnfFile != nil && (found.Status != mulsat.Unknown || absent != nil) {
		err = cnfFile.Commit()
	}
	return found, err
}

func writeStats(out *files.Output, found finding) error {
	report := struct {
		Version int           `json:"version"`
		Mulsat  string        `json:"mulsat"`
		Result  string        `json:"result"`
		Stopped string        `json:"stopped,omitempty"`
		Checked bool          `json:"proof_checked"`
		Elapsed time.Duration `json:"elapsed_ns"`
		mulsat.Stats
	}{statsVersion, programVersion(), found.Status.String(), "", found.Checked != nil, found.elapsed, found.Stats}
	if found.stopped != nil {
		report.Stopped = found.stopped.Error()
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(report); err != nil {
		return err
	}
	return out.Commit()
}

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mulsat/mulsat/bench"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/parts"
)

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Compare strategies and other solvers, with tables and plots",
		Long: `Compare strategies and other solvers, with tables and plots.

Each run is a process of its own, and every model and proof is checked. The
runs go to runs.csv in a directory, and the same command resumes from there.

A solver is a strategy, gini, amulet, abc-cec, z3, cvc5, bitwuzla, a program on
PATH, or LABEL=COMMAND, in which {cnf} or {smt2}, and {proof}, stand for the paths.
After the name or label, +proof asks for a proof and +cores allows all cores.`,
		Example: `  mulsat bench scaling 'x*y == y*x' --bits 4..64 --solvers vanilla,count,kissat --out comm
  mulsat bench files miters/ --solvers auto+proof,kissat+proof --timeout 5m --out miters-out
  mulsat bench report comm`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newScalingCommand(), newFilesCommand(), newReportCommand(), newGiniCommand())
	return cmd
}

func newReportCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "report DIR...",
		Short: "Make the tables and plots again, or merge the runs of several directories",
		Example: `  mulsat bench report results/commutativity
  mulsat bench report parts/* --out all`,
		Args: cobra.MinimumNArgs(1),
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "merge the runs into this `directory`, and report there")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case out != "":
			return announceReport(out, bench.Merge(out, args))
		case len(args) > 1:
			return usageError(cmd, errors.New("several directories need --out, to merge them into"))
		}
		return announceReport(args[0], bench.Report(args[0]))
	}
	return cmd
}

func newScalingCommand() *cobra.Command {
	var b benchmarking
	var opts encode.Options
	var widths []int
	cmd := &cobra.Command{
		Use:   "scaling IDENTITY",
		Short: "Measure how solvers grow with the width of an identity",
		Example: `  mulsat bench scaling 'x*y == y*x' --mul array --bits 4..64 --solvers vanilla,order,strip,count,gini,kissat --out comm
  mulsat bench scaling 'x*y == x*y' --mul array,wallace --bits 8,16,32 --solvers count+proof --out cross`,
		Args: arguments(1, 1, "an identity in quotes"),
		RunE: func(_ *cobra.Command, args []string) error {
			return b.run(func(ctx context.Context) error { return bench.Scaling(ctx, b.Config, args[0], opts, widths) })
		},
	}
	b.addFlags(cmd)
	circuitFlags(cmd, &opts)
	bits := cmd.Flag("bits")
	bits.Usage, bits.DefValue = "widths such as 8,16,32, or 4..64 in growing steps, or 4..64/4 in even ones (required)", ""
	bits.Value = &parsedFlag{kind: "list", parse: func(text string) (err error) {
		widths, err = parseWidths(text)
		return err
	}}
	return cmd
}

func newFilesCommand() *cobra.Command {
	var b benchmarking
	var signed bool
	cmd := &cobra.Command{
		Use:   "files PATH...",
		Short: "Run solvers on DIMACS, SMT-LIB and AIGER files, and directories of them",
		Example: `  mulsat bench files miters/ --solvers auto,gini,kissat --timeout 60s --out out
  mulsat bench files booth.aig --spec signed --solvers auto,amulet --out out
  mulsat bench files claims/ --solvers auto,z3,cvc5,bitwuzla --part 1/8 --out parts/1
  mulsat bench files miters/ --solvers 'kissat,tuned=kissat --unsat {cnf}' --out out`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			return b.run(func(ctx context.Context) error { return bench.Files(ctx, b.Config, args, signed) })
		},
	}
	b.addFlags(cmd)
	specFlag(cmd, "how AIGER circuits multiply: %s (default unsigned)", &signed)
	return cmd
}

// benchmarking is the flags that scaling and files share.
type benchmarking struct{ bench.Config }

// checkAllowance is how many times a run's limit its check gets by default.
const checkAllowance = 5

func (b *benchmarking) addFlags(cmd *cobra.Command) {
	b.Timeout, b.Memory = time.Minute, 8<<30
	flags := cmd.Flags()
	flags.StringSliceVar(&b.Solvers, "solvers", []string{"auto", "vanilla"}, "what to compare; see 'mulsat bench --help'")
	flags.StringVarP(&b.Dir, "out", "o", "", "the `directory` for data, report and plots (required)")
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("out"), cmd.MarkFlagDirname("out")))
	duration := func(d *time.Duration, initial string) *parsedFlag {
		return &parsedFlag{text: initial, kind: "time", parse: func(text string) (err error) {
			*d, err = timeLimit(text)
			return err
		}}
	}
	flags.Var(duration(&b.Timeout, "60s"), "timeout", "the limit on each run's wall time")
	flags.Var(duration(&b.CheckTimeout, ""), "check-timeout", fmt.Sprintf("the limit on checking each proof (default %d times --timeout)", checkAllowance))
	flags.Var(&parsedFlag{text: "8G", kind: "size", parse: func(text string) (err error) {
		b.Memory, err = memoryLimit(text)
		return err
	}}, "memory", "the limit on each run's memory")
	flags.Var(&parsedFlag{kind: "I/N", parse: func(text string) (err error) {
		b.Part, b.Parts, err = parts.Parse(text)
		return err
	}}, "part", "run every N-th instance from the I-th; 'bench report' merges the parts")
}

// run completes the configuration and calls work, which a signal stops.
func (b *benchmarking) run(work func(context.Context) error) (err error) {
	if b.Mulsat, err = os.Executable(); err != nil {
		return err
	}
	if b.CheckTimeout == 0 {
		b.CheckTimeout = checkAllowance * b.Timeout
	}
	bar := progressbar.NewOptions(1,
		progressbar.OptionSetVisibility(term.IsTerminal(int(os.Stderr.Fd()))), progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetWidth(20), progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish())
	// A bar that cannot be drawn is no reason to stop.
	b.Progress = func(done, total int, next string) {
		bar.ChangeMax(total)
		bar.Describe(fmt.Sprintf("%.40s", next))
		_ = bar.Set(done)
	}
	b.Warn = func(message string) {
		_ = bar.Clear()
		printError(errors.New(message))
	}
	ctx, release := new(runLimits).start()
	defer release()
	err = work(ctx)
	_ = bar.Clear()
	return announceReport(b.Dir, err)
}

func announceReport(dir string, err error) error {
	path := filepath.Join(dir, "report.md")
	if _, absent := os.Stat(path); err == nil && absent == nil { // an empty part has none
		_, err = fmt.Println("wrote", path)
	}
	return err
}

// parseWidths reads a list of N, FROM..TO and FROM..TO/STEP.
func parseWidths(text string) (widths []int, err error) {
	number := func(text string) int {
		n, bad := strconv.Atoi(strings.TrimSpace(text))
		if bad != nil || n < 1 || n > encode.MaxBits {
			err = fmt.Errorf("%q is not a number from 1 to %d", text, encode.MaxBits)
		}
		return n
	}
	for part := range strings.SplitSeq(text, ",") {
		span, stepText, even := strings.Cut(part, "/")
		first, last, isRange := strings.Cut(span, "..")
		if !isRange {
			last = first
		}
		from, to, step := number(first), number(last), widthStep
		if even {
			size := number(stepText)
			step = func(int) int { return size }
		}
		if err != nil {
			return nil, err
		}
		if from > to {
			return nil, fmt.Errorf("%s runs backward", span)
		}
		for n := from; n < to; n += step(n) {
			widths = append(widths, n)
		}
		widths = append(widths, to)
	}
	return widths, nil
}

// widthStep takes every width where plain search still copes, and from there
// four for each doubling, which spreads them evenly on a logarithmic axis.
func widthStep(n int) int {
	if n < 12 {
		return 1
	}
	step := 2
	for 8*step <= n {
		step *= 2
	}
	return step - n%step
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/cnf"
)

func newEquivCommand() *cobra.Command {
	var s solving
	var signed bool
	cmd := &cobra.Command{
		Use:   "equiv A.aig (B.aig | --spec unsigned|signed)",
		Short: "Compare a circuit with another, or with multiplication",
		Long: `Compare two AIGER circuits by input and output position, or check one against
multiplication. With --spec, simulation finds the operands among the inputs.

The exit status is 0 if they are equivalent, 1 with a counterexample, 2 for an
error and 3 if undecided.`,
		Example: `  mulsat equiv booth.aig --spec signed
  mulsat equiv booth.aig array.aig --cnf miter.cnf --proof miter.lrat`,
		Args:        arguments(1, 2, "one or two circuits"),
		Annotations: map[string]string{answersYesOrNo: "yes"},
	}
	s.addFlags(cmd)
	s.addProofFlags(cmd)
	specFlag(cmd, "compare with multiplication: %s", &signed)
	cmd.Flags().StringVar(&s.cnfPath, "cnf", "", "save the miter, which the proof refers to, in this `file`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("spec") == (len(args) == 2) {
			return usageError(cmd, errors.New("expected either a second circuit or --spec"))
		}
		if err := oneStandardInput(args); err != nil {
			return err
		}
		found, err := s.run(args, func(ctx context.Context, opts mulsat.Options, formula io.Writer) (finding, error) {
			return equiv(ctx, args, signed, opts, formula)
		})
		if err != nil {
			return err
		}
		other := cmd.Flag("spec").Value.String() + " multiplication"
		if len(args) == 2 {
			other = args[1]
		}
		return found.conclude(wording{
			yes:  fmt.Sprintf("%s is equivalent to %s", args[0], other),
			no:   fmt.Sprintf("%s differs from %s:", args[0], other),
			left: args[0], right: other,
		}, s.quiet)
	}
	return cmd
}

func equiv(ctx context.Context, paths []string, signed bool, opts mulsat.Options, formula io.Writer) (found finding, err error) {
	first, err := readCircuit(ctx, paths[0])
	if err != nil {
		return found, err
	}
	miter, err := compared(ctx, first, paths, signed)
	if err == nil && formula != nil {
		err = cnf.Write(formula, miter.Formula)
	}
	if err != nil {
		return found, err
	}
	found.layout = miter.Layout
	if found.Result, err = mulsat.Solve(ctx, miter.Formula, opts); found.Status == mulsat.Satisfiable {
		found.Counterexample = miter.Counterexample(found.Model)
	}
	return found, err
}

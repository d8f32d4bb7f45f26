package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/heuristics/count"
	"github.com/mulsat/mulsat/heuristics/simulate"
	"github.com/mulsat/mulsat/internal/files"
)

// inspecting is the flags of inspect.
type inspecting struct {
	runLimits
	strict, signed, spec bool
	picture              picturing
}

func newInspectCommand() *cobra.Command {
	var in inspecting
	cmd := &cobra.Command{
		Use:   "inspect FILE [B.aig]",
		Short: "Say what structure a formula or circuit has",
		Long: `Say what structure is found in a formula and, if the counting sweep does not
apply, where it stops and why.

AIGER circuits are inspected as the miter that equiv would solve. A circuit
with one output is taken to be a miter already.`,
		Example: `  mulsat inspect miter.cnf
  mulsat inspect booth.aig --spec signed
  mulsat inspect miter.cnf --svg miter.svg --bit 7`,
		Args: arguments(1, 2, "a formula, or one or two circuits"),
	}
	in.addFlags(cmd)
	in.picture.addFlags(cmd)
	strictFlag(cmd, &in.strict)
	specFlag(cmd, "how a lone circuit multiplies: %s (default unsigned)", &in.signed)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in.spec = cmd.Flags().Changed("spec")
		if err := oneStandardInput(args); err != nil {
			return err
		}
		return in.produce(files.Standard, args, func(ctx context.Context, w io.Writer) error {
			return in.inspect(ctx, w, args)
		})
	}
	return cmd
}

func (in *inspecting) inspect(ctx context.Context, w io.Writer, paths []string) error {
	miter, err := in.read(ctx, paths)
	if err != nil {
		return err
	}
	f := miter.Formula
	c := extract.Gates(ctx, f)
	if c == nil {
		return ctx.Err()
	}
	var text strings.Builder
	if miter.Layout != "" {
		fmt.Fprintf(&text, "layout: %s\n", miter.Layout)
	}
	fmt.Fprintf(&text, "formula: %d variables, %d clauses\n", f.MaxVar(), f.Len())
	fmt.Fprintf(&text, "circuit: %d inputs, %d gates, %d other clauses\n", len(c.Inputs), len(c.Gates), len(c.Constraints))
	report := count.Inspect(ctx, f, c)
	if extract.Columns(ctx, f, c); len(c.Pairs) == 0 {
		text.WriteString("miter: none found\n")
	} else {
		fmt.Fprintf(&text, "miter: %d output bits\n", len(c.Pairs))
	}
	text.WriteString(report.String())
	if cost, ok := simulate.Cost(f, c); ok {
		fmt.Fprintf(&text, "simulate: about %v on one core\n", cost.Round(time.Millisecond))
	} else {
		text.WriteString("simulate: too many inputs\n")
	}
	if _, err := io.WriteString(w, text.String()); err != nil {
		return err
	}
	return in.picture.draw(ctx, paths, f, c)
}

// read returns a miter of which only Formula and Layout may be set.
func (in *inspecting) read(ctx context.Context, paths []string) (*encode.Miter, error) {
	var c *circuit.Circuit
	f, err := readInput(ctx, paths[0], func(file *files.Input) (f *cnf.Formula, err error) {
		switch {
		case file.IsAIGER():
			c, err = circuit.ReadAIGER(file)
			return nil, err
		case in.spec || len(paths) == 2:
			return nil, errors.New("only an AIGER circuit can be compared with another or with --spec")
		}
		return parseFormula(file, in.strict)
	})
	switch {
	case err != nil:
		return nil, err
	case c == nil:
		return &encode.Miter{Formula: f}, nil
	case len(c.Outputs) == 1 && len(paths) == 1 && !in.spec:
		return &encode.Miter{Formula: encode.Clauses(c)}, nil
	}
	return compared(ctx, c, paths, in.signed)
}

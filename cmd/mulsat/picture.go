package main

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/draw"
	"github.com/mulsat/mulsat/internal/files"
)

// picturing is the flags with which inspect draws a miter.
type picturing struct {
	path string
	bit  int
}

func (p *picturing) addFlags(cmd *cobra.Command) {
	p.bit = draw.MiddleBit
	cmd.Flags().StringVar(&p.path, "svg", "", "draw the two circuits by column and row in this `file`")
	cmd.Flags().Var(&parsedFlag{kind: "int", parse: func(text string) (err error) {
		if p.bit, err = strconv.Atoi(text); err != nil || p.bit < 0 {
			return errors.New("expected an output bit, counting from 0")
		}
		return nil
	}}, "bit", "the output bit whose strip --svg marks (default the middle one)")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		switch {
		case p.path == "" && p.bit != draw.MiddleBit:
			return usageError(cmd, errors.New("--bit needs --svg"))
		case p.path == files.Standard:
			return usageError(cmd, errors.New("--svg needs a file, since the account goes to standard output"))
		}
		return nil
	}
}

// draw writes the picture, if one was asked for.
func (p *picturing) draw(ctx context.Context, inputs []string, f *cnf.Formula, c *circuit.Circuit) error {
	if p.path == "" {
		return nil
	}
	out, err := files.Create(ctx, p.path, inputs...)
	if err != nil {
		return err
	}
	defer out.Close()
	if err := draw.Miter(ctx, out, f, c, p.bit); err != nil {
		return err
	}
	return out.Commit()
}

package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/files"
)

func strictFlag(cmd *cobra.Command, strict *bool) {
	cmd.Flags().BoolVar(strict, "strict", false, "refuse a formula whose header is missing or wrong")
}

// readInput opens path for read, and puts the file's name on any error.
func readInput[T any](ctx context.Context, path string, read func(*files.Input) (*T, error)) (*T, error) {
	in, err := files.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	value, err := read(in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name(), err)
	}
	return value, nil
}

func parseFormula(in *files.Input, strict bool) (*cnf.Formula, error) {
	if in.IsAIGER() {
		return nil, errors.New("this is an AIGER circuit, not a formula: see 'mulsat equiv --help'")
	}
	return cnf.Read(in, cnf.ReadOptions{Strict: strict, Warn: func(message string) {
		fmt.Fprintf(os.Stderr, "mulsat: warning: %s: %s\n", in.Name(), message)
	}})
}

func readFormula(ctx context.Context, path string, strict bool) (*cnf.Formula, error) {
	return readInput(ctx, path, func(in *files.Input) (*cnf.Formula, error) { return parseFormula(in, strict) })
}

func readCircuit(ctx context.Context, path string) (*circuit.Circuit, error) {
	return readInput(ctx, path, func(in *files.Input) (*circuit.Circuit, error) { return circuit.ReadAIGER(in) })
}

// compared returns the miter of first, which was read from paths[0], against
// the circuit at paths[1], or against multiplication if there is none.
func compared(ctx context.Context, first *circuit.Circuit, paths []string, signed bool) (*encode.Miter, error) {
	if len(paths) == 1 {
		m, err := encode.Specification(first, signed)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", paths[0], err)
		}
		return m, nil
	}
	second, err := readCircuit(ctx, paths[1])
	if err != nil {
		return nil, err
	}
	m, err := encode.Equivalence(first, second)
	if err != nil {
		return nil, fmt.Errorf("%s and %s: %w", paths[0], paths[1], err)
	}
	return m, nil
}

// oneStandardInput refuses to read two files from the same stream.
func oneStandardInput(paths []string) error {
	if len(paths) == 2 && paths[0] == files.Standard && paths[1] == files.Standard {
		return errors.New("only one file can come from standard input")
	}
	return nil
}

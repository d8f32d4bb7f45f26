package mulsat

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/proof/check"
)

// Verdict is what [Verify] found. The identity holds if Status is Unsatisfiable.
type Verdict struct {
	Result
	// Counterexample is set when Status is Satisfiable.
	Counterexample *encode.Counterexample
	// Checked describes the proof that the checker accepted. It is nil if the
	// identity was not shown to hold, or was shown by Simulate.
	Checked *check.Report
}

// Verify encodes an identity such as "x*y == y*x" and decides it. The proof
// streams through an independent checker and is not kept. To keep a copy, set
// opts.Proof and choose LRAT or Trace. Errors and the end of ctx are as in [Solve].
func Verify(ctx context.Context, identity string, circuits encode.Options, opts Options) (Verdict, error) {
	if err := opts.Validate(); err != nil {
		return Verdict{}, err
	}
	if opts.Proof != nil && opts.ProofFormat == proof.DRAT {
		return Verdict{}, errors.New("a DRAT proof cannot be checked as it is made: choose LRAT or a trace")
	}
	miter, err := encode.IdentityContext(ctx, identity, circuits)
	if err != nil {
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		return Verdict{}, err
	}
	var v Verdict
	if opts.Strategy == Simulate {
		v.Result, err = Solve(ctx, miter.Formula, opts)
	} else {
		v, err = solveAndCheck(ctx, miter.Formula, opts)
	}
	if v.Status == Satisfiable {
		v.Counterexample = miter.Counterexample(v.Model)
	}
	return v, err
}

// solveAndCheck runs Solve with the checker at the other end of a pipe.
func solveAndCheck(ctx context.Context, f *cnf.Formula, opts Options) (Verdict, error) {
	reader, writer := io.Pipe()
	if opts.Proof == nil {
		opts.Proof, opts.ProofFormat, opts.Binary = writer, proof.LRAT, true
	} else {
		opts.Proof = io.MultiWriter(opts.Proof, writer)
	}
	var report check.Report
	rejected := make(chan error, 1)
	go func() {
		var err error
		report, err = check.Verify(ctx, f, reader, check.Options{Resolution: opts.Resolution, Regular: opts.Regular})
		if err != nil {
			err = fmt.Errorf("internal error: the checker rejects the proof: %w", err)
		}
		reader.CloseWithError(err) // which stops the prover
		rejected <- err
	}()
	result, err := Solve(ctx, f, opts)
	writer.Close()
	v := Verdict{Result: result}
	// Only a refutation ends in the empty clause, so only then does the checker's word count.
	switch flaw := <-rejected; {
	case v.Status != Unsatisfiable:
	case flaw == nil:
		v.Checked = &report
	case ctx.Err() != nil:
		v.Status = Unknown
	default:
		v.Status, err = Unknown, flaw
	}
	return v, err
}

// Package heuristics holds what the structural strategies have in common: the
// task that each is given and the outcome that it returns. Each strategy is a
// package below this one with a function
//
//	func Run(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error)
//
// A cancelled context is no error: Run returns Unknown with what it has.
package heuristics

import (
	"time"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/solver"
)

// Task is a formula to decide, with its circuit.
type Task struct {
	Formula *cnf.Formula
	Circuit *circuit.Circuit
	// Proof is nil when no proof is wanted. A strategy that ends undecided
	// leaves every input clause live in it.
	Proof *proof.Writer
	// Jobs is the number of cores to use, at least 1. It changes neither the
	// outcome nor the proof.
	Jobs int
	// Progress, if not nil, hears from one goroutine at a time that done of
	// total units of work are finished, and which column is in hand.
	Progress func(column int, done, total int64)
}

// Outcome is what a strategy found.
type Outcome struct {
	// Result is Unsatisfiable only after the empty clause went to the proof.
	Result solver.Result
	// Model is set when Result is Satisfiable.
	Model cnf.Model
	// Lemmas were proved on the way to an Unknown result, for the core to keep.
	Lemmas []Lemma
	// Reason says where and why the strategy stopped short of a result.
	Reason string
	// Conflicts counts those of every search that the strategy ran.
	Conflicts int64
	// Bits reports the work on each output bit.
	Bits []Bit
}

// Lemma is an implied clause over the formula's own variables. If there is a
// proof, the clause is live in it under ID.
type Lemma struct {
	Lits []z.Lit
	ID   proof.ID
}

// Bit reports the work on one output bit.
type Bit struct {
	Bit        int `json:"bit"`
	StripWidth int `json:"strip_width"`
	WidestCut  int `json:"widest_cut"`
	// Searched is set when the strip was searched on the core.
	Searched   bool          `json:"searched"`
	Conflicts  int64         `json:"conflicts"`
	ProofSteps int64         `json:"proof_steps"`
	Time       time.Duration `json:"time_ns"`
}

package mulsat

import (
	"time"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/solver"
)

// The answers.
const (
	Unsatisfiable = solver.Unsatisfiable
	Unknown       = solver.Unknown
	Satisfiable   = solver.Satisfiable
)

// Result is what [Solve] found.
type Result struct {
	Status solver.Result
	// Model is set when Status is Satisfiable, and was checked against the formula.
	Model cnf.Model
	Stats Stats
}

// Stats account for a run, whether or not it reached an answer.
type Stats struct {
	Variables int `json:"variables"`
	Clauses   int `json:"clauses"`
	// Strategy is the one that ran last, and gave the answer if there is one.
	Strategy Strategy `json:"strategy"`
	// Attempts are the strategies that ran, in order.
	Attempts []Attempt `json:"attempts"`
	// Conflicts counts those of all attempts.
	Conflicts  int64         `json:"conflicts"`
	ProofSteps int64         `json:"proof_steps"`
	ProofBytes int64         `json:"proof_bytes"`
	Time       time.Duration `json:"time_ns"`
	// Core is the work of Vanilla.
	Core solver.Stats `json:"core"`
	// Bits is the work of the other strategies on each output bit.
	Bits []heuristics.Bit `json:"bits"`
}

// Attempt is one strategy's turn.
type Attempt struct {
	Strategy Strategy `json:"strategy"`
	// Reason says why it gave no answer, and is empty if it gave one.
	Reason string `json:"reason,omitempty"`
	// Lemmas counts the clauses that it proved and handed on.
	Lemmas int           `json:"lemmas"`
	Time   time.Duration `json:"time_ns"`
}

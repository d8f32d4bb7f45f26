package solver

// Result is the answer to a satisfiability question. Its values are gini's.
type Result int8

// The results.
const (
	Unsatisfiable Result = -1
	Unknown       Result = 0
	Satisfiable   Result = 1
)

// String returns the result as the SAT competition spells it.
func (r Result) String() string {
	switch r {
	case Satisfiable:
		return "SATISFIABLE"
	case Unsatisfiable:
		return "UNSATISFIABLE"
	default:
		return "UNKNOWN"
	}
}

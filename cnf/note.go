package cnf

// Note says what a variable is in a miter. The zero Note says nothing.
type Note struct {
	Role Role
	Side Side
	// Column is the binary logarithm of the variable's weight. For an input it
	// is the bit's place in its word.
	Column int32
	// Row is the row of the tableau, or of adders, that makes the variable.
	// For an input it is the index of its word.
	Row int32
}

// Role is the part that a variable plays.
type Role uint8

// The roles.
const (
	NoRole  Role = iota
	Input        // a bit of a named word
	Tableau      // a partial product
	Sum          // an adder's sum
	Carry        // an adder's carry; its Column is the one that it enters
	Logic        // any other gate, such as lookahead or Booth recoding
	Differ       // true when the two sides disagree on output bit Column
)

// Side is the circuit of a miter that a variable belongs to.
type Side uint8

// The sides. Inputs and the comparison belong to neither.
const (
	NoSide Side = iota
	Left
	Right
)

package tuning

// Rewriting. Budgets grow with the number of sums, so that a formula with few of
// them costs little.
const (
	// A product of three words has about as many terms a sum as it has bits.
	TermsPerSum, MinTerms = 40, 2000
	// Each of those terms takes a dozen operations.
	WorkPerSum, MinWork = 600, 50_000
	// A sound arithmetic circuit needs hardly any guesses.
	GuessesPerSum, MinGuesses = 60, 20_000
	// The first attempt gets one part in QuickShare of those, since reduction is
	// better at what needs many.
	QuickShare = 4
	// A claim costs for each conflict of its search, and more if it is false.
	CostPerConflict, CostPerRefuted = 8, 1000
	// MaxInputBits bounds the room left for output bits that were merged away.
	MaxInputBits = 1024
)

// What is left above equal outputs is mostly a comparison: a few gates for each
// bit. Anything harder takes another round.
const (
	GatesPerBit, ConflictsPerBit = 16, 32
	MinFinishBits                = 32
)

// In a tiny circuit so many wires coincide that rewriting can take a long way
// round. With at most FewInputs, and more than CellsPerSum, a search then has the
// shorter proof. So it has if the inputs have under CasesPerCell values for each cell.
const FewInputs, CellsPerSum, CasesPerCell = 15, 6, 4

// With at most FinishInputs, the search above the words gets through them too.
const FinishInputs = 8

// NarrowGates is the size of three Booth multipliers of eight bits, truncated.
const NarrowGates = 600

package tuning

// Finding words by their values.
const (
	// WordStarts is the number of bits from which no word may grow before the search
	// ends. Only the lowest and highest few of a word fail.
	WordStarts = 12
	// WordTries bounds, for each candidate, the signs that are tried upward.
	WordTries = 8
	// Above MaxWordDegree, the carries are too large to tell a word's next bit.
	MaxWordDegree = 3
	// MaxWordCandidates is twice the bits of the widest word.
	MaxWordCandidates = 512
	// A word of fewer bits is left to the search.
	MinWordBits = 6
	// A word whose lowest bit reads at most WholeSupport inputs lacks only bits that
	// hashing has merged, and their carries cancel gate by gate.
	WholeSupport = 12
)

// Reduction, gate by gate.
const (
	// A polynomial that is twice as large as the circuit has gone astray.
	TermsPerGate, MinReduceTerms = 2, 20_000
	// ReducePerGate bounds the terms that are looked at, for each gate.
	ReducePerGate, MinReduceWork = 600, 2_000_000
	// A reduction starts with some slack, far less if it only hopes for a word's range.
	// A sure step earns several times what it takes, for each term.
	EqualSlack, ExactSlack, EarnedPerTerm = 600_000, 20_000, 150
	// The words that turn out to have no range may take so much work in one round, and
	// a quarter of that after each round that replaces none.
	CleanPerGate, MinCleanWork = 100, 300_000
	// A sum with more blind equations has wide cuts, and takes seconds to sweep. Other
	// steps get their turn first.
	MaxBlindEquations = 3000
	// A waiting node is measured again once one in TermsPerChange of its terms changed.
	TermsPerChange = 4
	// Only a node in at most MaxFlipTerms terms is tried in the other phase.
	MaxFlipTerms = 256
	// Two wires that exclude each other for a local reason show it within so many
	// gates and conflicts.
	ExclusionGates, ExclusionConflicts = 128, 64
)

// Finding an adder's inputs by their values.
const (
	// NearAdder wires below an output hold the inputs, unless a mapper has spread the
	// adder over more than a cell of six. NearChoice more are taken below each choice
	// of a multiplexer, which reaches the operands of a carry-select adder.
	NearAdder, NearChoice = 40, 6
	// MaxSumCandidates bounds the wires around a carry among which its sum is sought.
	MaxSumCandidates = 256
	// LookaheadReach wires below a carry hold the operands of its own column.
	LookaheadReach = 512
	// MaxAdderInputs bounds the candidates. More pass only where nothing ever toggles.
	MaxAdderInputs = 48
	// An input that the netlist lacks counts as so much deeper than those it has.
	GhostDepth = 2
	// A third input is looked for with so many pairs of the others.
	MaxPairs = 6
	// MaxGuesses bounds the searches for one adder, and CostPerGuess is the work of
	// finding them.
	MaxGuesses, CostPerGuess = 12, 200
	// AdderSearch, in clauses loaded, is a few times what the top carry of a 128-bit
	// prefix adder takes.
	AdderSearch = 400_000
	// HastySearch is for a guess that no stuck reduction is waiting for.
	HastySearch = 12_000
	// A sum follows from its inputs within SumSearch. A claim that does not follow
	// from AdderShared gates below those that differ is hardly ever true.
	SumSearch, AdderShared = 100_000, 256
	// A term takes as long as loading so many clauses.
	ClausesPerTerm = 4
)

// The rows below a final adder.
const (
	// RowWires of a column hold its operands, and the lookahead logic in front of them.
	// A chain may start at two of the nearest StartWires.
	RowWires, StartWires = 128, 48
	// RowChains guesses at a carry are kept. The right one is the cheapest but in its
	// first few columns.
	RowChains = 12
	// A level of logic outweighs an addend that the netlist lacks. A third addend has to
	// save four levels, and nothing makes up for a gap.
	CostPerDepth, CostPerThird, CostPerGap = 4, 16, 1 << 20
	// The rows are looked for again with so many inputs that refuted them.
	RowRetries = 4
	// The chain may have gaps in so many columns at the bottom.
	GapColumns = 8
	// RippleSearch, in clauses loaded, gets through an optimised prefix adder of 128 bits.
	RippleSearch = 2_000_000
)

// The top of an optimised word.
const (
	// TopBits are left to a search on TopStrip columns. Those outweigh the carries into
	// them, which are about one for each.
	TopBits, TopStrip = 2, 6
	// The search has so many conflicts, and looks at the context after each slice.
	TopConflicts, TopSlice = 200_000, 5000
)

// The bottom of an optimised word.
const (
	// A search goes through the cases of LowInputs in seconds, and of MoreLowInputs in a
	// minute. It has LowConflicts for each bit.
	LowInputs, MoreLowInputs, LowConflicts = 16, 18, 1_000_000
	// More terms than MaxLowTerms are not what seven columns leave.
	MaxLowTerms = 400
)

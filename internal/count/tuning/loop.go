package tuning

// MaxRounds bounds the loop. A round settles one layer of products, and each
// takes at least the time to hash the circuit.
const MaxRounds = 64

// Choosing what a round does.
const (
	// NearWires below each of two compared wires reach through a multiplexer of
	// AND gates.
	NearWires = 12
	// A lookalike with fewer gates in a row below it, down to other lookalikes, is
	// left to the search. A column of a 4-bit multiplier is about this deep.
	WordDepth = 6
	// A word of fewer equations than this is left to the search too.
	MinWordEquations = 48
	// Fewer merges than MinMerges are coincidences among low bits, and not worth
	// another round.
	MinMerges = 16
	// Hashing is repeated while it removes this share of the gates, which would
	// otherwise pass for readers of the others.
	RehashPercent = 1
	// Without adders in sight, inputs are substituted only if this share of them
	// is tied to other wires, as when a writer names every cell.
	TiedPercent = 50
	// From LargeGates up, the loop needs a full adder in every GatesPerAdder. An optimised
	// multiplier keeps one in twenty.
	LargeGates, GatesPerAdder = 10_000, 1000
	// Solving for inputs may pass each gate so often, which serves a word of 128 bits.
	SolvingPerGate = 400
	// Merges that remove a smaller share of the gates are no help to the core.
	ShrunkPercent = 10
	// What the merges leave gets so many conflicts on a core of its own, which
	// spares it the logic that is now dead.
	RestConflicts = 20_000
	// With at most so many inputs, the core goes through all cases in about a second.
	UnsplitInputs = 20
	// The core's first turn takes about as long as one round that fails.
	FirstConflicts = 5000
)

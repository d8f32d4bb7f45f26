package tuning

// Reading a circuit as sums and products of words.
const (
	// ParsePerGate bounds the wires replaced, for each gate. Each sum of products is
	// gone through once for each word that it adds.
	ParsePerGate = 120
	// An operand's bit has at least so many readers, unless the product is cut off.
	BroadcastFanout = 5
	// A product is factored from one of MaxSeeds terms near bit SeedBit of both words,
	// and FactorRounds fill in the bits that this misses.
	SeedBit, MaxSeeds, FactorRounds = 5, 8, 4
	// A narrower factor makes a few rows, which need no word.
	MinFactorBits = 4
	// So many bits of an input word may look like gates, of at most such a depth.
	MaxFalseGates, MaxFalseDepth = 3, 8
	// MaxStrayTerms bounds the products of bits that belong to no product of words.
	MaxStrayTerms = 2000
	// A factor may have so many of them. Each becomes an atom.
	MaxStrayAtoms = 8
	// A search may show that MaxSearchedTerms of them are zero, on so many gates for each
	// bit and with so many conflicts in all.
	MaxSearchedTerms, ZeroGates, ZeroConflicts = 200, 4000, 50_000
	// So many pairs are tried as the top of the compared words.
	MaxTops = 8
	// So many columns at either end of a product may be irregular.
	LooseBits = 3
	// False claims on lookahead carries may take so many conflicts, and more for each true
	// one. A false one also counts that much for its window.
	MinVainConflicts, VainPerCarry = 10_000, 100
	// One sweep of a whole identity is shorter than one for each law, up to so many steps
	// for each cell and carry.
	MaxWholeCost = 500
	// MaxLaws bounds the uses of a law in one identity. Each takes a sweep.
	MaxLaws = 400
)

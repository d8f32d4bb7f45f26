package tuning

// Comparisons of products.
const (
	// The method suits one rule with a few words: up to some full products of 128 bits.
	MaxBoundAdders, MaxBoundTerms, MaxBoundVariables = 60_000, 2000, 48
	// The ring holds a product of three words times a weight as wide as two.
	RingPerBit, MinRingBits = 5, 64
	// The core proposes up to MaxBoundCases, each within AbstractConflicts. With the
	// products free, a model mostly takes a few hundred.
	MaxBoundCases, AbstractConflicts = 200, 20_000
	// BoundWork, in multiplications of numbers, is for each case. It takes under a second,
	// and the remainder by a constant needs a third of it.
	BoundWork = 5_000_000
	// A case is split at most so deep. Each wrap-around and each rounding takes a level or two.
	MaxBoundDepth = 20
	// A variable of up to so many bits has few values to go through.
	NarrowBits = 8
	// A product of two bounds may bring so many monomials that no single bound has.
	MaxFreshMonomials = 4
	// A coefficient with fewer digits is small.
	CheapDigits = 5
	// So many bounds are dropped in search of small weights. A word has a few that say the same.
	MaxDroppedBounds = 12
	// MaxBoundLaws bounds the additions in one sum of bounds. A constant takes one for each bit.
	MaxBoundLaws = 4000
)

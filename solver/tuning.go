package solver

import "math"

const (
	shortList = 12 // watches; sifting costs more than it saves up to here

	fastWindow = 33  // conflicts that make up "recently"
	slowWindow = 1e5 // and "usually"

	firstTierShare  = 0.5 // of all uses of learned clauses
	secondTierShare = 0.9
)

// tuning holds the solver's other constants. It is a value so that tests can
// shorten the intervals until small formulas meet every technique.
type tuning struct {
	// Intervals are in conflicts, and grow each time.
	modeInterval    int64
	reduceInterval  int64
	rephaseInterval int64

	restartGap    int64   // least conflicts between focused restarts
	restartMargin float64 // how much worse recent glue must be than usual
	lubyUnit      int64   // conflicts in the shortest stable run

	activityDecay    float64
	reasonSideRate   float64 // with more decisions a conflict, reasons say little
	reasonSideFactor int     // nor do they when they outnumber the conflict so
	minimizeDepth    int     // bounds the recursion

	// The share of candidates that a reduction drops rises over the search.
	reduceEarly, reduceLate float64

	// Short searches are over before simplification would pay.
	firstProbe, firstElimination     int64
	probeInterval, eliminateInterval int64

	// Shares of the search's ticks, which count as at least leastEffort.
	leastEffort     int64
	failedShare     float64
	congruenceShare float64
	subsumeShare    float64
	eliminateShare  float64
	walkShare       float64
	vivifyShares    [4]float64 // the three tiers, then the irredundant clauses
	// Gate extraction may also take this many ticks for each word of the arena,
	// since half a circuit is of little use.
	extractionPasses int64

	sweepShare     float64
	sweepVariables int   // in the surroundings of the first pass
	sweepConflicts int64 // for one question
	sweepReward    int64 // extra ticks for each unit or equivalence

	pollTicks int64 // between looks at the context: about 0.1 ms
	pollMask  int   // the same for a pass over the clauses, as a mask on their index

	eliminationRounds int
	mostAllowance     int // extra clauses for each eliminated variable
	// Beyond these, elimination and subsumption cost more than they give.
	longestClause, mostOccurrences, mostSmallClauses int
}

func defaultTuning() tuning {
	return tuning{
		modeInterval:     1000,
		reduceInterval:   1000,
		rephaseInterval:  1000,
		restartGap:       2,
		restartMargin:    1.1,
		lubyUnit:         1024,
		activityDecay:    0.95,
		reasonSideRate:   10,
		reasonSideFactor: 10,
		minimizeDepth:    1000,
		reduceEarly:      0.5,
		reduceLate:       0.9,

		firstProbe:        300,
		firstElimination:  1000,
		probeInterval:     2500,
		eliminateInterval: 5000,

		leastEffort:      1e7,
		failedShare:      0.02,
		congruenceShare:  0.05,
		subsumeShare:     0.2,
		eliminateShare:   0.3,
		walkShare:        0.05,
		vivifyShares:     [4]float64{0.06, 0.06, 0.02, 0.04},
		extractionPasses: 4,

		sweepShare:     0.05,
		sweepVariables: 32,
		sweepConflicts: 100,
		sweepReward:    30_000,

		pollTicks: 1 << 14,
		pollMask:  1<<12 - 1,

		eliminationRounds: 2,
		mostAllowance:     16,
		longestClause:     100,
		mostOccurrences:   2000,
		mostSmallClauses:  200,
	}
}

// stretch returns the length of the n-th interval, base·n·log(n)^power, with
// the logarithm shifted so that the first is base.
func stretch(base, n int64, power float64) int64 {
	return int64(float64(base*n) * math.Pow(math.Log10(float64(n+9)), power))
}

// average is an exponential moving average, corrected for its start at zero.
type average struct{ sum, weight float64 }

// add converts each product, which keeps compilers from fusing operations and
// so the search from differing between processors.
func (a *average) add(x, window float64) {
	a.sum += float64((x - a.sum) * (1 / window))
	a.weight += float64((1 - a.weight) * (1 / window))
}

func (a *average) value() float64 {
	if a.weight == 0 {
		return 0
	}
	return a.sum / a.weight
}

// delay spaces out a technique: each failure adds a skipped turn, and each
// success halves their number.
type delay struct{ length, left int }

func (d *delay) waiting() bool {
	if d.left == 0 {
		return false
	}
	d.left--
	return true
}

func (d *delay) record(success bool) {
	if success {
		d.length /= 2
	} else {
		d.length++
	}
	d.left = d.length
}

package solver

import "math"

const (
	pollTicks = 1 << 14 // about 0.1 ms between looks at the context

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

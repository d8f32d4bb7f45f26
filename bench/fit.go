package bench

import (
	"fmt"
	"math"
	"slices"
)

// measure is a quantity that grows with the width.
type measure struct {
	name, axis string
	value      func(record) float64
	// floor is the least value that shows growth rather than fixed costs.
	floor float64
}

func (m measure) least(series []record) float64 {
	least := math.Inf(1)
	for _, r := range series {
		least = min(least, m.value(r))
	}
	return least
}

func wallTime() measure {
	return measure{"time", "wall time (s)", func(r record) float64 { return r.wall }, 0.05}
}

func proofSize() measure {
	return measure{"steps", "proof size (steps)", func(r record) float64 { return float64(r.proofSteps) }, 1000}
}

// Any two points fit both laws exactly.
const minFitPoints = 3

// fit is the better of c·n^k and c·b^n, by least squares on the logarithm.
type fit struct {
	exponential bool
	rate        float64 // k or b
	// explained and rival are the R² of this law and of the other.
	explained, rival float64
	from, to         int64
}

// minGrowth is how far a value must rise above a series' least to show a law.
// Below that, fixed costs would flatten a polynomial into a slow exponential.
const minGrowth = 3

// growing returns the widest runs, from where fixed costs have ceased to matter,
// or nil if they are too few. It also returns those costs, where they show.
func growing(series []record, m measure) (widest []record, fixed float64) {
	series = filter(series, func(r record) bool { return r.decided() && m.value(r) != absent })
	// Where auto changes strategy, only the last one's law is of interest.
	series = filter(series, func(r record) bool { return r.answeredBy() == series[len(series)-1].answeredBy() })
	least, start := m.least(series), len(series)
	for start > 0 && m.value(series[start-1]) >= m.floor &&
		(m.value(series[start-1]) >= minGrowth*least || len(series)-start < minFitPoints) {
		start--
	}
	widest = series[start:]
	if len(widest) < minFitPoints || m.value(widest[len(widest)-1]) < minGrowth*m.value(widest[0]) {
		return nil, 0
	}
	if startsFlat(series[:start], m) && m.least(widest) >= 2*least {
		fixed = least
	}
	return widest, fixed
}

// startsFlat reports whether the first doubling of the width does not double the value.
func startsFlat(series []record, m measure) bool {
	i := slices.IndexFunc(series, func(r record) bool { return r.bits >= 2*series[0].bits })
	return i > 0 && m.value(series[i]) < 2*m.value(series[0])
}

// fitSeries takes one solver's runs in order of width.
func fitSeries(series []record, m measure) (fit, bool) {
	series, fixed := growing(series, m)
	if series == nil {
		return fit{}, false
	}
	var widths, logWidths, logValues []float64
	for _, r := range series {
		widths = append(widths, float64(r.bits))
		logWidths = append(logWidths, math.Log(float64(r.bits)))
		logValues = append(logValues, math.Log(m.value(r)-fixed))
	}
	exponent, polynomial := regress(logWidths, logValues)
	logBase, exponential := regress(widths, logValues)
	f := fit{false, exponent, polynomial, exponential, series[0].bits, series[len(series)-1].bits}
	if exponential > polynomial {
		f.exponential, f.rate, f.explained, f.rival = true, math.Exp(logBase), exponential, polynomial
	}
	return f, true
}

// regress returns the slope of the least-squares line and its R².
func regress(xs, ys []float64) (slope, explained float64) {
	var meanX, meanY, xx, xy, yy float64
	for i := range xs {
		meanX += xs[i] / float64(len(xs))
		meanY += ys[i] / float64(len(ys))
	}
	for i := range xs {
		dx, dy := xs[i]-meanX, ys[i]-meanY
		xx, xy, yy = xx+dx*dx, xy+dx*dy, yy+dy*dy
	}
	return xy / xx, xy * xy / (xx * yy)
}

func (f fit) String() string {
	law := fmt.Sprintf("n^%.1f", f.rate)
	if f.exponential {
		law = fmt.Sprintf("%.2f^n", f.rate)
	}
	return fmt.Sprintf("**%s** (%d to %d bits; R² %.3f against %.3f)", law, f.from, f.to, f.explained, f.rival)
}

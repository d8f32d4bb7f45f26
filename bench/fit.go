package bench

import (
	"fmt"
	"math"
)

// measure is a quantity that grows with the width.
type measure struct {
	name, axis string
	value      func(record) float64
	// floor is the least value that shows growth rather than fixed costs.
	floor float64
}

func wallTime() measure {
	return measure{"time", "wall time (s)", func(r record) float64 { return r.wall }, 0.03}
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

// fitSeries takes one solver's runs in order of width.
func fitSeries(series []record, m measure) (fit, bool) {
	series = filter(series, func(r record) bool { return r.decided() && m.value(r) >= m.floor })
	// Where auto changes strategy, only the last one's law is of interest.
	series = filter(series, func(r record) bool { return r.answeredBy() == series[len(series)-1].answeredBy() })
	if len(series) < minFitPoints {
		return fit{}, false
	}
	var widths, logWidths, logValues []float64
	for _, r := range series {
		widths = append(widths, float64(r.bits))
		logWidths = append(logWidths, math.Log(float64(r.bits)))
		logValues = append(logValues, math.Log(m.value(r)))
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
	if yy < 1e-12 || xx == 0 {
		return 0, 1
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

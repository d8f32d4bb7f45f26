package sweep

// This file chooses among plans by an estimate of their steps. Ordering a plan takes
// a small part of the time to prove it, unless its cuts are narrow already.

import (
	"context"
	"math"
	"slices"

	"github.com/go-air/gini/z"
)

const (
	// The steps of an event with a cut of w wires are about w² + stepsPerWire·w, and
	// those of an exchange are stepsPerLevel for each level below it.
	stepsPerWire, stepsPerLevel = 10, 10
	// Below so many steps for each event, other times are not tried, and
	// then stages are not.
	worthReversing, worthDissecting = 50, 250
	// A number of stages is followed by a larger one until so many in a row were worse.
	patience = 2
)

// cheapest returns p or an equivalent plan, with its columns ordered. New adders
// take variables from fresh up. It also returns the steps for each of p's events.
func (p *Plan) cheapest(ctx context.Context, fresh z.Var) (*Plan, int) {
	events := 0
	for _, col := range p.columns {
		events += len(col.events)
	}
	best, least := p, p.order(ctx)
	try := func(q *Plan) bool {
		steps := q.order(ctx)
		if steps >= least {
			return false
		}
		best, least = q, steps
		return true
	}
	if least > worthReversing*events {
		try(p.smoothed())
		try(best.reversed())
	}
	whole := best
	// A stage is never thinner than a few cells.
	most := int(math.Sqrt(float64(least) / float64(events+1) / 3))
	for stages, worse := 2, 0; stages <= most && worse < patience && least > worthDissecting*events && ctx.Err() == nil; stages += max(stages/6*2, 2) {
		if q, err := whole.dissect(stages, fresh); err == nil && try(q) {
			worse = 0
		} else {
			worse++
		}
	}
	return best, least / (events + 1)
}

// retimed returns a copy of the plan, whose times and orders are its own.
func (p *Plan) retimed() *Plan {
	q := *p
	q.columns, q.times = slices.Clone(p.columns), slices.Clone(p.times)
	for k, times := range p.times {
		q.times[k] = slices.Clone(times)
	}
	return &q
}

// smoothed returns the plan after many more rounds of averaging.
func (p *Plan) smoothed() *Plan {
	q := p.retimed()
	e := embedding{neighbours: q.around, times: q.times}
	e.smooth(0, len(q.columns), wideRounds)
	return q
}

// reversed returns the plan with time running the other way.
func (p *Plan) reversed() *Plan {
	q := p.retimed()
	for _, times := range q.times {
		for i, t := range times {
			times[i] = 1 - t
		}
	}
	return q
}

// order orders the events of every column, and returns the steps that they will take.
func (p *Plan) order(ctx context.Context) (steps int) {
	for k := 0; k < len(p.columns) && ctx.Err() == nil; k++ {
		steps += arrange(p.columns, k, p.times, rough()).steps()
	}
	return steps
}

// steps estimates the steps of a column, by following its stack.
func (a *arrangement) steps() (steps int) {
	var stack []int32 // where each wire ends
	for i, e := range a.order {
		for level := len(stack) - 1; level >= 0; level-- {
			if int(stack[level]) == i {
				steps += stepsPerLevel * (len(stack) - 1 - level) * (len(stack) + level) / 2
				stack = slices.Delete(stack, level, level+1)
			}
		}
		kept := len(stack)
		for _, x := range a.events[e].ends {
			if x.other == atEnd {
				stack = append(stack, int32(len(a.order)))
			} else if int(a.position[x.other]) > i {
				stack = append(stack, a.position[x.other])
			}
		}
		slices.Sort(stack[kept:])
		slices.Reverse(stack[kept:])
		steps += len(stack) * (len(stack) + stepsPerWire)
	}
	return steps
}

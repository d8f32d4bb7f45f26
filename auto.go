package mulsat

// Which strategies run, and in what order. No choice depends on the clock or on
// the number of jobs, so a run can be repeated exactly.

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/heuristics/count"
	"github.com/mulsat/mulsat/heuristics/order"
	"github.com/mulsat/mulsat/heuristics/simulate"
	"github.com/mulsat/mulsat/heuristics/strip"
)

const (
	// affordable is the longest simulation, on one core, that Auto starts.
	affordable = 15 * time.Minute
	// The core goes first, with one conflict for each such share of the
	// simulation's time. It then takes roughly half as long as simulation
	// would, so neither an easy formula with few inputs nor a hard one loses much.
	timePerConflict = 100 * time.Microsecond
	leastConflicts  = 100
)

func (r *run) decide(ctx context.Context) {
	switch strategy := r.opts.Strategy; {
	case r.opts.Regular:
		r.attempt(ctx, Strip, r.withColumns(strip.RunRegular))
		r.refuse(ctx, "found no regular refutation")
	case strategy == Auto:
		r.auto(ctx)
	case strategy == Order:
		r.attempt(ctx, Order, r.withColumns(order.Run))
	case strategy == Strip:
		r.attempt(ctx, Strip, r.withColumns(strip.Run))
	case strategy == Count:
		r.count(ctx)
	case strategy == Simulate:
		r.attempt(ctx, Simulate, r.withGates(simulate.Run))
		r.refuse(ctx, "cannot simulate")
	}
	r.circuit = nil // leaves its memory to the core
	r.search(ctx, 0)
}

func (r *run) auto(ctx context.Context) {
	if r.opts.Resolution {
		r.attempt(ctx, Strip, r.withColumns(ifAdders(strip.Run)))
	} else {
		r.count(ctx)
	}
	if !r.open(ctx) || r.proof != nil || r.circuit == nil {
		return
	}
	if cost, ok := simulate.Cost(r.formula, r.circuit); ok && cost <= affordable {
		r.search(ctx, leastConflicts+int64(cost/timePerConflict))
		r.attempt(ctx, Simulate, simulate.Run)
	}
}

// count holds its proof back, since it defines variables.
func (r *run) count(ctx context.Context) {
	if r.proof != nil {
		r.proof.Hold()
	}
	r.attempt(ctx, Count, r.withGates(count.Run))
}

// refuse makes it an error that the last attempt stopped short.
func (r *run) refuse(ctx context.Context, what string) {
	if r.open(ctx) {
		r.err = fmt.Errorf("%s: %s", what, r.Stats.Attempts[len(r.Stats.Attempts)-1].Reason)
	}
}

// withGates recovers the circuit for next.
func (r *run) withGates(next runner) runner {
	return func(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
		if task.Formula.Sparse() {
			return heuristics.Outcome{Reason: "the variables are numbered too sparsely to look for gates"}, nil
		}
		if r.circuit = extract.Gates(ctx, task.Formula); r.circuit == nil {
			return heuristics.Outcome{}, nil
		}
		task.Circuit = r.circuit
		return next(ctx, task)
	}
}

// withColumns recovers the circuit, with its output bits and columns, for next.
func (r *run) withColumns(next runner) runner {
	return r.withGates(func(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
		extract.Columns(ctx, task.Formula, task.Circuit)
		return next(ctx, task)
	})
}

// ifAdders runs next only on a miter whose output bits are joined by carries.
// Any other would be one strip, which is the core's work.
func ifAdders(next runner) runner {
	return func(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
		isCarry := func(n cnf.Note) bool { return n.Role == cnf.Carry }
		if len(task.Circuit.Pairs) < 2 || !slices.ContainsFunc(task.Circuit.Notes, isCarry) {
			return heuristics.Outcome{Reason: "the formula is no miter of adders"}, nil
		}
		return next(ctx, task)
	}
}

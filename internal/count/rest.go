package count

// This file holds the steps for what no merge reaches: a split on a control
// input, and the core.

import (
	"context"

	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/merge"
	"github.com/mulsat/mulsat/solver"
)

// split runs the loop with a control input fixed. If that refutes the case, the
// next round has the input's other value.
func (r *round) split(ctx context.Context) bool {
	if r.Cases >= tuning.MaxCases || len(r.compared) == 0 || len(r.Circuit.Inputs) <= tuning.UnsplitInputs {
		return false
	}
	control, ok := merge.Control(r.net.Graph)
	if !ok {
		return false
	}
	r.Cases++
	return r.base.Case(control, func(inner *facts.Base) { r.loop(ctx, inner) })
}

// searchFirst gives the core a brief turn on a formula whose constraints compare nothing. Many
// such formulas are easy, and the other steps would take far longer to find that out.
func (r *round) searchFirst(ctx context.Context) bool {
	if r.number > 0 || r.Cases > 0 || r.blind || r.searchedFirst || len(r.net.Outputs()) > 0 {
		return false
	}
	return r.searchCore(ctx, tuning.FirstConflicts)
}

// searchRest gives the core a turn on the gates that the merges have left.
func (r *round) searchRest(ctx context.Context) bool {
	return (r.base.IsCase() || r.number > 0 && (r.Equal > 0 || r.hasShrunk())) && r.searchCore(ctx, tuning.RestConflicts)
}

func (r *round) searchCore(ctx context.Context, conflicts int64) bool {
	result, model := r.base.Search(ctx, conflicts)
	return result == solver.Unsatisfiable || result == solver.Satisfiable && r.offer(model)
}

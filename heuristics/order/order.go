// Package order steers the CDCL core in the order of Beame and Liew's proofs.
package order

import (
	"context"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/heuristics/cut"
	"github.com/mulsat/mulsat/heuristics/internal/climb"
)

// Run decides the task's formula one output bit at a time, the lowest first.
func Run(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
	return climb.Run(ctx, task, func(ctx context.Context, s *cut.Strip, report *heuristics.Bit) climb.Verdict {
		return climb.Search(ctx, task.Proof, s, nil, 0, report)
	})
}

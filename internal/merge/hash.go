// Package merge finds equal wires bit by bit, and has package facts merge them.
//
// It has three means, from cheap to dear: structural hashing (hash.go),
// equalities that the constraints assert (asserted.go), and a search on each
// pair of wires that agree in simulation (classes.go, search.go). Where control
// inputs hide all these, controls.go names one to split on.
package merge

import (
	"context"

	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
)

// Twins merges the gates that a graph found to have equal cuts. It reports whether ctx
// is still live.
func Twins(ctx context.Context, base *facts.Base, twins []gates.Twin) bool {
	for i, twin := range twins {
		if equal, ok := base.Same(twin.Gate.Pos(), twin.Equals, twin.Leaves.Inputs()); ok {
			base.Merge(equal)
		}
		if i&0x3ff == 0 && ctx.Err() != nil {
			return false
		}
	}
	return true
}

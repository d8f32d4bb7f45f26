// Package sweep proves that two words are equal, bit by bit from the lowest,
// given cells whose equations add up to their difference.
//
// In each column it takes the cells and the incoming carries one at a time, and
// keeps the invariant
//
//	sum(L) - Q + 2·P = K
//
// where L is the cut (the wires that have one end taken), Q counts the carries
// that came in, P those that went out, and K is a constant. At the end L holds
// the two output bits and Q is constant, so by parity the bits agree and P is
// constant too. P is the next column's Q.
//
// All columns run in the same direction. The invariant then confines P to about
// as many values as the cut has wires, however many carries it counts, so the
// counters stay small and a narrow cut costs a constant number of steps a cell.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
)

// ErrCostly reports that a sweep was not started, since its cuts are too wide.
var ErrCostly = errors.New("the proof would be too long")

// Cell says that sum(Terms) + 2·sum(Carries) = Sum, for literals whose weight
// is that of Column and, for the carries, twice that.
type Cell struct {
	Column         int
	Terms, Carries []z.Lit
	Sum            int
}

// Source proves the clauses of cells, on one goroutine.
type Source interface {
	// Open turns to a cell, and deletes what only the previous one needed.
	Open(log lemma.Log, cell int)
	// Derive proves a clause of the open cell's equation.
	Derive(lits []z.Lit) (proof.ID, bool)
	// Close deletes what only the open cell needed.
	Close()
}

// Plan is a sum of cells, connected and given a rough order.
type Plan struct {
	cells   []Cell
	given   int // the cells from here on double a literal, or belong to the adders
	adders  []adder
	outputs [][2]z.Lit
	columns []column
	around  [][][]neighbour // by column and cell
	times   [][]float64
}

// NewPlan prepares the sweep of cells whose sum equals the sum over all columns
// k of 2^k·(outputs[k][0] - outputs[k][1]), modulo 2^len(outputs).
func NewPlan(cells []Cell, outputs [][2]z.Lit) (*Plan, error) {
	all, columns, err := connect(cells, outputs, nil)
	if err != nil {
		return nil, err
	}
	around := neighboursOf(columns)
	return &Plan{cells: all, given: len(cells), outputs: outputs, columns: columns, around: around, times: embed(around)}, nil
}

// Options say how a plan is proved.
type Options struct {
	NewSource func() Source
	// Fresh is the first variable that the proof has not used.
	Fresh z.Var
	Jobs  int
	// MaxCost, unless it is 0, bounds the estimated steps for each cell and carry.
	MaxCost int
	// Cache, if not nil, has what earlier sweeps searched for.
	Cache *Cache
	// Progress may be nil.
	Progress func(column int, done, total int64)
}

// Column is the outcome of one column.
type Column struct {
	// Lemmas say that its two outputs are equal.
	Lemmas    []lemma.Clause
	WidestCut int
	Steps     int
	Time      time.Duration
}

// Prove writes the proof and returns the columns that it finished, which are all
// unless there is an error, and the first variable that is still fresh.
func (p *Plan) Prove(ctx context.Context, w *proof.Writer, opts Options) ([]Column, z.Var, error) {
	p, cost := p.cheapest(ctx, opts.Fresh)
	if opts.MaxCost > 0 && cost > opts.MaxCost {
		return nil, opts.Fresh, ErrCostly
	}
	cells, columns, fresh := p.cells, p.columns, opts.Fresh+z.Var(2*len(p.adders))
	definitions := defineAdders(w, p.adders)
	defer deleteAdders(w, definitions)
	outcomes, templates := make([]Column, len(columns)), cmp.Or(opts.Cache, &Cache{})
	planned := make([]chan struct{}, len(columns))
	for k := range planned {
		planned[k] = make(chan struct{})
	}
	var progress sync.Mutex
	var done int64
	placed, err := lemma.InOrder(ctx, w, len(columns), opts.Jobs, fresh, func() func(context.Context, int, *lemma.Fragment) error {
		s := &sweeper{deriver: deriver{cache: templates}, source: opts.NewSource(), cells: cells, given: p.given}
		s.adders = adderSource{first: len(cells) - 2*len(definitions), definitions: definitions}
		return func(ctx context.Context, k int, f *lemma.Fragment) error {
			if k > 0 {
				select {
				case <-planned[k-1]:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
			start := time.Now()
			arrange(columns, k, p.times, fine())
			end, err := planCounters(cells, columns, k, f)
			if err == nil {
				if close(planned[k]); f.Skipped() {
					end.skip(f, &outcomes[k])
				} else {
					err = s.run(ctx, f, columns, k, &outcomes[k])
				}
			}
			if err != nil {
				return fmt.Errorf("column %d: %w", k, err)
			}
			outcomes[k].Steps, outcomes[k].Time = f.Steps(), time.Since(start)
			if opts.Progress != nil {
				progress.Lock()
				defer progress.Unlock()
				done += int64(columns[k].cells)
				opts.Progress(k, done, int64(len(cells)))
			}
			return nil
		}
	})
	for k, part := range placed {
		lemmas := outcomes[k].Lemmas
		for i := range lemmas {
			lemmas[i].ID = part.Exports[len(part.Exports)-len(lemmas)+i]
		}
		fresh = part.NextVar
	}
	return outcomes[:len(placed)], fresh, err
}

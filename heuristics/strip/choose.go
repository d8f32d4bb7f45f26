package strip

// Planning a proof costs far less than writing it, and tells its size, so several
// orders of a strip are planned and the smallest plan is written. The work allowed
// for each grows in rounds, until it is no longer small beside the best plan.
// Work is counted, not timed, so the choice is the same on every machine.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mulsat/mulsat/heuristics/cut"
	"github.com/mulsat/mulsat/internal/bdd"
	"github.com/mulsat/mulsat/solver"
)

const (
	// firstWork and lastWork are the steps on diagrams that one pass may take in
	// the first and the last round.
	firstWork = 1 << 14
	lastWork  = 1 << 28
	// maxNodes bounds the diagrams of one pass, at about 40 bytes each.
	maxNodes = 1 << 23
	// seeds is the number of the paper's orders that are refined.
	seeds = 4
	// movesPerWork is the places that annealing tries in the time of one step on
	// diagrams, and maxRounds the rounds after which a fresh start does better.
	movesPerWork = 8
	maxRounds    = 150
)

// chooser looks for a verdict on a strip and for a small plan.
type chooser struct {
	sets   *bdd.Manager
	seeds  []*cut.Strip
	orders []*order // cheapest first
	starts uint64   // of annealing

	result solver.Result
	best   *plan
}

type order struct {
	*cut.Strip
	cost float64
	// planned marks the ways of planning that have run to their end.
	planned [ways]bool
}

// The ways to plan an order.
const (
	exactly = iota
	withReach
	reversed
	ways
)

func newChooser(s *cut.Strip, sets *bdd.Manager) *chooser {
	c := &chooser{sets: sets, seeds: s.Orders()}
	c.seeds = c.seeds[:min(seeds, len(c.seeds))]
	c.add(c.seeds[0])
	return c
}

func (c *chooser) add(s *cut.Strip) {
	c.orders = append(c.orders, &order{Strip: s, cost: s.Cost()})
	slices.SortStableFunc(c.orders, func(a, b *order) int { return cmp.Compare(a.cost, b.cost) })
}

// order returns the strip in the best order so far.
func (c *chooser) order() *cut.Strip {
	if c.best != nil {
		return c.best.Strip
	}
	return c.orders[0].Strip
}

// refine finds more orders, for about the given work.
func (c *chooser) refine(ctx context.Context, work int64) {
	n := int64(len(c.seeds[0].Cells)) + 1
	rounds := min(work*movesPerWork/(n*n), 16*maxRounds)
	for rounds >= 4 && ctx.Err() == nil {
		spent := min(rounds, maxRounds)
		c.add(c.seeds[c.starts%uint64(len(c.seeds))].Refined(ctx, int(spent), c.starts))
		c.starts++
		rounds -= spent
	}
}

func (c *chooser) start(ctx context.Context, s *cut.Strip, work int64) *sweep {
	c.sets.Reset(ctx, maxNodes, work)
	return newSweep(s, c.sets)
}

// decide tries for a verdict from each end.
func (c *chooser) decide(ctx context.Context, work int64) {
	for _, pass := range []func(*sweep) solver.Result{(*sweep).backward, (*sweep).forward} {
		if c.result == solver.Unknown {
			c.result = pass(c.start(ctx, c.order(), work))
		}
	}
}

// improve plans the most promising orders in each way, for the given work.
func (c *chooser) improve(ctx context.Context, work int64) {
	for way := range ways {
		left := work
		if way != withReach && c.best != nil && c.best.reached != nil {
			left /= 4
		}
		for _, o := range c.orders {
			if !o.planned[way] && left >= work/4 && ctx.Err() == nil {
				c.try(ctx, o, way, left)
				left -= c.sets.Work() + firstWork/4
			}
		}
	}
}

func (c *chooser) try(ctx context.Context, o *order, way int, work int64) {
	s, limit := o.Strip, int64(math.MaxInt64)
	if way == reversed {
		s = s.Reversed()
	}
	if c.best != nil {
		limit = c.best.cubes
	}
	if w := c.start(ctx, s, work); w.fits(0) && (way == exactly || w.forward() == solver.Unsatisfiable) {
		if p := w.plan(limit); p != nil {
			c.best = p
		}
	}
	o.planned[way] = !c.sets.Failed()
}

// enough reports whether the best plan should be written after a round. A
// cube costs about as much to write as the next round does for each step of work.
func (c *chooser) enough(work int64) bool {
	return c.best != nil && (c.best.cubes <= work || work >= lastWork)
}

package sweep

// This file proves one column. It takes the events in moves of a few at a time,
// and derives the invariant after each move from the one before.

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/proof"
)

const (
	// A cut of up to plainCut wires stands in the invariant as it is, which
	// doubles the clauses with each wire. A wider one is counted on a stack.
	plainCut = 5
	// A move takes at most so many cells and arrivals. The steps for each clause
	// of the invariant grow quickly with both.
	plainCells, plainArrivals = 2, 3
	stackCells, stackArrivals = 1, 1
)

// wire is a wire in the cut, which the event at position until cancels.
type wire struct {
	lit   z.Lit
	until int32
}

type sweeper struct {
	deriver
	source Source
	cells  []Cell
	given  int // the cells from here to those of the adders only double a literal
	adders adderSource

	tally
	log       *lemma.Fragment
	outgoing  []step
	imported  int
	invariant *equation
	plain     bool
	wires     []wire  // the cut; its order is the stack's
	stack     []level // empty when plain
}

func (s *sweeper) run(ctx context.Context, log *lemma.Fragment, columns []column, k int, outcome *Column) error {
	s.tally, s.log, s.imported = newTally(columns, k), log, 0
	s.outgoing, s.invariant, s.wires, s.stack = s.steps, equalTo(0), s.wires[:0], s.stack[:0]
	cuts, probe := make([]int, len(s.order)), s.tally
	for i, e := range s.order {
		probe.take(e)
		cuts[i] = probe.cut
	}
	s.plain = true
	moves, widest := s.group(cuts, plainCells, plainArrivals)
	if s.plain = widest <= plainCut; !s.plain {
		moves, widest = s.group(cuts, stackCells, stackArrivals)
	}
	outcome.WidestCut = widest
	for _, events := range moves {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err := s.move(events, false); err != nil {
			return err
		}
	}
	if err := s.move(nil, true); err != nil {
		return err
	}
	return s.conclude(outcome)
}

// group splits the events into the moves that should take the fewest steps, and
// returns the widest cut between two of them.
func (s *sweeper) group(cuts []int, maxCells, maxArrivals int) (moves [][]int32, widest int) {
	costs, starts := make([]float64, len(cuts)+1), make([]int, len(cuts)+1)
	for to := 1; to <= len(cuts); to++ {
		cells, arrivals, width := 0, 0, float64(cuts[to-1]+2)
		for from := to - 1; from >= 0; from-- {
			if int(s.order[from]) < s.column.cells {
				cells++
			} else {
				arrivals++
			}
			if cells > maxCells || arrivals > maxArrivals {
				break
			}
			// P's bounds rest on the cut just after its cell, which a counter
			// that holds a later arrival no longer shows.
			if !s.plain && cells > 0 && int(s.order[to-1]) >= s.column.cells && cuts[to-1] > cuts[to-2] {
				break
			}
			cost := costs[from] + width*width*width*width*float64(2+cells*cells+arrivals)
			if from == to-1 || cost < costs[to] {
				costs[to], starts[to] = cost, from
			}
		}
	}
	for to := len(cuts); to > 0; to = starts[to] {
		moves, widest = append(moves, s.order[starts[to]:to]), max(widest, cuts[to-1])
	}
	slices.Reverse(moves)
	return moves, widest
}

// change is what a move does to the invariant.
type change struct {
	cells    []*equation
	arrivals []*equation // the steps of Q
	counters []*counter  // the steps of P
	// balance is the sum of the cells: the cut's gain, less the arrivals, plus
	// twice the carries. The cut's part is added last.
	balance *equation
	opened  []wire
	garbage []proof.ID
}

// move takes some events, or with last the closing steps of Q and P, and proves
// the invariant anew. Each of its clauses follows by cases on the wires that
// the events touch.
func (s *sweeper) move(events []int32, last bool) error {
	c := change{balance: equalTo(0), garbage: slices.Clone(s.invariant.ids)}
	until := int32(-1)
	for _, e := range events {
		if err := s.collect(&c, e); err != nil {
			return err
		}
		until = s.position[e]
	}
	if last {
		if len(s.incoming) > 0 {
			s.receive(&c)
		}
		s.send(&c)
	}
	c.opened = slices.DeleteFunc(c.opened, func(w wire) bool { return w.until <= until })
	premises := append([]*equation{s.invariant}, c.arrivals...)
	s.invariant = equalTo(s.constant)
	if s.plain {
		s.wires = append(slices.DeleteFunc(s.wires, func(w wire) bool { return w.until <= until }), c.opened...)
		premises = append(premises, c.cells...)
		for _, w := range s.wires {
			s.invariant.plus(1, bit(w.lit))
		}
	} else {
		if err := s.restack(&c, until); err != nil {
			return err
		}
		premises = append(premises, c.balance)
		s.invariant.plus(1, s.top())
	}
	s.invariant.plus(-1, s.q).plus(2, s.p)
	if err := s.derive(s.log, c.counters, premises, s.invariant); err != nil {
		return err
	}
	for _, counter := range c.counters {
		s.log.Export(counter.after.order...)
		s.log.Export(counter.step.ids...)
		s.p = counter.after
	}
	s.invariant.reorder(s.p)
	// A cell with a literal twice can name one clause twice.
	slices.Sort(c.garbage)
	s.log.Delete(slices.Compact(c.garbage)...)
	return nil
}

// reorder gives n, which was defined after it went into e, its order clauses.
// A number of size 0 owns no variable, and may name that of another.
func (e *equation) reorder(n number) {
	for i := range e.terms {
		if e.terms[i].first == n.first && n.size > 0 {
			e.terms[i].order = n.order
		}
	}
}

// collect adds one event to a move.
func (s *sweeper) collect(c *change, e int32) error {
	before := s.constant
	s.take(e)
	c.balance.sum += s.constant - before
	for _, x := range s.events[e].ends {
		if x.other == atEnd {
			c.opened = append(c.opened, wire{x.lit, int32(len(s.order))})
		} else if x.other != e && !s.closes(e, x) {
			c.opened = append(c.opened, wire{x.lit, s.position[x.other]})
		}
	}
	if int(e) >= s.column.cells {
		s.receive(c)
		return nil
	}
	index := int(s.events[e].cell)
	cell := &s.cells[index]
	s.constant += cell.Sum
	c.balance.sum += cell.Sum
	c.balance.plusAll(2, cell.Carries)
	for range cell.Carries {
		s.send(c)
	}
	source := s.source
	if index >= s.adders.first {
		source = &s.adders
	} else if index >= s.given {
		return nil
	}
	var err error
	fact := equalTo(cell.Sum).plusAll(1, cell.Terms).plusAll(2, cell.Carries)
	source.Open(s.log, index)
	fact.eachClause(func(lits []z.Lit) {
		id, ok := source.Derive(lits)
		if fact.ids = append(fact.ids, id); !ok {
			err = errNotImplied
		}
	})
	source.Close()
	c.cells, c.garbage = append(c.cells, fact), append(c.garbage, fact.ids...)
	return err
}

// receive takes the next step of Q, whose clauses the previous column exports.
func (s *sweeper) receive(c *change) {
	before := s.q
	arrival := s.arrive()
	next := func(ids *[]proof.ID) func([]z.Lit) {
		return func([]z.Lit) {
			*ids = append(*ids, lemma.Import(s.imported))
			s.imported++
		}
	}
	eachOrderClause(s.q, next(&s.q.order))
	fact := newCounter(before, arrival.carry, arrival.shift, s.q).step
	fact.eachClause(next(&fact.ids))
	c.balance.plus(-1, bit(arrival.carry))
	c.arrivals, c.garbage = append(c.arrivals, fact), append(append(c.garbage, fact.ids...), before.order...)
}

// send takes the next step of P.
func (s *sweeper) send(c *change) {
	next := s.outgoing[0]
	c.counters = append(c.counters, newCounter(s.p, next.carry, next.shift, next.after))
	s.outgoing = s.outgoing[1:]
	s.leave(next)
}

// conclude proves that the wires left in the cut add up to the constant.
func (s *sweeper) conclude(outcome *Column) error {
	goal, premises := s.goal(outcome), []*equation{s.invariant}
	for _, l := range s.stack {
		premises = append(premises, l.step)
	}
	if err := s.derive(s.log, nil, premises, goal); err != nil {
		return err
	}
	s.log.Delete(s.invariant.ids...)
	for _, l := range s.stack {
		s.log.Delete(l.ids(nil)...)
	}
	s.log.Export(goal.ids...)
	return nil
}

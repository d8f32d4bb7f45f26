package proof

import (
	"fmt"
	"math"
	"slices"

	"github.com/go-air/gini/z"
)

// Chunk is a run of steps with ids of its own, from [Writer.Reserve].
// One goroutine at a time may fill it while others fill theirs.
type Chunk struct {
	encoder
	format      Format
	first, next ID
	limit       ID // the first id that is not the chunk's
	refuted     bool
	committed   bool
	keepsHints  bool // DRAT needs none, unless it is held
	err         error

	copies     []ID // the Writer's, which never change
	redirected []ID
	unless     []z.Lit // the Writer's, when the chunk was reserved
	weakened   []z.Lit

	// The steps of DRAT and of traces, until the replayer encodes them.
	waiting []waitingStep
	lits    []z.Lit
	hints   []ID
}

// unbounded is the limit of a chunk that takes the Writer's own steps.
const unbounded ID = math.MaxInt64

// First returns the id of the chunk's first step.
func (c *Chunk) First() ID { return c.first }

// Add is like [Writer.Add]. Adding more steps than were reserved is an error,
// which the Writer reports once the chunk is committed.
func (c *Chunk) Add(lits []z.Lit, hints []ID) ID {
	id := c.next
	if c.refuted || c.err != nil {
		return id
	}
	lits = distinct(c.weaken(lits, hints))
	switch {
	case id == c.limit:
		c.err = fmt.Errorf("more than the %d steps reserved from id %d", c.limit-c.first, c.first)
	case c.format == LRAT:
		c.addLRAT(id, lits, c.redirect(hints))
	default:
		if !c.keepsHints {
			hints = nil
		}
		c.waiting = append(c.waiting, waitingStep{id, int32(len(lits)), int32(len(hints))})
		c.lits, c.hints = append(c.lits, lits...), append(c.hints, hints...)
	}
	c.next++
	c.refuted = len(lits) == 0
	return id
}

// weaken appends the literals of [Writer.Unless] to a step that is no definition.
func (c *Chunk) weaken(lits []z.Lit, hints []ID) []z.Lit {
	if len(c.unless) == 0 || !slices.ContainsFunc(hints, func(h ID) bool { return h > 0 }) {
		return lits
	}
	c.weakened = append(append(c.weakened[:0], lits...), c.unless...)
	return c.weakened
}

// Delete is like [Writer.Delete].
func (c *Chunk) Delete(ids ...ID) {
	if c.refuted || c.err != nil || len(ids) == 0 {
		return
	}
	if c.format == LRAT {
		c.deleteLRAT(c.next-1, c.redirect(ids))
		return
	}
	for _, id := range ids {
		c.waiting = append(c.waiting, waitingStep{id: id, lits: -1})
	}
}

// size is about the number of bytes that the chunk will write.
func (c *Chunk) size() int { return len(c.buf) + 4*(len(c.waiting)+len(c.lits)+len(c.hints)) }

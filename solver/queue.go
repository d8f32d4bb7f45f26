package solver

// The decision order of the focused mode: variables of a conflict move to the
// front of a list, and the frontmost unassigned one is decided next.

import "math"

const maxStamp = math.MaxUint32

type link struct {
	older, newer variable
	stamp        uint32 // rises towards the front
}

// moveToFront is a ring through variable 0, whose older link is the front.
type moveToFront struct {
	links  []link
	cursor variable // every variable in front of it is unfit to decide
	clock  uint32
}

func (q *moveToFront) add(v variable) {
	q.links = append(q.links, link{})
	if v != 0 {
		q.attach(v)
		q.cursor = v
	}
}

func (q *moveToFront) attach(v variable) {
	if q.clock == maxStamp {
		q.restamp()
	}
	q.clock++
	front := q.links[0].older
	q.links[v] = link{older: front, stamp: q.clock}
	q.links[front].newer, q.links[0].older = v, v
}

// moveToFront leaves the cursor alone, so v must be assigned, or the caller
// must rewind.
func (q *moveToFront) moveToFront(v variable) {
	l := q.links[v]
	q.links[l.older].newer, q.links[l.newer].older = l.newer, l.older
	q.attach(v)
}

// offerAll moves the cursor to the frontmost of the literals' variables, if
// that is in front of it.
func (q *moveToFront) offerAll(lits []lit) {
	best := uint64(q.links[q.cursor].stamp)<<32 | uint64(q.cursor)
	for _, l := range lits {
		best = max(best, uint64(q.links[l.variable()].stamp)<<32|uint64(l.variable()))
	}
	q.cursor = variable(best)
}

func (q *moveToFront) rewind() { q.cursor = q.links[0].older }

func (q *moveToFront) restamp() {
	q.clock = 0
	for v := q.links[0].newer; v != 0; v = q.links[v].newer {
		q.clock++
		q.links[v].stamp = q.clock
	}
}

// Package adders guesses the arithmetic in a gate graph: full and half adders,
// fast adders read as ripple adders, compressors, the entries of a tableau, and
// the pairs of outputs that a miter compares.
//
// What follows from simulation is a Claim, which a Certifier has package facts
// prove before anything rests on it.
package adders

import (
	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
)

// Net is a gate graph with its adders.
type Net struct {
	*gates.Graph

	roles     []role
	baseCut   []uint8 // by node, 1 + the index of the cut that Base returns, or 0
	adders    []Adder
	addersOf  [][]int32 // by sum
	carriesOf [][]int32 // by carry
	exact     int       // the adders before this one were not met
	meetings
	fullAdders, sums int

	cells   map[z.Var]gates.Function // see Expand
	around  map[z.Var][]z.Var        // see Around
	readers [][]z.Var                // by node, made on demand
}

// New finds the adders that the gates of g spell out.
func New(g *gates.Graph) *Net {
	size, room := g.Len(), g.Len()+g.Len()/8
	n := &Net{
		Graph: g, roles: make([]role, size, room), baseCut: make([]uint8, size, room),
		addersOf: make([][]int32, size, room), carriesOf: make([][]int32, size, room), cells: map[z.Var]gates.Function{},
		around: map[z.Var][]z.Var{},
	}
	g.Grown = func() {
		n.roles, n.baseCut = append(n.roles, 0), append(n.baseCut, 0)
		n.addersOf, n.carriesOf = append(n.addersOf, nil), append(n.carriesOf, nil)
	}
	n.findAdders()
	return n
}

// FullAdders returns the number of full adders that the gates spell out.
func (n *Net) FullAdders() int { return n.fullAdders }

// SummedOperands returns the number of operands' bits that come out of adders.
func (n *Net) SummedOperands() (count int) {
	for _, v := range n.Order {
		if n.IsOperand(v) && n.Adders(v) > 0 && n.is(v, wire) {
			count++
		}
	}
	return count
}

// Sums returns the number of gates that are the parity of three others, or the
// sum of a half adder.
func (n *Net) Sums() int { return n.sums }

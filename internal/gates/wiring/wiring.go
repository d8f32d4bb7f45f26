// Package wiring answers questions about how the gates of a circuit connect:
// which gate makes a variable, which gates spell an exclusive or, and which
// output bit a gate reaches first. It is an index of the gates as they were
// written, and neither builds nor merges any.
package wiring

import (
	"math"
	"math/bits"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
)

// NoColumn is the column of a variable that reaches no output bit.
const NoColumn = math.MaxInt32

// Index holds the gate that makes each variable, or nil.
type Index []*circuit.Gate

// New indexes the gates of c.
func New(c *circuit.Circuit) Index {
	index := make(Index, c.MaxVar+1)
	for i := range c.Gates {
		index[c.Gates[i].Out.Var()] = &c.Gates[i]
	}
	return index
}

// Inputs returns the inputs of the gate that makes v, if there is one.
func (index Index) Inputs(v z.Var) []z.Lit {
	if index[v] == nil {
		return nil
	}
	return index[v].In
}

// Conjuncts returns the literals whose conjunction is m, if m is the output of
// an AND gate.
func (index Index) Conjuncts(m z.Lit) ([]z.Lit, bool) {
	if g := index[m.Var()]; g != nil && g.Kind == circuit.And && g.Out == m {
		return g.In, true
	}
	return nil, false
}

// Parity is an exclusive or of two or three literals.
type Parity struct {
	In  [3]z.Lit
	Len int // 0 if there is no such reading
}

// Operands returns the literals of p.
func (p *Parity) Operands() []z.Lit { return p.In[:p.Len] }

// Parity reads m as an exclusive or, made by one gate or by three AND gates.
func (index Index) Parity(m z.Lit) (p Parity) {
	g := index[m.Var()]
	if g == nil || len(g.In) < 2 || len(g.In) > len(p.In) {
		return p
	}
	negated := g.Out != m
	if g.Kind == circuit.Table {
		for row := range uint(1) << len(g.In) {
			if (g.Table>>row^g.Table)&1 != uint64(bits.OnesCount(row)&1) {
				return p
			}
		}
		p.Len = copy(p.In[:], g.In)
		negated = negated != (g.Table&1 == 1)
	} else {
		a, _ := index.Conjuncts(g.In[0].Not())
		b, _ := index.Conjuncts(g.In[1].Not())
		if len(g.In) != 2 || !Opposite(a, b) {
			return p
		}
		p.Len = copy(p.In[:], a)
	}
	if negated {
		p.In[0] = p.In[0].Not()
	}
	return p
}

// Opposite reports whether a and b are pairs of literals, each the negation of
// one in the other pair.
func Opposite(a, b []z.Lit) bool {
	return len(a) == 2 && len(b) == 2 &&
		(a[0] == b[0].Not() && a[1] == b[1].Not() || a[0] == b[1].Not() && a[1] == b[0].Not())
}

// Walk visits root and, depth first, the inputs of each variable for which
// enter returns true. enter must return true at most once for a variable.
func (index Index) Walk(root z.Var, enter func(z.Var) bool) {
	for stack := []z.Var{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if enter(v) {
			for _, m := range index.Inputs(v) {
				stack = append(stack, m.Var())
			}
		}
	}
}

// Columns labels each variable with the index of the first pair that it
// reaches, or with NoColumn.
func (index Index) Columns(pairs []circuit.Pair) []int32 {
	columns := make([]int32, len(index))
	for v := range columns {
		columns[v] = NoColumn
	}
	for k, pair := range pairs {
		label := func(v z.Var) bool {
			fresh := columns[v] == NoColumn
			if fresh {
				columns[v] = int32(k)
			}
			return fresh
		}
		index.Walk(pair.Left.Var(), label)
		index.Walk(pair.Right.Var(), label)
	}
	return columns
}

// Sides is a set of the two circuits of a miter.
type Sides uint8

// The sets of sides that are not empty.
const (
	Left Sides = 1 << iota
	Right
	Both = Left | Right
)

// Mark adds side to the sets of root and of all that it depends on.
func (index Index) Mark(sides []Sides, root z.Var, side Sides) {
	index.Walk(root, func(v z.Var) bool {
		fresh := sides[v]&side == 0
		sides[v] |= side
		return fresh
	})
}

// Sides labels each variable with the sides whose output bits depend on it.
func (index Index) Sides(pairs []circuit.Pair) []Sides {
	sides := make([]Sides, len(index))
	for _, pair := range pairs {
		index.Mark(sides, pair.Left.Var(), Left)
		index.Mark(sides, pair.Right.Var(), Right)
	}
	return sides
}

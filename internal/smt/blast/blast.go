// Package blast turns terms into clauses. A proof refutes these clauses, so
// this is the one step that no proof covers, and it is kept plain: each
// operation becomes a textbook circuit, constants are folded, and a gate is
// made once. Nothing is rewritten, and no variable is solved for.
//
// The circuits are those that the count strategy reads best: ripple-carry
// adders and array multipliers that drop no carry below the result's width.
package blast

import (
	"context"
	"fmt"
	"math/big"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/gates/tseitin"
	"github.com/mulsat/mulsat/internal/smt/term"
)

// A constant bit of a term is one of these, which are in no clause.
const (
	False = tseitin.False
	True  = tseitin.True
)

// MaxVariables bounds a formula. Each variable takes about 400 bytes here, and
// a full product of two 1,024-bit words takes 3 million variables.
const MaxVariables = 1 << 23

// ErrTooLarge is the error for a formula past MaxVariables.
var ErrTooLarge = fmt.Errorf("the formula needs more than %d variables, which is the limit", MaxVariables)

// Problem is a conjunction of terms, as clauses and as words.
type Problem struct {
	// Formula is satisfiable exactly when the assertions can all be 1.
	Formula *cnf.Formula
	// Circuit describes Formula. Its inputs are the bits of the Var terms.
	Circuit *circuit.Circuit
	// Graph holds the terms, with those that define the divisions.
	Graph      *term.Graph
	Assertions []*term.Term
	// Terms are those that have literals, operands first.
	Terms     []*term.Term
	Divisions []*Division

	clauses   int
	bits      map[*term.Term][]z.Lit
	adders    map[*term.Term][]Adder
	divisions map[operands]*Division
}

// Describes reports whether f is the problem's formula, with no clause added since.
func (p *Problem) Describes(f *cnf.Formula) bool { return f == p.Formula && f.Len() == p.clauses }

// Bits returns the literals of t, lowest first, or nil if t is not in Terms.
// Some may be False or True. The caller must not change them.
func (p *Problem) Bits(t *term.Term) []z.Lit { return p.bits[t] }

// Adders returns those of an Add, Sub or Mul. Their equations add up to its own.
func (p *Problem) Adders(t *term.Term) []Adder { return p.adders[t] }

// Valuation returns the values of terms when the variables have the values
// that model gives their bits. A variable that is not in Terms is 0.
func (p *Problem) Valuation(model cnf.Model) *term.Valuation {
	return term.NewValuation(func(v *term.Term) *big.Int {
		value := new(big.Int)
		for i, m := range p.bits[v] {
			if model.Value(m) {
				value.SetBit(value, i, 1)
			}
		}
		return value
	})
}

// Blast encodes that each assertion, a bit of g, is 1. The terms in also get
// literals too, and are not asserted. The error is ErrTooLarge or that of ctx.
func Blast(ctx context.Context, g *term.Graph, assertions []*term.Term, also ...*term.Term) (*Problem, error) {
	b := &blaster{gates: newGates(ctx), required: map[claim]bool{}}
	b.Problem = &Problem{
		Formula: b.builder.Formula, Circuit: b.builder.Circuit, Graph: g, Assertions: assertions,
		bits: map[*term.Term][]z.Lit{}, adders: map[*term.Term][]Adder{}, divisions: map[operands]*Division{},
	}
	for _, t := range assertions {
		b.assert(t)
	}
	for _, t := range also {
		b.blast(t)
	}
	if b.err != nil {
		return nil, b.err
	}
	b.Formula.Origin, b.clauses = b.Problem, b.Formula.Len()
	return b.Problem, nil
}

type blaster struct {
	*Problem
	*gates
	required map[claim]bool
	words    int // the number of variables that have bits
}

// blast returns the literals of t. After an error they are all False.
func (b *blaster) blast(t *term.Term) []z.Lit {
	term.Walk(t, func(t *term.Term) bool { return b.err != nil || b.bits[t] != nil }, func(t *term.Term) {
		if b.afford(0) {
			b.bits[t] = b.encode(t)
			b.Terms = append(b.Terms, t)
			if len(b.pending) > 0 {
				b.adders[t], b.pending = b.pending, nil
			}
		}
	})
	if b.err != nil {
		return make([]z.Lit, t.Width)
	}
	return b.bits[t]
}

// encode builds the circuit of t, whose operands have their literals.
func (b *blaster) encode(t *term.Term) []z.Lit {
	var args [3][]z.Lit
	for i, arg := range t.Args {
		args[i] = b.bits[arg]
	}
	x, y := args[0], args[1]
	b.note(cnf.Logic, 0, 0)
	switch t.Op {
	case term.Const:
		return each(t.Width, func(i int) z.Lit { return z.Lit(t.Value.Bit(i)) })
	case term.Var:
		b.words++
		return each(t.Width, func(i int) z.Lit { return b.note(cnf.Input, i, b.words-1).input() })
	case term.Not:
		return not(x)
	case term.And:
		return b.bitwise(t.Width, func(i int) z.Lit { return b.and(x[i], y[i]) })
	case term.Or:
		return b.bitwise(t.Width, func(i int) z.Lit { return b.or(x[i], y[i]) })
	case term.Xor:
		return b.bitwise(t.Width, func(i int) z.Lit { return b.xor(x[i], y[i]) })
	case term.Ite:
		return b.bitwise(t.Width, func(i int) z.Lit { return b.choose(x[0], y[i], args[2][i]) })
	case term.Eq:
		return []z.Lit{b.all(not(b.differences(x, y)))}
	case term.Ult, term.Slt:
		return []z.Lit{b.less(x, y, t.Op == term.Slt)}
	case term.Add, term.Sub:
		return b.add(x, y, t.Op == term.Sub)
	case term.Mul:
		return b.multiply(x, y)
	case term.UDiv, term.SDiv:
		return b.blast(b.divide(t).Quotient)[:t.Width]
	case term.URem, term.SRem:
		return b.blast(b.divide(t).Remainder)
	case term.Shl:
		return b.shift(x, y, -1, False)
	case term.LShr:
		return b.shift(x, y, 1, False)
	case term.AShr:
		return b.shift(x, y, 1, x[len(x)-1])
	case term.Concat:
		return append(y[:len(y):len(y)], x...)
	case term.Extract:
		return x[t.Low : t.Low+t.Width]
	}
	return number{x, t.Op == term.SignExtend}.extended(t.Width)
}

func each(width int, bit func(int) z.Lit) []z.Lit {
	bits := make([]z.Lit, width)
	for i := range bits {
		bits[i] = bit(i)
	}
	return bits
}

func not(x []z.Lit) []z.Lit { return each(len(x), func(i int) z.Lit { return x[i].Not() }) }

// bitwise is each, with the column noted on the gates.
func (g *gates) bitwise(width int, bit func(int) z.Lit) []z.Lit {
	return each(width, func(i int) z.Lit {
		g.note(cnf.Logic, i, 0)
		return bit(i)
	})
}

func (g *gates) differences(x, y []z.Lit) []z.Lit {
	return g.bitwise(len(x), func(i int) z.Lit { return g.xor(x[i], y[i]) })
}

// shift is a barrel shifter: bit i of the result is bit i + direction*distance
// of x, or fill if x has no such bit.
func (g *gates) shift(x, distance []z.Lit, direction int, fill z.Lit) []z.Lit {
	width, stage := len(x), 0
	for ; 1<<stage < width; stage++ {
		in := x
		x = g.bitwise(width, func(i int) z.Lit {
			moved := fill
			if from := i + direction<<stage; from >= 0 && from < width {
				moved = in[from]
			}
			return g.choose(distance[stage], moved, in[i])
		})
	}
	near := g.all(not(distance[stage:]))
	return g.bitwise(width, func(i int) z.Lit { return g.choose(near, x[i], fill) })
}

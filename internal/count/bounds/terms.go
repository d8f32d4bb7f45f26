package bounds

// This file gives the terms of a problem their values. A sum or a product is built
// again, wide enough to lose nothing. Its low bits are claimed to be the term's, and its
// high bits are a variable that counts how often the term has wrapped around.

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/truth"
	"github.com/mulsat/mulsat/internal/smt/blast"
	"github.com/mulsat/mulsat/internal/smt/term"
)

// piece is the bits of a term from one cut to the next.
type piece struct {
	index, length int
	parts         []part
}

// question is whether x is less than y.
type question struct {
	x, y   *term.Term
	signed bool
}

// theory is what the search knows of a problem.
type theory struct {
	*values
	origins
	pieces map[*term.Term][]piece
	// words are never negative, and neither is the slack of each comparison.
	words       []*value
	comparisons []comparison
	// given has the wires whose values a model of the formula gives a case.
	given []z.Var
}

func isArithmetic(t *term.Term) bool { return t.Op == term.Add || t.Op == term.Sub || t.Op == term.Mul }

// Suits reports whether a problem compares or divides, and multiplies, and is not too large.
func Suits(p *blast.Problem) bool {
	adders, multiplies, compares := 0, false, len(p.Divisions) > 0
	for _, t := range p.Terms {
		adders += len(p.Adders(t))
		multiplies = multiplies || t.Op == term.Mul && len(p.Adders(t)) > 0
		compares = compares || t.Op == term.Ult || t.Op == term.Slt
	}
	return multiplies && compares && adders <= tuning.MaxBoundAdders && len(p.Terms) <= tuning.MaxBoundTerms
}

func newTheory(g *gates.Graph, p *blast.Problem) *theory {
	widest := slices.MaxFunc(p.Terms, func(a, b *term.Term) int { return a.Width - b.Width }).Width
	th := &theory{values: newValues(g, tuning.RingPerBit*widest+tuning.MinRingBits), pieces: map[*term.Term][]piece{}}
	th.origins = origins{p, map[*term.Term][]origin{}, map[*term.Term][]int{}}
	questions := th.questions()
	for _, q := range questions {
		for _, t := range [2]*term.Term{q.x, q.y} {
			th.read(t, q.signed)
		}
	}
	for _, t := range slices.Backward(p.Terms) {
		if th.cuts[t] == nil {
			continue
		}
		more := th.likely(t)
		for _, arg := range t.Args {
			if len(more) > 0 && arg.Width == t.Width {
				th.read(arg, false)
			}
		}
		if isArithmetic(t) {
			th.readOperands(t, maxInlined)
		}
		questions = append(questions, more...)
	}
	for _, t := range p.Terms {
		if th.cuts[t] != nil {
			th.cut(t)
		}
	}
	for _, q := range questions {
		x, xParts := th.operand(q.x, q.signed)
		y, yParts := th.operand(q.y, q.signed)
		c := th.compare(x, y, xParts, yParts)
		th.comparisons, th.given = append(th.comparisons, c), append(th.given, c.less.Var())
	}
	return th
}

// maxInlined bounds the depth of the terms that are read as one sum.
const maxInlined = 4

// isInlined reports whether the operand of a sum is read as part of it. The two then wrap
// around as one.
func isInlined(t, arg *term.Term, depth int) bool {
	return depth > 0 && t.Op != term.Mul && isArithmetic(arg)
}

func (th *theory) readOperands(t *term.Term, depth int) {
	for _, arg := range t.Args {
		if isInlined(t, arg, depth) {
			th.readOperands(arg, depth-1)
		} else {
			th.read(arg, false)
		}
	}
}

// questions returns the comparisons of the assertions. An equation asks two.
func (th *theory) questions() (all []question) {
	roots, seen := slices.Clone(th.problem.Assertions), map[*term.Term]bool{}
	for _, d := range th.problem.Divisions {
		roots = append(roots, d.Definition...)
	}
	for _, root := range roots {
		term.Walk(root, func(t *term.Term) bool { return seen[t] }, func(t *term.Term) {
			seen[t] = true
			if t.Op != term.Eq && t.Op != term.Ult && t.Op != term.Slt || t.Args[0].Width == 1 || t.Args[0] == t.Args[1] {
				return
			}
			if all = append(all, question{t.Args[0], t.Args[1], t.Op == term.Slt}); t.Op == term.Eq {
				all = append(all, question{x: t.Args[1], y: t.Args[0]})
			}
		})
	}
	return all
}

// likely returns the comparisons of t with its operands that its gates may decide.
func (th *theory) likely(t *term.Term) (all []question) {
	for i, arg := range t.Args {
		if t.Width > 1 && (t.Op == term.Or || t.Op == term.Ite && i > 0) {
			all = append(all, question{x: t, y: arg})
		}
		if t.Width > 1 && (t.Op == term.And || t.Op == term.LShr && i == 0 || t.Op == term.Ite && i > 0) {
			all = append(all, question{x: arg, y: t})
		}
	}
	return all
}

func (th *theory) wires(t *term.Term) []z.Lit {
	bits := slices.Clone(th.problem.Bits(t))
	for i, m := range bits {
		bits[i] = th.graph.Rep(m)
	}
	return bits
}

// operand returns the bits of t and the parts that they add up to. A sign bit is
// negated, which keeps the order.
func (th *theory) operand(t *term.Term, signed bool) (bits []z.Lit, parts []part) {
	bits = th.wires(t)
	for _, r := range th.runs(t, signed) {
		if signed && r.place+1 == t.Width {
			r.negated, bits[r.place] = r.negated^1, bits[r.place].Not()
		}
		sign := number(1 - 2*int64(r.negated))
		if r.negated == 1 {
			parts = append(parts, part{k: new(big.Int).Lsh(ones(r.length), uint(r.place))})
		}
		for _, p := range th.pieces[r.Term] {
			if p.index >= r.index && p.index < r.index+r.length {
				parts = append(parts, scaled(p.parts, new(big.Int).Lsh(sign, uint(r.place+p.index-r.index)))...)
			}
		}
	}
	return bits, collected(parts)
}

// cut makes the pieces of t. The lowest piece of a sum or a product is what the others
// leave of it, and the others are variables.
func (th *theory) cut(t *term.Term) {
	bits := th.wires(t)
	cuts := slices.Compact(slices.Sorted(slices.Values(append(th.cuts[t], 0, t.Width))))
	whole, equations := th.rebuild(t, bits)
	rest := []part{{number(1), whole}}
	for i, index := range slices.Backward(cuts[:len(cuts)-1]) {
		own, p := bits[index:cuts[i+1]], piece{index: index, length: cuts[i+1] - index}
		if i > 0 || whole == nil {
			p.parts = th.variable(own)
			rest = append(rest, scaled(p.parts, algebra.Negated(algebra.Power(index)))...)
		} else {
			if wide := th.ring.Bits(whole.Word); len(wide) > t.Width {
				rest = append(rest, scaled(th.variable(wide[t.Width:]), algebra.Negated(algebra.Power(t.Width)))...)
			}
			x := th.derived(own, rest, equations)
			p.parts, th.words = []part{{number(1), x}}, append(th.words, x)
		}
		if th.pieces[t] = append(th.pieces[t], p); len(own) == 1 {
			th.given = append(th.given, own[0].Var())
		}
	}
	slices.Reverse(th.pieces[t])
}

// variable returns new variables for some bits. Those that repeat at the top are one.
func (th *theory) variable(bits []z.Lit) (parts []part) {
	for len(bits) > 0 {
		top, from := bits[len(bits)-1], len(bits)-1
		for from > 0 && bits[from-1] == top {
			from--
		}
		if top.Var() != 0 && from > 0 && from+1 == len(bits) {
			x := th.atom(bits)
			th.words = append(th.words, x)
			return append(parts, part{number(1), x})
		}
		parts, bits = append(parts, th.bit(top, new(big.Int).Lsh(ones(len(bits)-from), uint(from)))...), bits[:from]
	}
	return parts
}

// exact returns parts that are congruent to a sum or a product, and the adders by which
// they are. A product of too high a degree has no parts.
func (th *theory) exact(t *term.Term, depth int) (parts []part, adders []algebra.Equation) {
	var sides [2][]part
	adders = th.addersOf(t)
	for i, arg := range t.Args {
		if isInlined(t, arg, depth) {
			var inner []algebra.Equation
			if sides[i], inner = th.exact(arg, depth-1); i == 1 && t.Op == term.Sub {
				inner = algebra.Scaled(inner, number(-1))
			}
			adders = append(adders, inner...)
			continue
		}
		_, sides[i] = th.operand(arg, false)
		for j, x := range sides[i] {
			sides[i][j].k = algebra.Wrap(new(big.Int).Set(x.k), t.Width) // an extended sign weighs negatively
		}
	}
	switch {
	case t.Op == term.Add:
		return slices.Concat(sides[0], sides[1]), adders
	case t.Op == term.Sub:
		return slices.Concat(sides[0], scaled(sides[1], number(-1))), adders
	case polyOf(sides[0]).degree()+polyOf(sides[1]).degree() > maxDegree || len(sides[0])*len(sides[1]) > tuning.MaxBoundVariables:
		return nil, adders
	}
	for _, x := range sides[0] {
		for _, y := range sides[1] {
			parts = append(parts, part{new(big.Int).Mul(x.k, y.k), th.product(x.value, y.value)})
		}
	}
	return parts, adders
}

// rebuild returns a wide word for a sum or a product, and the equations that its low bits
// are those of t. It returns nil for any other term.
func (th *theory) rebuild(t *term.Term, bits []z.Lit) (*value, []algebra.Equation) {
	if !isArithmetic(t) {
		return nil, nil
	}
	var parts []part
	var clean []algebra.Equation
	offset := new(big.Int)
	exact, given := th.exact(t, maxInlined)
	for _, x := range collected(exact) {
		switch k := new(big.Int).Abs(x.k); {
		case x.value == nil:
			offset.Add(offset, x.k)
			continue
		case int(k.TrailingZeroBits()) >= t.Width:
			continue
		case x.k.Sign() < 0:
			offset.Add(offset, new(big.Int).Mul(x.k, ones(len(th.ring.Bits(x.Word)))))
			parts = append(parts, part{k, th.complementOf(x.value)})
		default:
			parts = append(parts, x)
		}
		clean = append(clean, algebra.Scaled(th.ring.Adders(x.Word), x.k)...)
	}
	whole, adders := th.sum(append(parts, part{k: offset.Mod(offset, algebra.Power(t.Width))}))
	wide := th.ring.Bits(whole.Word)
	equations, ok := th.settled(bits, wide, append(given, algebra.Scaled(append(clean, adders...), number(-1))...))
	if !ok {
		return nil, nil
	}
	return whole, th.ring.Equate(bits, wide, t.Width, equations)
}

func (th *theory) addersOf(t *term.Term) (equations []algebra.Equation) {
	for _, a := range th.problem.Adders(t) {
		in, weight := [3]z.Lit{th.graph.Rep(a.In[0]), th.graph.Rep(a.In[1]), th.graph.Rep(a.In[2])}, algebra.Power(int(a.Column))
		if a.Negative {
			weight.Neg(weight)
		}
		if a.Dropped {
			a.Carry = th.graph.Spell(truth.Carry(), in[:]...)
		}
		equations = append(equations, algebra.Adder(in, th.graph.Rep(a.Sum), th.graph.Rep(a.Carry), weight))
	}
	return equations
}

// settled completes equations to the difference of two numbers, and reports whether it
// could. The two may spell an entry in different ways.
func (th *theory) settled(x, y []z.Lit, equations []algebra.Equation) ([]algebra.Equation, bool) {
	rest := algebra.NewPolynomial(len(x))
	rest.AddBits(x, number(1))
	rest.AddBits(y, number(-1))
	rest.Subtract(equations...)
	for _, m := range rest.Monomials() {
		if gate := th.graph.Node(m[0].Var()); gate.Kind == gates.Small {
			if a, b, negated, ok := gate.AsAnd(); ok {
				equations = append(equations, th.ring.Entry(m[0]^boolLit(negated), a, b, rest.Weight(m[0]^boolLit(negated))))
				rest.Subtract(equations[len(equations)-1])
			}
		}
	}
	return equations, rest.Len() == 0
}

func boolLit(value bool) z.Lit {
	if value {
		return 1
	}
	return 0
}

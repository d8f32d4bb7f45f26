// Package bounds refutes comparisons of products, and so also overflow and division.
//
// An inequality is an identity with a slack. From a ≤ b take the word d = b - a: then
// b·c = a·c + d·c is an identity, and no word is negative. The core, with the products
// left free, proposes a value for each comparison. Each such case is refuted over the
// words, and gives the core a clause, as in an SMT solver. Nothing is proved until those
// clauses refute the formula.
package bounds

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/smt/blast"
	"github.com/mulsat/mulsat/internal/smt/term"
	"github.com/mulsat/mulsat/solver"
)

// Plan is the cases that refute a formula, over the gates outside its multipliers.
type Plan struct {
	*theory
	cases []*refutation
	wires []z.Var
}

// Cases returns how many there are.
func (p *Plan) Cases() int { return len(p.cases) }

// Find returns a plan for the problem that g was made from, or else perhaps values for
// its inputs that are worth a try.
func Find(ctx context.Context, g *gates.Graph, problem *blast.Problem) (*Plan, cnf.Model) {
	p := &Plan{theory: newTheory(g, problem)}
	if len(p.words) > tuning.MaxBoundVariables {
		return nil, nil
	}
	core, s := p.abstraction(), &search{theory: p.theory}
	defer core.Release()
	for range tuning.MaxBoundCases {
		switch core.Search(ctx, tuning.AbstractConflicts) {
		case solver.Unsatisfiable:
			return p, nil
		case solver.Unknown:
			return nil, nil
		case solver.Satisfiable:
		}
		in, model := situation{values: map[z.Var]bool{}, comparisons: p.comparisons}, core.Model()
		for _, v := range p.given {
			in.values[v] = v != 0 && model.Value(v.Pos())
		}
		s.work = tuning.BoundWork
		r := s.refute(in)
		if r == nil {
			return nil, s.guessed(model)
		}
		p.cases = append(p.cases, r)
		addClause(core, r.clause)
	}
	return nil, nil
}

func addClause(core *solver.Solver, clause []z.Lit) {
	if !slices.Contains(clause, lemma.True) {
		core.AddClause(slices.DeleteFunc(slices.Clone(clause), func(m z.Lit) bool { return m == lemma.False }), 0)
	}
}

// abstraction returns a core with the constraints, the comparisons and the gates below
// them, down to the multipliers.
func (p *Plan) abstraction() *solver.Solver {
	core, g := solver.New(solver.Options{}), p.graph
	g.StartVisit()
	g.FirstVisit(0)
	for _, t := range p.problem.Terms {
		for _, a := range p.problem.Adders(t) {
			if t.Op != term.Mul {
				break
			}
			for _, m := range [2]z.Lit{a.Sum, a.Carry} {
				if !slices.Contains(a.In[:], m) && !slices.Contains(a.In[:], m.Not()) {
					g.FirstVisit(g.Rep(m).Var())
				}
			}
		}
	}
	stack := slices.Clone(p.given)
	for _, i := range g.Circuit.Constraints {
		clause := slices.Clone(g.Formula.Clause(int(i)))
		for j, m := range clause {
			clause[j] = g.Rep(m)
			stack = append(stack, clause[j].Var())
		}
		addClause(core, clause)
	}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !g.FirstVisit(v) || g.IsFree(v) {
			continue
		}
		p.wires, stack = append(p.wires, v), g.Fanins(stack, v)
		for _, clause := range clausesOf(g, v) {
			addClause(core, clause)
		}
	}
	core.Freeze(slices.DeleteFunc(slices.Clone(p.given), func(v z.Var) bool { return v == 0 })...)
	return core
}

func clausesOf(g *gates.Graph, v z.Var) (clauses [][]z.Lit) {
	in, negated := g.InputLits(v)
	if g.Node(v).Kind == gates.Small {
		return lemma.Definition(v.Pos(), in, g.Node(v).Table)
	}
	for _, m := range in {
		clauses = append(clauses, []z.Lit{v.Neg() ^ negated, m})
	}
	return append(clauses, append(negations(in), v.Pos()^negated))
}

// guessed returns a model of the abstraction with the words of the last whole point.
func (s *search) guessed(model cnf.Model) cnf.Model {
	if s.guess == nil {
		return nil
	}
	model = append(slices.Clone(model), make(cnf.Model, max(s.graph.Len()-len(model), 0))...)
	for v, x := range s.variables[1:] {
		value, _ := s.guess.floor(s.fixed(variablePoly(v+1), s.where))
		for i, m := range s.ring.Bits(x.Word) {
			if m.Var() != 0 {
				model[m.Var()] = (value.Bit(i) == 1) == m.IsPos()
			}
		}
	}
	return model
}

// Prove refutes a base that has adopted the plan's graph, unless it returns an error.
func (p *Plan) Prove(ctx context.Context, base *facts.Base, prove algebra.Prover) error {
	c := &certifier{p.theory, base.NewWindow(), prove, map[multiple]*value{}}
	for _, r := range p.cases {
		fact, err := c.certify(ctx, r)
		if err != nil {
			return err
		}
		base.Require(fact)
	}
	if !base.Refuted() {
		base.SearchAmong(ctx, tuning.MaxBoundCases*tuning.AbstractConflicts, p.wires)
	}
	return nil
}

package solver

import (
	"math/rand/v2"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// eager shortens the intervals so that a formula of a few dozen conflicts meets
// every technique.
func eager(s *Solver, rng *rand.Rand) *Solver {
	t := &s.tune
	t.modeInterval, t.reduceInterval, t.rephaseInterval = 1+rng.Int64N(5), 1+rng.Int64N(9), 1+rng.Int64N(5)
	t.firstProbe, t.firstElimination = rng.Int64N(4), rng.Int64N(6)
	t.probeInterval, t.eliminateInterval = 1+rng.Int64N(4), 1+rng.Int64N(6)
	t.lubyUnit, t.leastEffort = 4, 1<<(8+rng.IntN(14))
	return s
}

func randomLit(rng *rand.Rand, vars int) z.Lit {
	return z.Var(1+rng.IntN(vars)).Pos() ^ z.Lit(rng.IntN(2))
}

// randomClause may repeat a variable, with either sign.
func randomClause(rng *rand.Rand, vars int) []z.Lit {
	size := 3
	switch n := rng.IntN(200); {
	case n == 0:
		size = 1
	case n < 16:
		size = 2
	case n < 40:
		size = 4 + rng.IntN(3)
	}
	lits := make([]z.Lit, size)
	for i := range lits {
		lits[i] = randomLit(rng, vars)
	}
	return lits
}

// addGate adds the clauses of out = AND, XOR, if-then-else, majority, three-way
// XOR or three-way AND of the inputs.
func addGate(f *cnf.Formula, kind int, out z.Lit, in [3]z.Lit) {
	a, b, c := in[0], in[1], in[2]
	if kind == 0 || kind == 5 {
		long := []z.Lit{out}
		for _, m := range in[:2+kind/5] {
			f.AddClause(out.Not(), m)
			long = append(long, m.Not())
		}
		f.AddClause(long...)
		return
	}
	for flip := range z.Lit(2) {
		o := out ^ flip
		switch kind {
		case 1:
			f.AddClause(o.Not(), a^flip, b)
			f.AddClause(o, a^flip, b.Not())
		case 2:
			f.AddClause(o, a.Not(), b.Not()^flip)
			f.AddClause(o, a, c.Not()^flip)
		case 3:
			f.AddClause(o.Not(), a^flip, b^flip)
			f.AddClause(o.Not(), a^flip, c^flip)
			f.AddClause(o.Not(), b^flip, c^flip)
		default:
			for row := range z.Lit(4) {
				f.AddClause(o.Not(), a^row&1, b^row>>1, c^flip^row&1^row>>1)
			}
		}
	}
}

// randomMiter compares two copies of a random circuit. The second may differ in
// a few gates, and a few random clauses may constrain both.
func randomMiter(rng *rand.Rand) *cnf.Formula {
	f := new(cnf.Formula)
	inputs, gates, faults := 4+rng.IntN(12), 10+rng.IntN(70), rng.IntN(3)
	twin := func(m z.Lit) z.Lit {
		if int(m.Var()) > inputs {
			m += z.Lit(2 * gates)
		}
		return m
	}
	for v := inputs + 1; v <= inputs+gates; v++ {
		kind, out := rng.IntN(6), z.Var(v).Pos()
		in := [3]z.Lit{randomLit(rng, v-1), randomLit(rng, v-1), randomLit(rng, v-1)}
		addGate(f, kind, out, in)
		if rng.IntN(gates) < faults {
			kind = rng.IntN(6)
		}
		addGate(f, kind, twin(out), [3]z.Lit{twin(in[0]), twin(in[1]), twin(in[2])})
	}
	var differs []z.Lit
	for i := range 1 + rng.IntN(6) {
		out, d := z.Var(inputs+gates-i).Pos(), (f.MaxVar() + 1).Pos()
		addGate(f, 1, d, [3]z.Lit{out, twin(out)})
		differs = append(differs, d)
	}
	f.AddClause(differs...)
	for range rng.IntN(3) * rng.IntN(gates) {
		f.AddClause(randomClause(rng, inputs+gates)...)
	}
	return f
}

// randomFormula is about as likely to be satisfiable as not.
func randomFormula(rng *rand.Rand) *cnf.Formula {
	if rng.IntN(2) == 0 {
		return randomMiter(rng)
	}
	f, vars := new(cnf.Formula), 3+rng.IntN(110)
	for range vars*4 + rng.IntN(vars) {
		f.AddClause(randomClause(rng, vars)...)
	}
	return f
}

// pigeons says that holes+1 pigeons sit in different holes.
func pigeons(holes int) *cnf.Formula {
	f := new(cnf.Formula)
	sits := func(pigeon, hole int) z.Lit { return z.Var(1 + pigeon*holes + hole).Pos() }
	for p := range holes + 1 {
		for h := range holes {
			f.Add(sits(p, h))
		}
		f.Add(z.LitNull)
		for q := range p {
			for h := range holes {
				f.AddClause(sits(p, h).Not(), sits(q, h).Not())
			}
		}
	}
	return f
}

package extract_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
)

func columnsOf(t *testing.T, f *cnf.Formula) *circuit.Circuit {
	t.Helper()
	c := extract.Gates(t.Context(), f)
	extract.Columns(t.Context(), f, c)
	return c
}

// reshuffled returns f without notes, its clauses shuffled and its variables
// negated at random. Their numbers stay, so the encoder's notes still apply.
func reshuffled(f *cnf.Formula, seed uint64) *cnf.Formula {
	random := rand.New(rand.NewPCG(seed, 0))
	flip := random.Perm(int(f.MaxVar()) + 1)
	g := &cnf.Formula{}
	for _, i := range random.Perm(f.Len()) {
		for _, m := range f.Clause(i) {
			g.Add(m ^ z.Lit(flip[m.Var()]&1))
		}
		g.Add(z.LitNull)
	}
	return g
}

// comparedBits returns the variables that say that each output bit differs.
func comparedBits(c *circuit.Circuit) (vars []z.Var) {
	for _, p := range c.Pairs {
		if p.Differ != z.LitNull {
			vars = append(vars, p.Differ.Var())
		}
	}
	return vars
}

func TestColumnsOrderTheBitsOfBareMiters(t *testing.T) {
	for _, text := range []string{"x*y == y*x", "x*(y+z) == x*y + x*z", "x*(x+1) == x^2 + x", "(x+y)*(x-y) == x^2 - y^2"} {
		for mul := encode.Array; mul <= encode.Dadda; mul++ {
			for _, opts := range []encode.Options{{Bits: 4}, {Bits: 9}, {Bits: 16}, {Bits: 7, Signed: true}, {Bits: 8, Truncate: true}} {
				opts.Left, opts.Right = mul, mul
				m := miter.Of(t, text, opts)
				want := comparedBits(m.Circuit)
				for _, f := range []*cnf.Formula{m.Formula, reshuffled(m.Formula, 1)} {
					if got := comparedBits(columnsOf(t, f)); !slices.Equal(got, want) {
						t.Errorf("%s, %+v, notes %t: bits %v, want %v", text, opts, f == m.Formula, got, want)
					}
				}
			}
		}
	}
}

func TestColumnsRecoverTheGridOfAnArray(t *testing.T) {
	m := miter.Of(t, "x*y == y*x", encode.Options{Bits: 8})
	c := columnsOf(t, reshuffled(m.Formula, 2))
	sides := map[[2]cnf.Side]bool{}
	for v, want := range m.Formula.Notes {
		got := c.Notes[v]
		if got.Role != want.Role || got.Column != want.Column {
			t.Errorf("variable %d is %+v, want %+v", v, got, want)
		}
		if want.Role == cnf.Sum && got.Row != want.Row {
			t.Errorf("sum %d is in row %d, want %d", v, got.Row, want.Row)
		}
		sides[[2]cnf.Side{got.Side, want.Side}] = true
	}
	if len(sides) != 3 {
		t.Errorf("sides do not correspond one to one: %v", sides)
	}
	for v := 1; v <= 16; v++ {
		if sameWord := c.Notes[v].Row == c.Notes[1].Row; sameWord != (v <= 8) {
			t.Errorf("input %d is in the wrong word", v)
		}
	}
}

func TestColumnsSeeThroughLyingNotes(t *testing.T) {
	lies := map[string]func(*cnf.Note){
		"reversed": func(n *cnf.Note) { n.Column = 11 - n.Column },
		"flat":     func(n *cnf.Note) { n.Column = 0 },
		"negative": func(n *cnf.Note) { n.Row = -1 },
		"huge":     func(n *cnf.Note) { n.Row = 1 << 30 },
	}
	for name, lie := range lies {
		m := miter.Of(t, "x*y == y*x", encode.Options{Bits: 6})
		want := comparedBits(m.Circuit)
		for v := range m.Formula.Notes {
			lie(&m.Formula.Notes[v])
		}
		c := columnsOf(t, m.Formula)
		if got := comparedBits(c); !slices.Equal(got, want) || slices.Equal(c.Notes, m.Formula.Notes) {
			t.Errorf("%s notes were believed: bits %v, want %v", name, got, want)
		}
	}
}

func TestColumnsOfThirdPartyMiters(t *testing.T) {
	for name, bits := range map[string]int{"lec_CvW_12": 12, "lec_DvC_16": 16} {
		t.Run(name, func(t *testing.T) {
			c := columnsOf(t, testkit.Instance(t, fmt.Sprintf("miters/%s.cnf.xz", name)))
			if len(c.Pairs) < 2*bits-2 || len(c.Pairs) > 2*bits {
				t.Errorf("%d output bits for operands of %d", len(c.Pairs), bits)
			}
		})
	}
}

func TestColumnsLeaveOtherFormulasAlone(t *testing.T) {
	f := &cnf.Formula{}
	f.AddClause(z.Var(1).Pos(), z.Var(2).Pos(), z.Var(3).Pos())
	f.AddClause(z.Var(1).Neg())
	if c := columnsOf(t, f); c.Pairs != nil || c.Notes != nil {
		t.Errorf("found %+v", c)
	}

	f = testkit.Scramble(miter.Of(t, "x*y == y*x", encode.Options{Bits: 4}).Formula, 1)
	c := extract.Gates(t.Context(), f)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if extract.Columns(ctx, f, c); c.Pairs != nil {
		t.Error("went on after cancellation")
	}
}

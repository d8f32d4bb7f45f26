package circuit

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/go-air/gini/logic/aiger"
	"github.com/go-air/gini/z"
)

const halfAdderAIGER = "aag 5 2 0 2 3\n2\n4\n10\n6\n6 2 4\n8 3 5\n10 7 9\ni0 x\ni1 y\no0 sum\no1 carry\nc\n12 apples\n"

// evalSlowly computes the outputs of c on 64 patterns, from the definitions.
func evalSlowly(c *Circuit, inputs []uint64) []uint64 {
	values := make([]uint64, 2*c.MaxVar+2)
	set := func(m z.Lit, x uint64) { values[m], values[m.Not()] = x, ^x }
	for i, v := range c.Inputs {
		set(v.Pos(), inputs[i])
	}
	for _, g := range c.Gates {
		x := ^uint64(0)
		for _, m := range g.In {
			x &= values[m]
		}
		if g.Kind == Table {
			x = 0
			for lane := range 64 {
				var row uint64
				for j, m := range g.In {
					row |= values[m] >> lane & 1 << j
				}
				x |= g.Table >> row & 1 << lane
			}
		}
		set(g.Out, x)
	}
	var outputs []uint64
	for _, m := range c.Outputs {
		outputs = append(outputs, values[m])
	}
	return outputs
}

// evalByGini does the same for a binary file, through gini's reader. That loses
// the sign of a gate which it simplifies to a negative literal, so it is an
// opinion only on circuits without such gates.
func evalByGini(t *testing.T, file []byte, inputs []uint64) []uint64 {
	t.Helper()
	a, err := aiger.ReadBinary(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	values := make([]uint64, a.Len())
	value := func(m z.Lit) uint64 { return values[m.Var()] ^ -uint64(m&1) }
	values[a.T.Var()] = ^-uint64(a.T & 1)
	for i, m := range a.Inputs {
		values[m.Var()] = inputs[i]
	}
	for v := 2; v < a.Len(); v++ {
		if x, y := a.Ins(z.Var(v).Pos()); x != z.LitNull {
			values[v] = value(x) & value(y)
		}
	}
	var outputs []uint64
	for _, m := range a.Outputs {
		outputs = append(outputs, value(m))
	}
	return outputs
}

func aigerBytes(t *testing.T, c *Circuit, binary bool) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := WriteAIGER(&file, c, binary); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func aigerCircuit(t *testing.T, file string) *Circuit {
	t.Helper()
	c, err := ReadAIGER(strings.NewReader(file))
	if err != nil {
		t.Fatalf("%.200q: %v", file, err)
	}
	return c
}

func aigerPatterns(rng *rand.Rand, n int) []uint64 {
	patterns := make([]uint64, n)
	for i := range patterns {
		patterns[i] = rng.Uint64()
	}
	return patterns
}

func TestAIGERRoundTripKeepsTheFunction(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		c := &Circuit{MaxVar: 6, Inputs: []z.Var{3, 1, 2, 6, 5, 4}}
		for range 20 {
			g := Gate{Kind: Kind(rng.IntN(2))}
			for range rng.IntN(MaxTableInputs + 1) {
				g.In = append(g.In, z.Lit(2+rng.IntN(2*int(c.MaxVar))))
			}
			if g.Kind == Table {
				g.Table = rng.Uint64() >> (64 - 1<<len(g.In))
			}
			c.MaxVar++
			g.Out = c.MaxVar.Pos() ^ z.Lit(rng.IntN(2))
			c.Gates, c.Outputs = append(c.Gates, g), append(c.Outputs, g.Out.Not())
		}
		inputs := aigerPatterns(rng, 6)
		want := evalSlowly(c, inputs)
		for _, binary := range []bool{false, true} {
			file := aigerBytes(t, c, binary)
			if !slices.Equal(evalSlowly(aigerCircuit(t, string(file)), inputs), want) {
				t.Fatalf("%q differs from %v", file, c)
			}
		}
	}
}

func TestAIGERUsualShapes(t *testing.T) {
	for name, tc := range map[string]struct {
		table uint64
		ands  int
	}{
		"xor": {0x66, 3}, "xor3": {0x96, 6}, "xnor3": {0x69, 6}, "majority": {0xe8, 4}, "borrow": {0xd4, 4},
		"mux on the last": {0xca, 3}, "mux on the first": {0xe4, 3}, "and-or": {0xf8, 2}, "wire": {0xaa, 0},
	} {
		c := &Circuit{
			MaxVar: 4, Inputs: []z.Var{1, 2, 3}, Outputs: []z.Lit{8},
			Gates: []Gate{{Out: 8, Kind: Table, In: []z.Lit{2, 4, 6}, Table: tc.table}},
		}
		back := aigerCircuit(t, string(aigerBytes(t, c, false)))
		if got := evalSlowly(back, []uint64{0xaa, 0xcc, 0xf0})[0] & 0xff; got != tc.table || len(back.Gates) != tc.ands {
			t.Errorf("%s: table %#x in %d ANDs, want %#x in %d", name, got, len(back.Gates), tc.table, tc.ands)
		}
	}
}

func TestAIGERSharedCircuitsAgreeWithGini(t *testing.T) {
	paths, _ := filepath.Glob("../../shared/instances/circuits/*/16bit*.aig")
	if len(paths) == 0 {
		t.Skip("no shared circuits")
	}
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		c := aigerCircuit(t, string(file))
		inputs := aigerPatterns(rand.New(rand.NewPCG(2, 2)), len(c.Inputs))
		want := evalSlowly(c, inputs)
		if !slices.Equal(evalByGini(t, file, inputs), want) || !slices.Equal(evalByGini(t, aigerBytes(t, c, true), inputs), want) {
			t.Errorf("gini reads %s, or our copy of it, differently", path)
		}
	}
}

func TestAIGERVariants(t *testing.T) {
	for name, file := range map[string]string{
		"clean":        halfAdderAIGER,
		"CRLF":         strings.ReplaceAll(halfAdderAIGER, "\n", "\r\n"),
		"CR":           strings.ReplaceAll(halfAdderAIGER, "\n", "\r"),
		"blanks":       "\n" + strings.NewReplacer("\n", " \n\n", " ", " \t").Replace(halfAdderAIGER),
		"BOM":          "\xef\xbb\xbf" + halfAdderAIGER,
		"UTF-16":       "\xff\xfe" + strings.Join(strings.Split(halfAdderAIGER, ""), "\x00") + "\x00",
		"comments":     "c caf\xe9\naag 5 2 0 2 3\n2\n4\nc outputs\n10\n6\n6 2 4\n8 3 5\n10 7 9\nc end\n",
		"no last line": "aag 5 2 0 2 3 0 0\n2\n4\n10\n6\n6 2 4\n8 3 5\n10 7 9",
		"unordered":    "aag 50000000 2 0 2 3\n100000000\n4\n10\n6\n10 7 9\n8 100000001 5\n6 100000000 4\n",
		"binary":       "aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02i0 x\nc\x00\xff\n\x01",
	} {
		c := aigerCircuit(t, file)
		if got := evalSlowly(c, []uint64{0b1010, 0b1100}); !slices.Equal(got, []uint64{0b0110, 0b1000}) || c.MaxVar != 5 {
			t.Errorf("%s: outputs %b over %d variables", name, got, c.MaxVar)
		}
	}
}

func TestAIGERConstants(t *testing.T) {
	c := aigerCircuit(t, "aag 2 1 0 3 1\n2\n0\n1\n4\n4 1 3\n")
	if got := evalSlowly(c, []uint64{5}); !slices.Equal(got, []uint64{0, ^uint64(0), ^uint64(5)}) {
		t.Errorf("outputs %x", got)
	}
}

func TestAIGERDeepCircuitListedBackwards(t *testing.T) {
	const depth = 200000
	var file strings.Builder
	fmt.Fprintf(&file, "aag %d 1 0 1 %d\n2\n%d\n", depth+1, depth, 2*depth+2)
	for v := depth + 1; v > 1; v-- {
		fmt.Fprintln(&file, 2*v, 2*v-1, 2*v-1)
	}
	if got := evalSlowly(aigerCircuit(t, file.String()), []uint64{5}); got[0] != 5 {
		t.Errorf("an even number of inverters gave %x", got)
	}
}

func TestAIGERErrors(t *testing.T) {
	for file, want := range map[string]string{
		"":                                     "line 1: expected an AIGER header",
		"p cnf 1 1\n1 0\n":                     `found "p"`,
		"aag 1 1 0\n":                          "line 1: in the header",
		"aag 1 0 1 0 0\n2 3\n":                 "line 1: the circuit has latches",
		"aag 1 1 0 0 0 1\n2\n2\n":              "properties",
		"aag 1 -1 0 0 0\n":                     "negative",
		"aag 2000000000 1 0 0 0\n2\n":          "the limit is",
		"aig 50000000 50000000 0 0 0\n":        "the limit is",
		"aig 100000000 0 0 0 100000000\n":      "cut short",
		"aag 1 1 0 0 1\n2\n":                   "do not fit",
		"aag 3 2 0 1 1\n2\n4\n6\n":             "line 5: the file was cut short",
		"aag 3 2 0 1 1\n2\n4\n6\n6 2":          "line 5: AND gate 1 of 1",
		"aag 3 2 0 2 1\n2\n4\n6\n6 2 4\n":      "line 5: output 2 of 2",
		"aag 3 2 0 1 0\n2\n4\n2\n6 2 4\n":      "line 5: expected a name or a comment",
		"aag 3 2 0 1 1\n2\n4\n6\n6 2 8\n":      "line 5: AND gate 1 of 1: the literal 8 is outside",
		"aag 4 2 0 1 1\n2\n4\n6\n6 2 8\n":      "line 5: the literal 8 is neither",
		"aag 3 2 0 1 0\n2\n4\n6\n":             "line 4: the literal 6 is neither",
		"aag 3 2 0 1 1\n2\n4\n4\n4 2 2\n":      "line 5: the literal 4 is already defined on line 3",
		"aag 1 1 0 0 0\n3\n":                   "line 2: the literal 3 is constant or negated",
		"aag 3 1 0 1 2\n2\n6\n4 6 2\n6 5 2\n":  "cycle",
		"aig 3 2 0 1 1\n6\n\x02":               "byte 17: AND gate 1 of 1: the file was cut short",
		"aig 3 2 0 1 1\n6\n\x07\x00":           "out of range",
		"aig 3 2 0 1 1\n6\n\x00\x00":           "out of range",
		"aig 3 2 0 1 1\r\n6\r\n\x02\x02":       "CR line ends",
		"aag 1 1 0 1 0\n2\n4294967298\n":       "outside",
		"aag 1 1 0 1 0\n2\n2\ngarbage here\n ": `found "garbage"`,
	} {
		if _, err := ReadAIGER(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
	broken := errors.New("broken")
	if _, err := ReadAIGER(io.MultiReader(strings.NewReader(halfAdderAIGER), iotest.ErrReader(broken))); !errors.Is(err, broken) {
		t.Errorf("a read error in the comment gave %v", err)
	}
	if err := WriteAIGER(io.Discard, &Circuit{MaxVar: 1, Outputs: []z.Lit{2}}, true); err == nil {
		t.Error("wrote an undefined output")
	}
}

func FuzzAIGER(f *testing.F) {
	f.Add(halfAdderAIGER)
	f.Add("aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02i0 x\nc\n")
	f.Add("aag 9 1 0 3 2 0\r\n2\r\n0\r\n1\r\n4\r\n4 1 19\r\n18 2 3")
	f.Fuzz(func(t *testing.T, file string) {
		c, err := ReadAIGER(strings.NewReader(file))
		if err != nil || len(c.Inputs) > 1000 {
			return
		}
		inputs := aigerPatterns(rand.New(rand.NewPCG(3, 3)), len(c.Inputs))
		want := evalSlowly(c, inputs)
		ascii, binary := aigerCircuit(t, string(aigerBytes(t, c, false))), aigerCircuit(t, string(aigerBytes(t, c, true)))
		if !reflect.DeepEqual(ascii, binary) || !slices.Equal(evalSlowly(binary, inputs), want) {
			t.Fatal("writing and reading changed the circuit")
		}
	})
}

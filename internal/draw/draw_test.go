package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/extract"
	"github.com/mulsat/mulsat/internal/testkit"
)

func miter(t *testing.T, identity string, opts encode.Options, scrambled bool) (*cnf.Formula, *circuit.Circuit) {
	t.Helper()
	m, err := encode.Identity(identity, opts)
	if err != nil {
		t.Fatal(err)
	}
	f := m.Formula
	if scrambled {
		f = testkit.Scramble(f, 1)
	}
	c := extract.Gates(t.Context(), f)
	extract.Columns(t.Context(), f, c)
	return f, c
}

func TestArrayHasItsAddersAndItsCut(t *testing.T) {
	const n, bit = 8, 7
	f, c := miter(t, "x*y == y*x", encode.Options{Bits: n}, false)
	p, strip := layOut(c), firstStrip(t.Context(), f, c, bit)
	p.mark(c, strip)
	var adders, products, marks int
	phases := map[phase]int{}
	for at, s := range p.squares {
		if s.tableau {
			products++
		}
		if marks += len(s.cut); !s.adder {
			continue
		}
		adders++
		phases[s.phase]++
		if inStrip := at.column <= bit && at.column > bit-strip.Width; inStrip != (s.phase != outside) {
			t.Errorf("the adder at %+v is %v in a strip of width %d", at, s.phase, strip.Width)
		}
	}
	if adders != 2*n*(n-1) || products != 2*n*n {
		t.Errorf("%d adders and %d partial products", adders, products)
	}
	if marks == 0 || marks != p.cutSize || p.cutSize > strip.WidestCut() || phases[read] == 0 || phases[unread] == 0 {
		t.Errorf("%d marks for a cut of %d wires, at most %d; phases %v", marks, p.cutSize, strip.WidestCut(), phases)
	}
}

func TestEveryBitIsWellFormedAndRepeatable(t *testing.T) {
	for _, identity := range []string{"x*y == y*x", "x*(x+1) == x^2 + x", "x*y == x*y + 1"} {
		for left := encode.Array; left <= encode.Dadda; left++ {
			f, c := miter(t, identity, encode.Options{Bits: 4, Left: left}, left%2 == 1)
			for bit := range c.Pairs {
				var first, second bytes.Buffer
				for _, out := range []*bytes.Buffer{&first, &second} {
					if err := Miter(t.Context(), out, f, c, bit); err != nil {
						t.Fatal(err)
					}
				}
				svg := first.String()
				if svg != second.String() || !strings.Contains(svg, fmt.Sprintf("Output bit %d:", bit)) || strings.Contains(svg, "%!") {
					t.Fatalf("%s, %v, bit %d: the picture varies or is misprinted", identity, left, bit)
				}
				for decoder := xml.NewDecoder(&first); ; {
					if _, err := decoder.Token(); errors.Is(err, io.EOF) {
						break
					} else if err != nil {
						t.Fatal(err)
					}
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	f, c := miter(t, "x*y == y*x", encode.Options{Bits: 4}, false)
	if err := Miter(t.Context(), io.Discard, f, c, 8); err == nil || !strings.Contains(err.Error(), "0 to 7") {
		t.Errorf("bit 8 of 8: %v", err)
	}
	if err := Miter(t.Context(), io.Discard, new(cnf.Formula), new(circuit.Circuit), MiddleBit); err == nil {
		t.Error("the empty formula was drawn")
	}
}

package encode

// A layout is chosen by how many output bits agree with multiplication on random
// inputs, so that a faulty multiplier still gets the layout it was meant to
// have. The choice only decides what is asked; it proves nothing.

import (
	"fmt"
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/circuit"
)

const (
	// plausible is an agreement well above the half that chance gives.
	plausible = 0.65
	// Up to smallInputs, layouts differ in few bits and take more patterns to rank.
	smallInputs = 32
	// Above manyInputs, operands of unequal width are found only by probing.
	manyInputs = 256
)

// layout reads a circuit's inputs and outputs as numbers.
type layout struct {
	operands  [][]int // positions among the inputs, low bit first
	reversed  bool    // the first output is the highest bit
	signed    bool
	agreement float64 // the share of sampled output bits that match the product
}

// sample is 64 patterns and the circuit's response, one to each bit of a word.
type sample struct{ inputs, outputs []uint64 }

func findLayout(c *circuit.Circuit, signed bool) layout {
	n := len(c.Inputs)
	samples := make([]sample, 1)
	if n <= smallInputs {
		samples = make([]sample, 8)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for k := range samples {
		inputs := make([]uint64, n)
		for i := range inputs {
			inputs[i] = random.Uint64()
		}
		samples[k] = sample{inputs, respond(c, inputs)}
	}
	best := layout{agreement: -1}
	for l := range candidates(c) {
		l.signed = signed
		if l.score(samples); l.agreement > best.agreement {
			best = l
		}
		if best.agreement == 1 {
			break
		}
	}
	return best
}

// candidates yields layouts, the most usual first.
func candidates(c *circuit.Circuit) iter.Seq[layout] {
	n := len(c.Inputs)
	split := func(a int, yield func(layout) bool) bool {
		both := min(a, n-a)
		x, y := sequence(0, both, 2), sequence(1, both, 2)
		x, y = append(x, sequence(2*both, a-both, 1)...), append(y, sequence(2*both, n-a-both, 1)...)
		for _, flips := range []int{0, 7, 3, 4, 1, 2, 5, 6} {
			for _, xy := range [][2][]int{{sequence(0, a, 1), sequence(a, n-a, 1)}, {x, y}} {
				operands := [][]int{reversedIf(flips&1 != 0, xy[0]), reversedIf(flips&2 != 0, xy[1])}
				if !yield(layout{operands: operands, reversed: flips&4 != 0}) {
					return false
				}
			}
		}
		return true
	}
	return func(yield func(layout) bool) {
		if !split(n/2, yield) {
			return
		}
		for _, reversed := range []bool{false, true} {
			if l, ok := probe(c, reversed); ok && !yield(l) {
				return
			}
		}
		for a := 1; a < n && n <= manyInputs; a++ {
			if a != n/2 && !split(a, yield) {
				return
			}
		}
	}
}

// probe finds a correct multiplier's operands in any order. With all other
// inputs set, only clearing x_0 or y_0 clears the lowest output. With y_0 and
// x_i alone set, the lowest output that is set is bit i.
func probe(c *circuit.Circuit, reversed bool) (layout, bool) {
	// each reports, for every input i, the lowest output that is set when the
	// inputs are base with i flipped.
	each := func(base func(int) bool) []int {
		lowest := slices.Repeat([]int{-1}, len(c.Inputs))
		for first := 0; first < len(lowest); first += 64 {
			inputs := make([]uint64, len(lowest))
			for i := range inputs {
				if base(i) {
					inputs[i] = ^uint64(0)
				}
				if i >= first {
					inputs[i] ^= 1 << (i - first)
				}
			}
			for k, set := range slices.Backward(reversedIf(reversed, respond(c, inputs))) {
				for ; set != 0 && first+bits.TrailingZeros64(set) < len(lowest); set &= set - 1 {
					lowest[first+bits.TrailingZeros64(set)] = k
				}
			}
		}
		return lowest
	}
	var units []int
	for i, k := range each(func(int) bool { return true }) {
		if k != 0 {
			units = append(units, i)
		}
	}
	if len(units) != 2 {
		return layout{}, false
	}
	l := layout{reversed: reversed}
	for _, other := range slices.Backward(units) {
		weights := each(func(i int) bool { return i == other })
		var operand []int
		for i := slices.Index(weights, 0); i >= 0; i = slices.Index(weights, len(operand)) {
			operand = append(operand, i)
		}
		if operand == nil {
			return layout{}, false
		}
		l.operands = append(l.operands, operand)
	}
	used := slices.Concat(l.operands...)
	slices.Sort(used)
	return l, slices.Equal(used, sequence(0, len(c.Inputs), 1))
}

func (l *layout) score(samples []sample) {
	same, all := 0, 0
	for _, s := range samples {
		outputs := reversedIf(l.reversed, s.outputs)
		for lane := range 64 {
			x, y := l.operands[0], l.operands[1]
			product := integer(len(x), l.signed, func(i int) bool { return s.inputs[x[i]]>>lane&1 == 1 })
			product.Mul(product, integer(len(y), l.signed, func(i int) bool { return s.inputs[y[i]]>>lane&1 == 1 }))
			for k, out := range outputs {
				same += int(^(product.Bit(k) ^ uint(out>>lane)) & 1)
			}
			all += len(outputs)
		}
	}
	l.agreement = float64(same) / float64(all)
}

// respond returns the outputs of c for 64 patterns of its inputs.
func respond(c *circuit.Circuit, inputs []uint64) []uint64 {
	values := make([]uint64, c.MaxVar+1)
	value := func(m z.Lit) uint64 { return values[m.Var()] ^ -uint64(m&1) }
	for i, v := range c.Inputs {
		values[v] = inputs[i]
	}
	for _, g := range c.Gates {
		rows, out := g.Table, uint64(0)
		if g.Kind == circuit.And {
			rows, out = 0, ^uint64(0)
			for _, m := range g.In {
				out &= value(m)
			}
		}
		for ; rows != 0; rows &= rows - 1 {
			row, term := bits.TrailingZeros64(rows), ^uint64(0)
			for j, m := range g.In {
				term &= value(m ^ z.Lit(^row>>j&1))
			}
			out |= term
		}
		values[g.Out.Var()] = out ^ -uint64(g.Out&1)
	}
	outputs := make([]uint64, len(c.Outputs))
	for k, m := range c.Outputs {
		outputs[k] = value(m)
	}
	return outputs
}

func (l layout) names() []string {
	if len(l.operands) == 1 {
		return []string{"inputs"}
	}
	return []string{"x", "y"}
}

// describe lists the positions of each number's bits, lowest first.
func (l layout) describe(outputs int) string {
	if len(l.operands) == 1 {
		return "the inputs and the outputs each form one number, lowest bit first"
	}
	x, y := l.operands[0], l.operands[1]
	text := fmt.Sprintf("x is inputs %s; y is inputs %s; the product is outputs %s",
		positions(x), positions(y), positions(reversedIf(l.reversed, sequence(0, outputs, 1))))
	if outputs < len(x)+len(y) {
		text += fmt.Sprintf(", modulo 2^%d", outputs)
	}
	if l.agreement <= plausible {
		text += " (a guess: no layout makes the circuit resemble a multiplier)"
	}
	return text
}

func positions(p []int) string {
	if n := len(p); n > 3 && slices.Equal(p, sequence(p[0], n, p[1]-p[0])) {
		return fmt.Sprintf("%d,%d..%d", p[0], p[1], p[n-1])
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(p), "[]"), " ", ",")
}

func sequence(first, n, step int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = first + i*step
	}
	return s
}

func reversedIf[T any](reverse bool, s []T) []T {
	if reverse {
		s = slices.Clone(s)
		slices.Reverse(s)
	}
	return s
}

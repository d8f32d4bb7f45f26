package count_test

// These claims compare or divide products.

import (
	"fmt"
	"testing"

	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/solver"
)

type claim struct {
	text string
	opts encode.Options
}

func TestRulesOfOrder(t *testing.T) {
	plain, signed := encode.Options{Bits: 14}, encode.Options{Bits: 14, Signed: true}
	for _, c := range []claim{
		{"x <= y => x*k <= y*k", plain},
		{"(x|y)*z >= y*z", plain},
		{"(x&y)*z <= x*z", plain},
		{"x*x + y*y >= 2*x*y", plain},
		{"4*x*x + 9*y*y >= 12*x*y", plain},
		{"y != 0 => (x*y)/y == x", plain},
		{"a <= b && c <= d => a*d + b*c <= a*c + b*d", plain},
		{"x < y && k < 0 => x*k > y*k", signed},
		{"x*x + y*y >= 2*x*y", signed},
		{"x <= y && y < 128 && k < 128 => x*k <= y*k", encode.Options{Bits: 14, Truncate: true}},
	} {
		t.Run(c.text, func(t *testing.T) {
			t.Parallel()
			refute(t, miter.Of(t, c.text, c.opts).Formula)
		})
	}
}

// reciprocal returns the claim that a compiler's multiply and shift divide 24-bit words.
func reciprocal(divisor, off int64, signed bool, op string) claim {
	const bits = 24
	shift := bits
	for ; 1<<(shift-bits) < divisor; shift++ {
	}
	quotient := fmt.Sprintf("((x*%d) >> %d)", 1<<shift/divisor+1+off, shift)
	if signed {
		quotient = fmt.Sprintf("(%s - (x >> %d))", quotient, bits-1)
	}
	if op == "%" {
		quotient = fmt.Sprintf("x - %s*%d", quotient, divisor)
	}
	return claim{fmt.Sprintf("x %s %d == %s", op, divisor, quotient), encode.Options{Bits: bits, Signed: signed}}
}

func TestDivisionByAConstant(t *testing.T) {
	for _, c := range []struct {
		divisor int64
		signed  bool
		op      string
	}{{7, false, "/"}, {19, false, "%"}, {7, true, "/"}, {100, true, "%"}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			right, wrong := reciprocal(c.divisor, 0, c.signed, c.op), reciprocal(c.divisor, -1, c.signed, c.op)
			refute(t, miter.Of(t, right.text, right.opts).Formula)
			f := miter.Of(t, wrong.text, wrong.opts).Formula
			if out := run(t, f, nil, 1); out.Result != solver.Satisfiable || f.Falsified(out.Model) >= 0 {
				t.Errorf("%s: %v", wrong.text, out.Result)
			}
		})
	}
}

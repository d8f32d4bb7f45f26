package mulsat_test

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/testkit"
	"github.com/mulsat/mulsat/internal/testkit/miter"
	"github.com/mulsat/mulsat/proof"
)

// dratChecker checks forward. Like drat-trim, it keeps what unit propagation has fixed,
// whatever is deleted.
type dratChecker struct {
	holders map[int][]*[]int // a deleted clause is nil
	isTrue  map[int]bool
	trail   []int
}

// conflicts makes some literals false, propagates, and leaves the values on the trail.
func (d *dratChecker) conflicts(lits []int) bool {
	from := len(d.trail)
	assign := func(m int) {
		if !d.isTrue[m] {
			d.isTrue[m], d.trail = true, append(d.trail, m)
		}
	}
	for _, m := range lits {
		if d.isTrue[m] {
			return true
		}
		assign(-m)
	}
	for i := from; i < len(d.trail); i++ {
		for _, c := range d.holders[-d.trail[i]] {
			if open := d.open(*c); len(open) == 1 {
				assign(open[0])
			} else if len(open) == 0 && *c != nil {
				return true
			}
		}
	}
	return false
}

func (d *dratChecker) open(c []int) []int {
	return slices.DeleteFunc(slices.Clone(c), func(m int) bool { return d.isTrue[-m] })
}

func (d *dratChecker) implies(lits []int) bool {
	from := len(d.trail)
	defer func() {
		for _, m := range d.trail[from:] {
			delete(d.isTrue, m)
		}
		d.trail = d.trail[:from]
	}()
	return d.conflicts(lits)
}

// admits reports whether a clause is implied, or a RAT on a first literal that is not fixed.
func (d *dratChecker) admits(lits []int) bool {
	if d.implies(lits) {
		return true
	}
	return len(lits) > 0 && !d.isTrue[-lits[0]] && !slices.ContainsFunc(d.holders[-lits[0]], func(c *[]int) bool {
		rest := slices.DeleteFunc(slices.Clone(*c), func(m int) bool { return m == -lits[0] })
		return *c != nil && !d.implies(slices.Concat(lits, rest))
	})
}

// add reports whether the clauses are now refuted.
func (d *dratChecker) add(lits []int) bool {
	c := slices.Compact(slices.Sorted(slices.Values(lits)))
	for _, m := range c {
		d.holders[m] = append(d.holders[m], &c)
	}
	open := d.open(c)
	return len(open) == 0 || len(open) == 1 && !d.isTrue[open[0]] && d.conflicts([]int{-open[0]})
}

// checkDRAT returns the highest variable of a valid proof.
func checkDRAT(f *cnf.Formula, lines []string) (maxVar int, err error) {
	d := &dratChecker{holders: map[int][]*[]int{}, isTrue: map[int]bool{}}
	for i := range f.Len() {
		var lits []int
		for _, m := range f.Clause(i) {
			lits = append(lits, m.Dimacs())
		}
		d.add(lits)
	}
	for _, line := range lines {
		var lits []int
		for word := range strings.FieldsSeq(line) {
			if m, _ := strconv.Atoi(word); m != 0 {
				lits, maxVar = append(lits, m), max(maxVar, m, -m)
			}
		}
		if strings.HasPrefix(line, "d") {
			slices.Sort(lits)
			at := slices.IndexFunc(d.holders[lits[0]], func(c *[]int) bool { return slices.Equal(*c, lits) })
			if at < 0 {
				return 0, fmt.Errorf("%q deletes no clause", line)
			}
			*d.holders[lits[0]][at] = nil
		} else if !d.admits(lits) {
			return 0, fmt.Errorf("%q does not follow", line)
		} else if d.add(lits) {
			return maxVar, nil
		}
	}
	return 0, fmt.Errorf("%d lines refute nothing", len(lines))
}

func TestPrunedDRAT(t *testing.T) {
	t.Parallel()
	for identity, opts := range map[string]encode.Options{
		"x*y == y*x":           {Bits: 9},
		"x*y == x*y":           {Bits: 8, Left: encode.Array, Right: encode.Wallace},
		"x*(y+z) == x*y + x*z": {Bits: 6, Truncate: true},
	} {
		t.Run(identity, func(t *testing.T) {
			t.Parallel()
			f := testkit.Scramble(miter.Of(t, identity, opts).Formula, 1)
			var written bytes.Buffer
			result, err := mulsat.Solve(t.Context(), f, mulsat.Options{Proof: &written, ProofFormat: proof.DRAT})
			if err != nil {
				t.Fatal(err)
			}
			lines := slices.Collect(strings.Lines(written.String()))
			maxVar, err := checkDRAT(f, lines)
			if err != nil {
				t.Fatal(err)
			}
			steps := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line[0] == 'd' })
			if int64(len(steps)) != result.Stats.ProofSteps {
				t.Errorf("%d steps are written, and %d reported", len(steps), result.Stats.ProofSteps)
			}
			if deleted := len(lines) - len(steps); deleted < len(steps) {
				t.Errorf("%d deletions for %d steps: the input clauses stay live", deleted, len(steps))
			}
			if fresh := maxVar - int(f.MaxVar()); fresh < 1 || fresh > len(steps)/40 {
				t.Errorf("%d extension variables for %d steps", fresh, len(steps))
			}
			if _, err := checkDRAT(f, lines[len(lines)/2:]); err == nil {
				t.Error("half of the proof is accepted")
			}
		})
	}
}

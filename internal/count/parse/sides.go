package parse

// This file orders the compared bits into two words, by the carries between them.

import (
	"cmp"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/lemma"
)

// tops returns the pairs that are likeliest to be the top bits, each with a wire first
// that is compared only once. A sign bit that one side repeats has no place of its own.
func (r *reader) tops(pairs []adders.Pair, partners map[z.Var][]z.Lit) (tops []adders.Pair) {
	var zeros int32 // the depth of the highest bit that is compared with zero
	for _, m := range partners[0] {
		zeros = max(zeros, r.net.Depth(m.Var()))
	}
	for _, pair := range pairs {
		for side, m := range pair {
			if m.Var() != 0 && len(partners[m.Var()]) == 1 {
				tops = append(tops, adders.Pair{m, pair[1-side]})
			}
		}
		// What looks like a comparison may be the sum above that bit.
		in := [3]z.Lit{pair[0], pair[1]}
		if x := r.net.Node(pair[0].Var()); r.net.IsVirtual(pair[0].Var()) && x.N == 2 {
			in[0], in[2] = x.In[0].Pos(), x.In[1].Pos()
		}
		if pair[1].Var() != 0 && 2*zeros > r.net.Depth(pair[0].Var()) && r.net.Depth(pair[0].Var()) >= zeros {
			sum := r.net.Parity(in)
			if top := (adders.Pair{sum ^ z.Lit(r.net.Sample(sum)), lemma.False}); !slices.Contains(tops, top) {
				tops, partners[sum.Var()] = append(tops, top), []z.Lit{lemma.False ^ top[0]&1}
			}
		}
	}
	height := func(pair adders.Pair) (height int) {
		for _, m := range pair {
			height += 2*int(r.net.Depth(m.Var())) - min(r.net.Adders(m.Var()), 1)
		}
		if pair[1].Var() == 0 {
			height += 1 << 20
		}
		return height
	}
	slices.SortStableFunc(tops, func(a, b adders.Pair) int { return cmp.Compare(height(b), height(a)) })
	return tops[:min(len(tops), tuning.MaxTops)]
}

// sides returns the widest two words that the pairs make.
func (r *reader) sides(pairs []adders.Pair) (best [2][]z.Lit) {
	partners := map[z.Var][]z.Lit{}
	for _, pair := range pairs {
		for side, m := range pair {
			partners[m.Var()] = append(partners[m.Var()], pair[1-side]^m&1)
		}
	}
	most, fewest := 0, 0
	for _, top := range r.tops(pairs, partners) {
		sides, count, terms := r.sidesUnder(top, partners, len(pairs)+min(len(r.net.Circuit.Inputs), tuning.MaxInputBits)+tuning.MinWordBits)
		if count > most || count == most && terms < fewest {
			best, most, fewest = sides, count, terms
		}
		// A flattened comparison has several readings, and the right one leaves no stray terms.
		if most+1 >= len(pairs) && !r.net.IsVirtual(max(top[0], top[1]).Var()) {
			break
		}
	}
	return best
}

// sidesUnder returns the words below a top pair, how many pairs they have, and
// how many terms they leave. Each side in turn adds the bits that its carries ask for.
func (r *reader) sidesUnder(top adders.Pair, partners map[z.Var][]z.Lit, width int) (sides [2][]z.Lit, count, terms int) {
	sides = [2][]z.Lit{make([]z.Lit, width), make([]z.Lit, width)}
	sides[0][width-1], sides[1][width-1] = top[0], top[1]
	lowest := width - 1
	for turn, grown := 0, true; grown || turn < 2; turn++ {
		own, other := slices.Clone(sides[turn%2]), sides[1-turn%2]
		u := r.closure(own, nil)
		if grown = false; u == nil {
			return sides, 0, 0
		}
		for k := len(own) - 1; k >= 0 && (k >= lowest || own[k] != 0); k-- {
			if sides[turn%2][k] == own[k] {
				continue
			}
			if len(partners[own[k].Var()]) > 0 && k < lowest {
				other[k], count = partners[own[k].Var()][0]^own[k]&1, count+1
			}
			sides[turn%2][k], lowest, grown = own[k], min(lowest, k), true
		}
		if turn < 2 {
			terms += u.Len()
		}
		for _, m := range u.Monomials() {
			if m[0] != 0 {
				width = min(width, int(u.Coefficient(m).TrailingZeroBits()))
			}
		}
	}
	// A sum that only one side asks for, and that nothing compares, is a bit of both.
	for k := range sides[0] {
		for side, bits := range sides {
			if m := sides[1-side][k]; bits[k] == 0 && len(partners[m.Var()]) == 0 {
				bits[k] = m
			}
		}
		if r.net.Signature(sides[0][k]) != r.net.Signature(sides[1][k]) {
			sides[0][k], sides[1][k] = 0, 0
		}
	}
	// The lowest columns of a product can vanish, as with a bit times its negation.
	width = max(min(width, lowest)-tuning.LooseBits, 0)
	return [2][]z.Lit{sides[0][width:], sides[1][width:]}, count + 1, terms
}

package parse

// This file groups the inputs into words, the atoms that all others are sums of. A
// factor that consists of inputs gives their order. Where one starts or ends inside
// another, as a limb does, that is two atoms.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
)

type atoms struct {
	words  []*algebra.Word
	isUsed map[z.Var]bool
}

func (r *reader) findAtoms() {
	r.atoms.isUsed = map[z.Var]bool{}
	// A parity gate defines each of its wires by the others, so an input can pass for one.
	computed := func(n *number) (count int) {
		for k, m := range n.bits {
			if m.Var() == 0 || r.net.Depth(m.Var()) > tuning.MaxFalseDepth && k+1 < n.width {
				return len(n.bits)
			} else if !r.net.IsFree(m.Var()) {
				count++
			}
		}
		return count
	}
	plain := slices.DeleteFunc(slices.Clone(r.operands), func(n *number) bool { return computed(n) > min(tuning.MaxFalseGates, len(n.bits)/4) })
	for _, n := range plain {
		if top := n.width - 1; top < len(n.bits) && !r.net.IsFree(n.bits[top].Var()) {
			n.bits = n.bits[:top] // see withOwnTop
		}
	}
	slices.SortStableFunc(plain, func(a, b *number) int { return cmp.Or(len(b.bits)-len(a.bits), computed(a)-computed(b)) })
	starts, ends := map[z.Var]bool{}, map[z.Var]bool{}
	for _, n := range plain {
		if computed(n) > 0 {
			continue
		}
		if starts[n.bits[0].Var()] = true; !n.isCutOff() {
			ends[n.bits[len(n.bits)-1].Var()] = true
		}
	}
	for _, n := range plain {
		if computed(n) > 0 && slices.ContainsFunc(n.bits, func(m z.Lit) bool { return r.atoms.isUsed[m.Var()] }) {
			continue
		}
		var run []z.Lit
		for _, m := range n.bits {
			if v := m.Var(); r.atoms.isUsed[v] || starts[v] || len(run) > 0 && ends[run[len(run)-1].Var()] {
				r.addAtom(run)
				run = nil
			}
			if !r.atoms.isUsed[m.Var()] {
				run = append(run, m)
			}
		}
		r.addAtom(run)
	}
}

// isCutOff reports whether the modulus may hide further bits. In a square it hides one
// more than in other products.
func (n *number) isCutOff() bool { return len(n.bits) >= n.width-1 }

// atomOf returns the atom that n is, or nil.
func (r *reader) atomOf(n *number) *algebra.Word {
	for _, w := range r.atoms.words {
		if bits := r.ring.Bits(w); len(bits) == len(n.bits) || len(bits) > len(n.bits) && n.isCutOff() {
			if flip, ok := agree(n.bits, bits[:len(n.bits)]); ok && !flip {
				return w
			}
		}
	}
	return nil
}

func (r *reader) addAtom(bits []z.Lit) {
	for _, m := range bits {
		r.atoms.isUsed[m.Var()] = true
	}
	if len(bits) > 0 {
		r.atoms.words = append(r.atoms.words, r.ring.Word(bits))
	}
}

// decompose takes atoms off a polynomial of inputs until nothing is left, and returns
// their multiples. What no atom explains makes new ones.
func (r *reader) decompose(u *unwinding) (parts []algebra.Multiple, ok bool) {
	p := u.Polynomial
	take := func(w *algebra.Word, k *big.Int) {
		if k.Sign() != 0 {
			p.AddBits(r.ring.Bits(w), algebra.Negated(k))
			parts = append(parts, algebra.Multiple{K: k, Word: w})
		}
	}
	u.factors = nil
	u.run()
	for _, w := range r.atoms.words {
		take(w, multiplicity(r.ring.Bits(w), p))
	}
	u.trySettling()
	p = u.Polynomial
	names := r.ring.Names(p)
	u.take(names...)
	if len(names) > tuning.MaxStrayAtoms {
		return nil, false
	}
	for {
		left := slices.DeleteFunc(p.Monomials(), func(m algebra.Monomial) bool { return m[0] == 0 })
		if len(left) == 0 {
			return append(parts, algebra.Multiple{K: p.Coefficient(algebra.Monomial{})}), true
		}
		first := slices.MinFunc(left, func(a, b algebra.Monomial) int {
			return int(p.Coefficient(a).TrailingZeroBits()) - int(p.Coefficient(b).TrailingZeroBits())
		})[0]
		if p.Weight(first).Sign() < 0 {
			first = first.Not()
		}
		run := runFrom(first, left, p)
		r.addAtom(run)
		take(r.atoms.words[len(r.atoms.words)-1], p.Weight(first))
	}
}

// runFrom returns a literal, and then others that each weigh twice the one before.
func runFrom(first z.Lit, others []algebra.Monomial, p *algebra.Polynomial) []z.Lit {
	run, want := []z.Lit{first}, p.Weight(first)
next:
	for algebra.Wrap(want.Lsh(want, 1), p.Bits).Sign() != 0 {
		for _, m := range others {
			for _, x := range [2]z.Lit{m[0], m[0].Not()} {
				if algebra.Wrap(p.Weight(x), p.Bits).Cmp(want) == 0 {
					run = append(run, x)
					continue next
				}
			}
		}
		break
	}
	return run
}

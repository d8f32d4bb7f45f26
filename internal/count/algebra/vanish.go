package algebra

// This file deals with terms that are zero for a reason that no sum of equations shows,
// as when the last carry of 5·a is the sign of a. Expanding such a term goes down a
// whole chain of carries, and doubles at each. A search needs a conflict or two for each.

import (
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/gates"
)

// Vanish returns equations that take all terms off p, if it is zero in simulation. New
// adders sum it to a word, and the claim that this is zero has no equations.
func (r *Ring) Vanish(p *Polynomial) (equations []Equation, ok bool) {
	rest := p.Clone()
	names := r.Names(rest)
	rest.Subtract(names...)
	sum, adders := r.total(rest)
	if slices.ContainsFunc(sum, func(m z.Lit) bool { return r.graph.Signature(m) != gates.Signature{} }) {
		return nil, false
	}
	return slices.Concat(names, Scaled(adders, big.NewInt(-1)), r.Equate(sum, nil, p.Bits, nil)), true
}

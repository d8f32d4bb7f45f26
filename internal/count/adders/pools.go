package adders

// This file sorts the wires below a word into its columns, and indexes their parities.

import (
	"cmp"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates"
)

// pool holds the constant, and wires that reach a bit of a word and no lower one, the
// nearest first.
type pool struct {
	wires  []z.Var
	hashes []uint64
	// By hash, and by roughHash, the shallowest pair with that parity. Its first wire is
	// the deeper.
	parities, roughly map[uint64][2]z.Var
}

func (p *pool) nearest() []z.Var { return p.wires[:min(len(p.wires), tuning.StartWires)] }

func (n *Net) pools(word []z.Lit) []pool {
	pools, seen := make([]pool, len(word)), make([]bool, n.Len())
	var in []z.Var
	for k, out := range word {
		wires := []z.Var{0, out.Var()}
		seen[out.Var()] = true
		for i := 1; i < len(wires); i++ {
			in = n.Fanins(in[:0], wires[i])
			for _, u := range in {
				if !seen[u] {
					seen[u], wires = true, append(wires, u)
				}
			}
		}
		p := &pools[k]
		p.wires = wires[:min(len(wires), tuning.RowWires)]
		for _, u := range p.wires {
			p.hashes = append(p.hashes, n.Values(u).Hash())
		}
		if p.parities = n.pairsOf(p.wires, (*gates.Signature).Hash); k < tuning.GapColumns {
			p.roughly = n.pairsOf(p.nearest(), roughHash)
		}
	}
	return pools
}

// roughHash is that of the uniform patterns, which have no long carries.
func roughHash(s *gates.Signature) uint64 {
	var rough gates.Signature
	for i := range rough {
		rough[i] = s[i%uniformWords]
	}
	return rough.Hash()
}

func (n *Net) pairsOf(wires []z.Var, hash func(*gates.Signature) uint64) map[uint64][2]z.Var {
	wires = slices.Clone(wires)
	slices.SortStableFunc(wires, func(u, v z.Var) int { return cmp.Compare(n.Depth(u), n.Depth(v)) })
	hashes, pairs := make([]uint64, len(wires)), map[uint64][2]z.Var{0: {}}
	for i, u := range wires {
		hashes[i] = hash(n.Values(u))
		for j, v := range wires[:i] {
			if _, ok := pairs[hashes[i]^hashes[j]]; !ok {
				pairs[hashes[i]^hashes[j]] = [2]z.Var{u, v}
			}
		}
	}
	return pairs
}

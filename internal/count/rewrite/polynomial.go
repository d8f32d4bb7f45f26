package rewrite

// This file is the polynomial under rewriting: multilinear, over one chosen
// literal of each node, with coefficients modulo a power of two. Terms wait in
// a bucket for their latest node, and buckets are emptied latest first.

import (
	"container/heap"
	"math/big"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/facts"
)

// monomial names a product of nodes. The empty product is 0.
type monomial = facts.Monomial

type product struct {
	latest z.Var
	rest   monomial
}

type factor struct {
	key    uint64 // orders the nodes; 0 until the node is met
	sense  z.Lit  // the literal that monomials mean by this node
	alone  monomial
	bucket monomial // the first of its waiting terms
}

type term struct {
	product
	coefficient *big.Int // nil for zero
	next        monomial // in its bucket
	waiting     bool
	aside       uint16 // the stages that hold it, as bits
}

type polynomial struct {
	net     *adders.Net
	levels  *adders.Levels
	factors []factor
	terms   []term
	known   productTable
	queue   keys

	bits                int
	modulus, half, mask *big.Int
	spare               []*big.Int
	scratch             big.Int
	size, work          int
}

func newPolynomial(net *adders.Net, levels *adders.Levels, bits int) *polynomial {
	half := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	modulus := new(big.Int).Lsh(half, 1)
	return &polynomial{
		net: net, levels: levels, terms: make([]term, 1, net.Len()),
		bits: bits, half: half, modulus: modulus, mask: new(big.Int).Sub(modulus, big.NewInt(1)),
	}
}

// keys is a heap of the nodes that have waiting terms, the latest first. The low
// half of a key is its node.
type keys []uint64

func (q keys) Len() int           { return len(q) }
func (q keys) Less(i, j int) bool { return q[i] > q[j] }
func (q keys) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *keys) Push(key any)      { *q = append(*q, key.(uint64)) }

// Pop returns nothing, which spares an allocation.
func (q *keys) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

// sense returns the literal that stands for m's node. A node keeps the sense in
// which it is first met, so that products of bits stay single monomials.
func (p *polynomial) sense(m z.Lit) z.Lit {
	v := m.Var()
	if int(v) >= len(p.factors) {
		p.factors = append(p.factors, make([]factor, p.net.Len()-len(p.factors))...)
	}
	f := &p.factors[v]
	if f.key == 0 {
		// Within a level sums come first, to find their carries still there.
		f.key = uint64(p.levels.Of(v)+1)<<33 | uint64(min(p.net.Adders(v), 1))<<32 | uint64(v)
		if voted, clear := p.net.Sense(v); clear {
			m = voted
		}
		f.sense = m
	}
	return f.sense
}

// times returns g·v, for a node whose sense is settled.
func (p *polynomial) times(g monomial, v z.Var) monomial {
	if g == 0 {
		f := &p.factors[v]
		if f.alone == 0 {
			f.alone = monomial(len(p.terms))
			p.terms = append(p.terms, term{product: product{latest: v}})
		}
		return f.alone
	}
	key := product{v, g}
	if t := p.terms[g].product; t.latest == v {
		return g
	} else if p.factors[t.latest].key > p.factors[v].key {
		key = product{t.latest, p.times(t.rest, v)}
	}
	m := p.known.intern(key, monomial(len(p.terms)))
	if int(m) == len(p.terms) {
		p.terms = append(p.terms, term{product: key})
	}
	p.work++
	return m
}

// literals appends the literals whose conjunction is m.
func (p *polynomial) literals(into []z.Lit, m monomial) []z.Lit {
	for ; m != 0; m = p.terms[m].rest {
		into = append(into, p.factors[p.terms[m].latest].sense)
	}
	return into
}

// reduce brings c into the range from -half, excluded, to half.
func (p *polynomial) reduce(c *big.Int) *big.Int {
	if c.BitLen() < p.bits {
		return c
	}
	if c.BitLen() > p.bits {
		c.And(c, p.mask)
	}
	if c.Cmp(p.half) > 0 {
		c.Sub(c, p.modulus)
	} else if c.Sign() < 0 {
		c.Add(c, p.modulus)
	}
	return c
}

// scaled returns k·c, in a number that the next call overwrites.
func (p *polynomial) scaled(k int, c *big.Int) *big.Int {
	switch k {
	case 1:
		p.scratch.Set(c)
	case -1:
		p.scratch.Neg(c)
	default:
		p.scratch.Mul(c, big.NewInt(int64(k)))
	}
	return p.reduce(&p.scratch)
}

// add adds k·c·m.
func (p *polynomial) add(m monomial, k int, c *big.Int) {
	p.work++
	t := &p.terms[m]
	if t.coefficient == nil {
		if n := len(p.spare); n > 0 {
			t.coefficient, p.spare = p.spare[n-1], p.spare[:n-1]
		} else {
			t.coefficient = new(big.Int)
		}
		p.size++
	}
	if p.reduce(t.coefficient.Add(t.coefficient, p.scaled(k, c))).Sign() == 0 {
		p.spare, t.coefficient = append(p.spare, t.coefficient), nil
		p.size--
		return
	}
	p.wait(m)
}

// wait puts m in the bucket of its latest node, unless that is an input.
func (p *polynomial) wait(m monomial) {
	t := &p.terms[m]
	if m == 0 || t.waiting || p.net.IsFree(t.latest) {
		return
	}
	f := &p.factors[t.latest]
	if f.bucket == 0 {
		p.queue = append(p.queue, f.key)
		heap.Fix(&p.queue, len(p.queue)-1)
	}
	t.next, t.waiting, f.bucket = f.bucket, true, m
}

// take returns a term that holds the latest node of all, or 0 if none is left.
func (p *polynomial) take() monomial {
	for len(p.queue) > 0 {
		f := &p.factors[z.Var(p.queue[0])]
		m := f.bucket
		t := &p.terms[m]
		if f.bucket, t.waiting = t.next, false; f.bucket == 0 {
			heap.Pop(&p.queue)
		}
		if t.coefficient != nil {
			return m
		}
	}
	return 0
}

// smallest returns a monomial of least degree among those that are left.
func (p *polynomial) smallest() (lits []z.Lit) {
	var buffer []z.Lit
	for m := range p.terms {
		if p.terms[m].coefficient == nil {
			continue
		}
		if buffer = p.literals(buffer[:0], monomial(m)); lits == nil || len(buffer) < len(lits) {
			lits = append([]z.Lit{}, buffer...)
		}
	}
	return lits
}

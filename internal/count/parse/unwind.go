package parse

// This file replaces each wire that stands alone in a polynomial by what it is made
// of, from the top. Products of wires are left as they are. Those that an adder's sum
// brings, its carry takes away again, so a missed adder costs nothing but steps, and
// what stays is the tableaux.

import (
	"container/heap"
	"math/big"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/algebra"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/gates/truth"
)

// step is an adder that was taken off a polynomial, with the weight of its sum.
type step struct {
	adders.Adder
	weight *big.Int
}

// unwinding is one polynomial on its way down.
type unwinding struct {
	*reader
	*algebra.Polynomial
	queue     turns
	equations []algebra.Equation
	steps     []step
	// join, if not nil, is offered the sum that goes with a carry which is left over,
	// and reports whether it added that sum with the given weight.
	join func(sum z.Lit, weight *big.Int) bool
	// restores, if not nil, reports whether a carry of some weight should get a new sum.
	restores func(weight *big.Int) bool
	// spill, if not nil, hears of each carry into the top column that lacks its weight.
	spill func(carry z.Lit)
	// apart has the wires whose adder's other output was replaced alone.
	apart map[z.Var]bool
	// factors has the wires that entries read. Their terms belong to the products.
	factors map[z.Var]bool
}

func (r *reader) unwind(bits int) *unwinding {
	u := &unwinding{reader: r, Polynomial: algebra.NewPolynomial(bits), apart: map[z.Var]bool{}}
	u.factors = map[z.Var]bool{}
	u.Born = func(m algebra.Monomial) {
		if m[0] != 0 && m[1] == 0 && !r.net.IsFree(m[0].Var()) {
			heap.Push(&u.queue, r.turnOf(m[0].Var()))
		}
	}
	return u
}

// run reports whether it got to the inputs within the budget.
func (u *unwinding) run() bool {
	for u.queue.Len() > 0 && u.spend(1) {
		t := heap.Pop(&u.queue).(turn)
		w := u.Weight(t.wire.Pos())
		if w.Sign() == 0 || u.factors[t.wire] {
			continue
		}
		candidates := u.cells.addersAt(t.wire)
		if u.restores != nil && len(candidates) == 0 && u.net.Depth(t.wire) > tuning.WordDepth && u.restores(w) && u.net.RestoreSum(t.wire) {
			candidates = u.cells.addersAt(t.wire)
		}
		if !u.byAdder(candidates) && !u.waits(t, candidates) && !u.byJoining(candidates) {
			u.byGates(t.wire, w)
		}
	}
	return u.queue.Len() == 0
}

func (r *reader) turnOf(v z.Var) turn { return turn{r.net.Depth(v), v} }

// waits gives a wire another turn with the next output of its adders that is
// shallower. Only then has that one all its weight.
func (u *unwinding) waits(t turn, candidates []adders.Adder) bool {
	next := turn{wire: t.wire}
	for _, a := range candidates {
		if depth := min(u.net.Depth(a.Sum.Var()), u.net.Depth(a.Carry.Var())); depth < t.depth {
			next.depth = max(next.depth, depth)
		}
	}
	if next.depth > 0 {
		heap.Push(&u.queue, next)
	}
	return next.depth > 0
}

func (u *unwinding) take(equations ...algebra.Equation) {
	u.Subtract(equations...)
	u.equations = append(u.equations, equations...)
}

func (u *unwinding) apply(a adders.Adder, weight *big.Int) {
	u.take(algebra.Adder(a.In, a.Sum, a.Carry, weight))
	u.steps = append(u.steps, step{a, weight})
}

func (u *unwinding) isTop(w *big.Int) bool { return int(w.TrailingZeroBits()) == u.Bits-1 }

// byAdder replaces the outputs of an adder, if their weights fit.
func (u *unwinding) byAdder(candidates []adders.Adder) bool {
	for _, a := range candidates {
		sum, carry := u.Weight(a.Sum), u.Weight(a.Carry)
		if carry.Sign() != 0 && algebra.Wrap(carry.Sub(carry, new(big.Int).Lsh(sum, 1)), u.Bits).Sign() == 0 {
			u.apply(a, sum)
			return true
		}
	}
	return false
}

// byJoining replaces the outputs of an adder after giving one of them its weight.
func (u *unwinding) byJoining(candidates []adders.Adder) bool {
	for _, a := range candidates {
		sum, carry := u.Weight(a.Sum), u.Weight(a.Carry)
		if lack := new(big.Int).Lsh(sum, 1); u.spill != nil && sum.Sign() != 0 && u.isTop(lack.Sub(lack, carry)) {
			u.spill(a.Carry)
			u.Add(algebra.Monomial{a.Carry}, 1, lack)
			u.apply(a, sum)
			return true
		}
		if u.join == nil || carry.Sign() == 0 || carry.Bit(0) == 1 || u.isEntry(a.Carry.Var()) {
			continue
		}
		if carry.Rsh(carry, 1); u.join(a.Sum, algebra.Wrap(new(big.Int).Sub(carry, sum), u.Bits)) {
			u.apply(a, carry)
			return true
		}
	}
	return false
}

// isEntry reports whether v is the product of two bits that many gates read.
func (r *reader) isEntry(v z.Var) bool {
	f := &r.net.Node(v).Function
	return f.N == 2 && !slices.ContainsFunc(f.Inputs(), func(u z.Var) bool { return !r.net.IsFree(u) && !r.cells.isBroadcast(u) })
}

// byGates replaces v alone.
func (u *unwinding) byGates(v z.Var, w *big.Int) {
	for _, a := range u.cells.addersAt(v) {
		if other := a.Sum.Var() ^ a.Carry.Var() ^ v; u.Weight(other.Pos()).Sign() != 0 && !u.isEntry(a.Carry.Var()) {
			u.apart[v], u.apart[other] = true, true
		}
	}
	f := u.cells.gate(v)
	if isParity(&f) && f.N <= 3 && u.isTop(w) && !u.cells.isCell(v) {
		in := [3]z.Lit{f.In[0].Pos(), f.In[1].Pos(), f.In[2].Pos()}
		u.apply(adders.Adder{In: in, Sum: v.Pos() ^ z.Lit(f.Table&1), Carry: u.net.Spell(truth.Carry(), in[:]...)}, w)
		return
	}
	if !u.apart[v] {
		f = u.cells.of(v)
	}
	if u.factors != nil && !u.apart[v] && f.N > 1 && slices.ContainsFunc(f.Inputs(), u.cells.isBroadcast) {
		for _, leaf := range f.Inputs() {
			u.factors[leaf] = true
		}
	}
	u.take(algebra.Gate(v, f.Inputs(), f.Table, algebra.Monomial{}, w))
}

// vanish reports whether it could take all terms off. What settle cannot cancel is left
// to a search, if the circuit multiplies. Otherwise the core is better at that search.
func (u *unwinding) vanish(multiplies bool) bool {
	if u.trySettling() || !multiplies || u.Len() > tuning.MaxSearchedTerms {
		return u.Len() == 0
	}
	equations, ok := u.ring.Vanish(u.Polynomial)
	u.equations = append(u.equations, equations...)
	return ok
}

// trySettling is settle, but leaves products as they were if that fails.
func (u *unwinding) trySettling() bool {
	u.factors = nil
	u.run()
	rest, count := u.Clone(), len(u.equations)
	if u.settle() {
		return true
	}
	u.Polynomial, u.equations, u.queue = rest, u.equations[:count], nil
	return false
}

// settle goes on to replace the wires in products too, and reports whether it got to
// the inputs. It is for the few terms that belong to no word, and comes without run.
func (u *unwinding) settle() bool {
	for u.factors = nil; u.run(); {
		var latest z.Var
		monomials := slices.DeleteFunc(u.Monomials(), func(m algebra.Monomial) bool { return m[1] == 0 })
		for _, m := range monomials {
			for _, x := range m.Literals() {
				if v := x.Var(); !u.net.IsFree(v) && (latest == 0 || u.turnOf(v).before(u.turnOf(latest))) {
					latest = v
				}
			}
		}
		if latest == 0 || len(monomials) > tuning.MaxStrayTerms || !u.spend(u.Len()/4) {
			return latest == 0
		}
		f := u.cells.gate(latest)
		for _, m := range monomials {
			at := slices.Index(m[:], latest.Pos())
			if at < 0 {
				continue
			}
			var others algebra.Monomial
			copy(others[:], slices.Delete(slices.Clone(m.Literals()), at, at+1))
			if len(others.Literals())+int(f.N) > algebra.MaxDegree {
				return false
			}
			u.take(algebra.Gate(latest, f.Inputs(), f.Table, others, u.Coefficient(m)))
		}
	}
	return false
}

// turn is when a wire is looked at.
type turn struct {
	depth int32
	wire  z.Var
}

func (t turn) before(other turn) bool {
	return t.depth > other.depth || t.depth == other.depth && t.wire > other.wire
}

// turns is a heap, the deepest first.
type turns []turn

func (h turns) Len() int           { return len(h) }
func (h turns) Less(i, j int) bool { return h[i].before(h[j]) }
func (h turns) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *turns) Push(t any)        { *h = append(*h, t.(turn)) }

func (h *turns) Pop() any {
	t := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return t
}

// Package reduce shows two words equal on any netlist, by replacing each node of
// their difference with the polynomial of its gates, from the outputs down.
//
// Package rewrite needs adders and is fast. This one needs none, so it serves where
// logic optimisation has dissolved them. Its polynomial can explode, and it keeps
// that in check as Konrad and Scholl do (FMCAD 2024): it measures what each step
// would cost before it takes one, and flips a node's phase where that saves terms.
// Each step is a small equation times a monomial and a weight, and package facts
// has their sum proved.
package reduce

import (
	"container/heap"
	"context"
	"errors"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
)

// ErrTooLarge reports that the polynomial outgrew its budget.
var ErrTooLarge = errors.New("the polynomial outgrew its budget")

// Options steer one reduction.
type Options struct {
	// MaxTerms bounds the polynomial, and Work the terms that are looked at.
	MaxTerms, Work int
	// Slack bounds the work less what sure steps earn, so that a reduction goes on
	// only while it gets somewhere.
	Slack int
	// Prove returns a short clause as a fact, or nil.
	Prove func([]z.Lit) []facts.Fact
	// ProveAdder returns the clauses of an adder's outputs as facts, or else perhaps a
	// model of the gates around it. It searches far only if it is patient.
	ProveAdder func(a *adders.Adder, patient bool) ([]facts.Fact, adders.Model)
	// ProveFalse returns a unit for each of some literals over a few inputs, or nil.
	ProveFalse func(context.Context, []z.Lit) []facts.Fact
	// Cut says that the words lack low bits that the circuit does not have.
	Cut bool
	Style
}

// Style is a way to choose steps. None is best on all netlists.
type Style struct {
	// Thrift is the number of levels by which a step is put off for each term that
	// it would add.
	Thrift int
	// ConeLeaves bounds the wires that replace one node.
	ConeLeaves int
	Trust      Trust
	// Loose has guesses made as if the entries of each tableau were independent.
	Loose bool
	// LowInputs, if positive, leaves the columns that read so many inputs to a search.
	LowInputs int
}

// Trust says which adders a reduction looks for.
type Trust uint8

// The degrees.
const (
	// Literal takes those that the gates spell out.
	Literal Trust = iota
	// Grounded adds those whose inputs are wires, or simple functions of wires.
	Grounded
	// Bold adds those whose carry in is known only from their sum.
	Bold
)

// Reduction is one polynomial on its way down. It serves for one claim.
type Reduction struct {
	Options
	polynomial
	outputWords
	matching
	net    *adders.Net
	levels *adders.Levels
	states []state
	// A ready node is fresh until its rules are measured. Unless one is sure to be
	// good, it then waits.
	fresh   []z.Var
	waiting queue
	factors []z.Var    // see isFactor
	born    []monomial // products that simplify has not seen
	span    span

	exclusions map[[2]z.Lit]exclusion
	equations  []facts.Equation
	// Blind counts the equations of the steps that were neither adders nor entries.
	Blind int

	best, spare rule
	changes     []change
	rest        []z.Lit
	equation    []facts.Term
	stack       []z.Var
}

// New returns a reduction of the polynomial 0.
func New(net *adders.Net, levels *adders.Levels, options Options) *Reduction {
	r := &Reduction{Options: options, net: net, levels: levels, exclusions: map[[2]z.Lit]exclusion{}}
	r.polynomial = polynomial{terms: make([]term, 1), byKey: map[uint64]monomial{0: 0}, changed: r.notice}
	r.lowest, r.tried, r.guesses = MaxBits, map[attempt]bool{}, map[z.Var][]*guess{}
	r.seen = map[adders.Adder]verdict{}
	if r.cover(); r.LowInputs > 0 {
		r.markLow()
	}
	return r
}

// run takes steps until none is left or done holds.
func (r *Reduction) run(ctx context.Context, done func() bool) error {
	r.cover()
	for round, work := 0, r.Work; !done() && r.step(); round++ {
		r.Slack, work = r.Slack-(work-r.Work), r.Work
		if r.size > r.MaxTerms || r.Work <= 0 || r.Slack <= 0 {
			return ErrTooLarge
		}
		if round&0xff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// IsTopHeavy reports whether most terms lie in the top columns.
func (r *Reduction) IsTopHeavy() bool {
	top := 0
	for m := range r.terms {
		if w := r.terms[m].weight; !w.isZero() && w.lowest() >= MaxBits-tuning.TopBits {
			top++
		}
	}
	return 2*top > r.size
}

// step looks at one node, and reports whether there was any.
func (r *Reduction) step() bool {
	if n := len(r.fresh); n > 0 {
		v := r.fresh[n-1]
		if r.fresh, r.states[v].fresh = r.fresh[:n-1], false; r.isReady(v) {
			r.consider(v)
		}
		return true
	}
	if n := len(r.unmatched); n > 0 {
		v := r.unmatched[n-1]
		if r.unmatched = r.unmatched[:n-1]; r.isReady(v) && !r.expectsPartner(v) && !r.match(v, false) && r.states[v].related {
			growth, _ := r.choose(v)
			r.wait(v, growth)
		}
		return true
	}
	if len(r.waiting) == 0 || len(r.factors) > 0 && r.waiting[0].urgency < -1<<29 {
		for _, v := range r.factors {
			r.states[v].released, r.states[v].waiting = true, false
			r.refresh(v)
		}
		r.factors = r.factors[:0]
		return len(r.fresh)+len(r.waiting) > 0
	}
	next := heap.Pop(&r.waiting).(candidate)
	if v := next.node; r.isReady(v) {
		r.states[v].waiting = false
		if growth, _ := r.choose(v); r.urgency(v, growth) < next.urgency {
			r.wait(v, growth)
		} else {
			r.force(v)
		}
	}
	return true
}

// consider takes a step on v if it is sure to be good.
func (r *Reduction) consider(v z.Var) {
	r.states[v].changes = 0
	if r.isFactor(v) {
		r.states[v].waiting, r.factors = true, append(r.factors, v)
		return
	}
	growth, matched := r.choose(v)
	if matched || growth < 0 && r.net.Carries(v) == 0 {
		if matched {
			r.earn(v)
		}
		r.take(&r.best)
		return
	}
	for _, m := range r.best.lits[1:r.best.size] {
		if s := &r.states[m.Var()]; !r.net.IsOperand(m.Var()) {
			s.watchers = append(s.watchers, v)
		}
	}
	if !r.states[v].waiting || r.nodes[v].count == 1 {
		r.unmatched = append(r.unmatched, v)
	}
	if !r.states[v].waiting || r.Thrift > 0 {
		r.wait(v, growth)
	}
}

// isFactor reports whether v is a computed bit of an operand, and has to wait until
// every tableau is gone. Only then do its terms have the weights of its word.
func (r *Reduction) isFactor(v z.Var) bool {
	if r.states[v].released || !r.net.IsOperand(v) || len(r.literals(r.sample(v))) == 1 && r.nodes[v].count == 1 {
		return false
	}
	f := r.net.Base(v)
	return slices.ContainsFunc(f.Inputs(), func(u z.Var) bool { return !r.net.IsOperand(u) })
}

func (r *Reduction) wait(v z.Var, growth int) {
	r.states[v].waiting = true
	heap.Push(&r.waiting, candidate{r.urgency(v, growth), v})
}

// urgency puts sums before the other nodes of their level, to find their carries
// still there.
func (r *Reduction) urgency(v z.Var, growth int) int {
	if r.expectsPartner(v) {
		return int(r.levels.Of(v)) - 1<<30
	}
	if r.isTop(v) {
		return 1<<30 + int(r.levels.Of(v))
	}
	if r.isPlain(v) {
		if growth = 0; r.net.IsSum(v) && !r.states[v].related {
			return int(r.levels.Of(v)) - 1<<20
		}
	}
	return 2*(int(r.levels.Of(v))-r.Thrift*growth) + min(r.net.Adders(v), 1)
}

// expectsPartner reports whether v is an output of an adder whose other output has
// yet to get its weight. It is then not v that holds the others up.
func (r *Reduction) expectsPartner(v z.Var) bool {
	for i := range r.net.Adders(v) + r.net.Carries(v) {
		a := r.adderOf(v, i)
		other := a.Sum.Var() ^ a.Carry.Var() ^ v
		if !a.Guessed && r.states[other].readers > 0 && (a.IsFull() || r.net.Node(other).Fanout > 1 && !slices.Contains(r.net.Node(v).Inputs(), other)) {
			return true
		}
	}
	return false
}

// choose puts the best rule for a ready node in r.best. It reports whether that is
// an adder whose carry has the weight that goes with its sum.
func (r *Reduction) choose(v z.Var) (growth int, matched bool) {
	found := false
	exact, guesses := r.net.Adders(v)+r.net.Carries(v), r.guesses[v]
	for i := range exact + len(guesses) {
		var a *adders.Adder
		if i < exact {
			a = r.adderOf(v, i)
		} else if a = &guesses[i-exact].Adder; r.states[a.Sum.Var()].replaced {
			continue
		}
		if a.Guessed || !r.states[a.Sum.Var()].present || !r.states[a.Carry.Var()].present {
			continue
		}
		if r.byAdder(&r.spare, a); i >= exact {
			r.spare.leaves, r.spare.facts = 1<<r.spare.size-1, guesses[i-exact].facts
		}
		cost, cancelled := r.growth(&r.spare, r.spare.setOf(a.Carry.Var()))
		sums, carries := int(r.nodes[a.Sum.Var()].count), int(r.nodes[a.Carry.Var()].count)
		if a.Sum.Var() == v && 2*cancelled < sums || a.Sum.Var() != v && (cancelled < carries || sums != carries) {
			continue
		}
		if !found || cost < growth {
			r.best, r.spare, growth, found = r.spare, r.best, cost, true
		}
	}
	if found {
		return growth, true
	}
	r.byCone(&r.best, v)
	growth, _ = r.growth(&r.best, 0)
	// A carry that is still to come will cancel what the sum leaves of it.
	for i := range r.net.Adders(v) {
		if a := r.net.Adder(v, i); growth > 0 && !a.Guessed && a.IsFull() && r.isLive(a.Carry.Var()) {
			r.byAdder(&r.best, a)
			break
		}
	}
	return growth, false
}

func (r *Reduction) adderOf(v z.Var, i int) *adders.Adder {
	if sums := r.net.Adders(v); i >= sums {
		return r.net.Carry(v, i-sums)
	}
	return r.net.Adder(v, i)
}

// force takes a step on v although none is sure to be good.
func (r *Reduction) force(v z.Var) {
	if r.join(v) || r.match(v, true) || !r.net.IsSum(v) && r.splitTop(v) {
		r.refresh(v)
		return
	}
	if r.Trust == Literal || !r.byConstant(&r.best, v) {
		r.choose(v)
	}
	if r.net.Entry(v) == adders.PureEntry && !r.net.IsOperand(v) {
		r.earn(v)
	}
	before := len(r.equations)
	if r.take(&r.best); r.net.Entry(v) != adders.PureEntry {
		r.Blind += len(r.equations) - before
	}
}

// earn pays for a sure step on v, once.
func (r *Reduction) earn(v z.Var) {
	if !r.states[v].replaced {
		r.Slack += tuning.EarnedPerTerm * min(int(r.nodes[v].count), MaxBits)
	}
}

// take applies a rule, and then tidies the terms that it made.
func (r *Reduction) take(u *rule) {
	for _, m := range u.lits[1:u.size] {
		r.sense(m)
	}
	r.apply(u)
	r.states[u.lits[0].Var()].replaced = true
	r.simplify()
	for _, m := range u.lits[1:u.size] {
		if count := r.nodes[m.Var()].count; count > 1 && count <= tuning.MaxFlipTerms && !r.net.IsOperand(m.Var()) {
			r.byFlip(&r.spare, m.Var())
			if growth, _ := r.growth(&r.spare, 0); growth < 0 {
				r.apply(&r.spare)
				r.nodes[m.Var()].sense = r.spare.lits[1]
			}
		}
	}
	r.simplify()
}

type candidate struct {
	urgency int
	node    z.Var
}

// queue is a heap, the most urgent first.
type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(c any)   { *q = append(*q, c.(candidate)) }

func (q queue) Less(i, j int) bool {
	return q[i].urgency > q[j].urgency || q[i].urgency == q[j].urgency && q[i].node > q[j].node
}

func (q *queue) Pop() any {
	c := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return c
}

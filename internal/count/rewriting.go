package count

// This file is the step that shows words equal: it rewrites their difference to
// nothing (package rewrite), has the equations proved, and merges their bits.
// Words are only collected at first, since one that is found later may cover them.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/reduce"
	"github.com/mulsat/mulsat/internal/count/rewrite"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/solver"
)

type planner struct {
	*round
	levels  *adders.Levels
	pairs   []adders.Pair
	words   []*rewrite.Word
	options rewrite.Options
	budgets [rewrite.Ways]rewrite.Budget
	refuted map[adders.Claim]bool
}

// rewriteThoroughly tries every way to rewrite, with its whole budget. Until then
// rewriting takes only its first way, and gives up early on logic that is no adder.
func (r *round) rewriteThoroughly(ctx context.Context) bool {
	r.thorough, r.rewritten = true, nil
	return r.rewriteCompared(ctx) || r.rewriteLookalikes(ctx)
}

// rewriteFirst goes before the search for twins, whose gain is a shorter proof. Below a
// summed operand, wires that only a long carry tells apart pass for twins.
func (r *round) rewriteFirst(ctx context.Context) bool {
	return (!r.follows || r.mayExpand() || r.comparesRipples()) && r.rewriteCompared(ctx)
}

// comparesRipples reports whether both sides come straight out of ripple adders.
func (r *round) comparesRipples() bool {
	return r.net.Ripples(sideOf(r.compared, 0)) && r.net.Ripples(sideOf(r.compared, 1))
}

// rewriteNarrow is rewriteThoroughly on a circuit so small that this costs nothing. There
// the other steps find too few bits to tell a word by.
func (r *round) rewriteNarrow(ctx context.Context) bool {
	if r.number > 0 || r.Cases > 0 || r.narrowed || len(r.net.Order) > tuning.NarrowGates {
		return false
	}
	r.narrowed = true
	defer func() { r.thorough = false }()
	r.thorough, r.rewritten = true, nil
	return r.rewriteCompared(ctx)
}

// rewriteCompared looks for equal words among the wires that are compared.
func (r *round) rewriteCompared(ctx context.Context) bool {
	if r.rewritten != nil || len(r.compared) == 0 || r.repaired && !r.thorough {
		return false
	}
	r.rewritten = map[[2]z.Var]bool{}
	for _, pair := range r.compared {
		r.rewritten[pairKey(pair)] = true
	}
	p := r.newPlanner(ctx, slices.Clone(r.compared))
	p.sortPairs()
	p.collect(ctx, len(p.pairs))
	if !slices.ContainsFunc(p.words, isWide) && !r.wouldRefute(p.words) {
		return false
	}
	return r.mergeWords(ctx, p.words)
}

// rewriteWord tries to merge the sides of a word that was found by its values.
func (r *round) rewriteWord(ctx context.Context, bits []adders.Pair) bool {
	if len(bits) == 0 || r.repaired || r.rewritten[pairKey(bits[len(bits)-1])] {
		return false
	}
	p := r.newPlanner(ctx, bits)
	word, err := p.findWord(ctx, len(bits)-1)
	return err == nil && r.mergeWords(ctx, []*rewrite.Word{word})
}

// offer sets the pairs that words are made of.
func (p *planner) offer(pairs []adders.Pair) {
	p.pairs = pairs
	p.options.Bits = 2*min(len(pairs), 4*tuning.MaxInputBits) + min(len(p.net.Circuit.Inputs), tuning.MaxInputBits) + 16
}

func (r *round) newPlanner(ctx context.Context, pairs []adders.Pair) *planner {
	sums := r.net.Sums()
	p := &planner{round: r, levels: r.net.Levels(), refuted: map[adders.Claim]bool{}, options: rewrite.Options{
		MaxTerms: tuning.TermsPerSum*sums + tuning.MinTerms,
		Proved:   r.certifier.Proved,
	}}
	p.offer(pairs)
	for way := range p.budgets {
		p.budgets[way] = rewrite.Budget{Work: tuning.WorkPerSum*sums + tuning.MinWork, Guesses: tuning.GuessesPerSum*sums + tuning.MinGuesses}
	}
	if !r.thorough {
		p.budgets = [rewrite.Ways]rewrite.Budget{{Work: p.budgets[0].Work, Guesses: p.budgets[0].Guesses / tuning.QuickShare}}
	}
	p.options.Holds = func(claim *adders.Claim) bool { return p.holds(ctx, claim) }
	return p
}

// collect takes the first pairs in turn, each as the top of a word, until the
// equal words would refute the formula.
func (p *planner) collect(ctx context.Context, tops int) {
	for top, pair := range p.pairs[:tops] {
		if p.budgets[0].Spent() || !p.open(ctx) {
			return
		}
		if slices.ContainsFunc(p.words, func(w *rewrite.Word) bool { return includes(w, pair) }) {
			continue
		}
		word, err := p.findWord(ctx, top)
		if err != nil {
			p.stop([]adders.Pair{pair}, err)
			// Merging the lower bits alone would take sums away that the higher ones need.
			if !p.thorough && len(p.words) == 0 && errors.Is(err, reduce.ErrTooLarge) {
				p.budgets[0].Work = 0
			}
			continue
		}
		p.words = append(slices.DeleteFunc(p.words, func(w *rewrite.Word) bool { return covers(word, w) }), word)
		if p.wouldRefute(p.words) {
			return
		}
	}
}

func includes(w *rewrite.Word, pair adders.Pair) bool {
	u, v := pair[0].Var(), pair[1].Var()
	return u == v || slices.ContainsFunc(w.Bits, func(p adders.Pair) bool {
		return p[0].Var() == u && p[1].Var() == v || p[0].Var() == v && p[1].Var() == u
	})
}

func covers(w, part *rewrite.Word) bool {
	return !slices.ContainsFunc(part.Bits, func(pair adders.Pair) bool { return !includes(w, pair) })
}

// sortPairs puts first the pairs that are likeliest to be the top of a word:
// those below no other pair, and of them the deepest. A carry lies above its
// adder's sum.
func (p *planner) sortPairs() {
	below := p.net.Below(p.pairs)
	height := func(pair adders.Pair) (height int) {
		for _, m := range pair {
			height += 2*int(p.levels.Of(m.Var())) - min(p.net.Adders(m.Var()), 1)
		}
		if pair[1].Var() == 0 {
			height *= 2
		}
		if !below[pair[0].Var()] || pair[1].Var() != 0 && !below[pair[1].Var()] {
			height += 1 << 30
		}
		return height
	}
	slices.SortStableFunc(p.pairs, func(a, b adders.Pair) int { return cmp.Compare(height(b), height(a)) })
}

// findWord returns the word whose top bit is pairs[top], if its sides are equal.
// Each way has a budget of its own, so that one cannot starve the next.
func (p *planner) findWord(ctx context.Context, top int) (word *rewrite.Word, first error) {
	for way := range p.budgets {
		p.options.Way, p.options.Budget = rewrite.Way(way), &p.budgets[way]
		if p.options.Budget.Spent() || p.Result != solver.Unknown || ctx.Err() != nil {
			continue
		}
		word, err := p.rewrite(ctx, top)
		if err == nil {
			return word, nil
		}
		if first = cmp.Or(first, err); p.thorough && p.options.Budget.Spent() {
			p.hunt(ctx) // a bug is likelier than success in the next way
		}
	}
	return nil, cmp.Or(first, reduce.ErrTooLarge)
}

func (p *planner) rewrite(ctx context.Context, top int) (*rewrite.Word, error) {
	word, err := rewrite.Rewrite(ctx, p.net, p.levels, p.pairs, top, p.options)
	p.options.Budget.Guesses -= p.net.Len()/16 + len(p.pairs)
	if err != nil && word != nil && len(word.Bits) > len(p.unproved) {
		p.unproved = word.Bits
		p.stop(word.Bits, err)
	}
	if rest := (*reduce.Remainder)(nil); errors.As(err, &rest) {
		p.tryRemainder(rest)
	}
	return word, err
}

// holds checks a claim, while the budget lasts.
func (p *planner) holds(ctx context.Context, claim *adders.Claim) bool {
	if refuted, ok := p.refuted[*claim]; ok || p.options.Budget.Spent() {
		return ok && !refuted
	}
	before := p.certifier.Conflicts()
	p.refuted[*claim] = !p.certifier.Prove(ctx, claim)
	if conflicts := int(p.certifier.Conflicts() - before); p.refuted[*claim] {
		p.options.Budget.Guesses -= tuning.CostPerConflict*conflicts + tuning.CostPerRefuted
	} else {
		p.options.Budget.Work -= tuning.CostPerConflict * conflicts
	}
	return !p.refuted[*claim]
}

// Package count refutes miters of arithmetic circuits by the counting sweep, in
// extended resolution.
//
// It finds the adders and the compared outputs (internal/netlist), shows that
// the adders' equations cancel (internal/algebra), and turns that into a proof
// that the outputs agree, lowest bit first (internal/sweep). A small search over
// what remains of the formula then ends the proof. Without a proof the sweep is
// skipped: each equation is exact or was proved from the clauses, and their sum
// was computed exactly.
package count

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/algebra"
	"github.com/mulsat/mulsat/internal/lemma"
	"github.com/mulsat/mulsat/internal/netlist"
	"github.com/mulsat/mulsat/internal/sim"
	"github.com/mulsat/mulsat/solver"
)

// Budgets grow with the number of full adders, so that a formula with few of
// them costs little.
const (
	// A product of three words has about as many terms an adder as it has bits.
	termsPerAdder, minTerms = 60, 2000
	workPerAdder, minWork   = 1500, 30_000
	// attemptsPerRun is how many rewritings may exhaust their budget.
	attemptsPerRun = 3
	// maxRefuted is how many claims of one word may turn out false.
	maxRefuted = 8
	// maxInputBits bounds the room left for output bits that were merged away.
	maxInputBits = 1024
)

type run struct {
	heuristics.Task
	heuristics.Outcome
	report Report

	net       *netlist.Net
	simulator *sim.Simulator
	levels    *netlist.Levels
	pairs     []netlist.Pair
	options   algebra.Options
	workLeft  int

	certifier *netlist.Certifier
	equal     []netlist.Pair // the output bits proved so far
	lemmas    []lemma.Clause // that say so
}

// Run tries to decide a formula by its arithmetic. On a formula without any, it
// soon returns Unknown and has written no step.
func Run(ctx context.Context, task heuristics.Task) (heuristics.Outcome, error) {
	r := &run{Task: task}
	r.decide(ctx)
	if r.certifier != nil {
		r.Conflicts = r.certifier.Conflicts()
	}
	if r.Result == solver.Unknown {
		r.Reason, r.Lemmas = r.report.Stopped, r.coreLemmas()
	}
	if task.Proof != nil {
		return r.Outcome, task.Proof.Err()
	}
	return r.Outcome, nil
}

func (r *run) decide(ctx context.Context) {
	defer func() {
		if r.Result == solver.Unknown && ctx.Err() != nil {
			r.report.Stopped = "interrupted"
		}
	}()
	if r.net = netlist.New(ctx, r.Formula, r.Circuit); r.net == nil {
		return
	}
	r.report.Merged, r.report.FullAdders = r.net.Merged(), r.net.FullAdders()
	if r.net.FullAdders() == 0 {
		r.report.Stopped = "the formula has no full adders"
		return
	}
	r.simulator = sim.New(r.Circuit)
	if r.sample(ctx, quickSamples) {
		return
	}
	var log lemma.Log
	if r.Proof != nil {
		log = r.Proof
	}
	r.certifier = r.net.NewCertifier(log)
	if r.net.Simulate(r.simulator); len(r.net.Pairs()) > 0 {
		r.net.GrowChains(ctx)
		r.proveWords(ctx)
	}
	r.stop("no two compared wires agree in simulation")
	// Two sides that are built alike have been merged into one.
	if r.Result == solver.Unknown && len(r.equal) == 0 && r.net.Merged() > 0 {
		r.finish(ctx)
	}
	if r.Result == solver.Unknown {
		r.hunt(ctx)
	}
}

// proveWords takes the pairs from the deepest down, each as the top of a word,
// until the formula is decided.
func (r *run) proveWords(ctx context.Context) {
	r.levels, r.pairs = r.net.Levels(), r.net.Pairs()
	r.report.Pairs = len(r.pairs)
	slices.SortStableFunc(r.pairs, func(a, b netlist.Pair) int { return cmp.Compare(r.height(b), r.height(a)) })
	adders := r.net.FullAdders()
	r.options = algebra.Options{
		Bits:     2*len(r.pairs) + min(len(r.Circuit.Inputs), maxInputBits) + 16,
		MaxTerms: termsPerAdder*adders + minTerms,
		MaxWork:  workPerAdder*adders + minWork,
		Refuted:  map[netlist.Claim]bool{},
		Record:   r.Proof != nil,
	}
	r.workLeft = attemptsPerRun * r.options.MaxWork
	for top, pair := range r.pairs {
		if r.workLeft <= 0 || ctx.Err() != nil || r.Result != solver.Unknown {
			return
		}
		if slices.ContainsFunc(r.equal, func(p netlist.Pair) bool { return sameNodes(p, pair) }) {
			continue
		}
		err := r.proveWord(ctx, top)
		switch {
		case err == nil && !r.finish(ctx):
			r.stop("equal outputs do not refute the formula")
		case err != nil:
			r.stop(fmt.Sprintf("from the outputs %v and %v down: %v", pair[0], pair[1], err))
		}
	}
}

// stop keeps the first reason for not getting further.
func (r *run) stop(reason string) { r.report.Stopped = cmp.Or(r.report.Stopped, reason) }

func sameNodes(a, b netlist.Pair) bool {
	return a[0].Var() == b[0].Var() && a[1].Var() == b[1].Var() || a[0].Var() == b[1].Var() && a[1].Var() == b[0].Var()
}

// height grows with a pair's column. A carry lies above its adder's sum, and a
// bit that is compared with a constant lies above the other side's whole word.
func (r *run) height(pair netlist.Pair) (height int) {
	if pair[1].Var() == 0 {
		height = 1 << 30
	}
	for _, m := range pair {
		height += 2*int(r.levels.Of(m.Var())) - min(r.net.Adders(m.Var()), 1)
	}
	return height
}

// proveWord proves the word whose top bit is pairs[top].
func (r *run) proveWord(ctx context.Context, top int) error {
	var first error
	options := r.options
	for refuted := 0; refuted <= maxRefuted && r.workLeft > 0; {
		word, err := algebra.Rewrite(ctx, r.net, r.levels, r.pairs, top, options)
		r.workLeft -= word.Work + r.net.Len()/4 + len(r.pairs)
		if err == nil {
			if !r.certifier.ProveMerges(ctx) {
				return errors.New("a merge of equal gates was not proved")
			}
			claim := r.certifier.ProveClaims(ctx, word.Claims)
			if claim == nil {
				r.report.Claims += len(word.Claims)
				return r.sweep(ctx, word)
			}
			options.Refuted[*claim] = true
			refuted++
			first = cmp.Or(first, fmt.Errorf("variable %d acts as part of an adder in simulation, but that does not follow from the gates near it", claim.Out.Var()))
			if r.pursue(ctx, claim) {
				return first
			}
			continue
		}
		first = cmp.Or(first, err)
		var rest *algebra.Remainder
		if errors.As(err, &rest) && r.tryRemainder(rest) || options.Unfold || ctx.Err() != nil {
			break
		}
		options.Unfold = true
	}
	return cmp.Or(first, algebra.ErrTooLarge)
}

// Package count decides formulas by their arithmetic, from the inputs up.
//
// It works as an equivalence checker does (Kuehlmann and Krohm, DAC 1997): prove
// some wires equal, merge them, hash the logic above again, and repeat until the
// constraints are refuted. Where a SAT search cannot show two wires equal, as
// with the outputs of two multipliers, rewriting and the counting sweep show
// whole words equal. So nothing that was proved is lost when a later step fails.
//
// The steps only guess. What is known is kept by package facts.
package count

import (
	"context"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/heuristics"
	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/sweep"
	"github.com/mulsat/mulsat/internal/count/tuning"
	"github.com/mulsat/mulsat/internal/facts"
	"github.com/mulsat/mulsat/internal/gates"
	"github.com/mulsat/mulsat/internal/gates/sim"
	"github.com/mulsat/mulsat/internal/merge"
	"github.com/mulsat/mulsat/solver"
)

// run is one call of Run.
type run struct {
	heuristics.Task
	heuristics.Outcome
	Account

	templates                      sweep.Cache
	whole                          *sim.Simulator // of the task's circuit; made on demand
	hunted, searchedFirst, rippled bool
	// obstacle is the widest word that the last round could not show equal.
	obstacle obstacle
	// repaired is set once rewriting has failed and a repair has changed the circuit.
	repaired bool
	// expanded is set once the sides were read as expressions, and twins lists the gates
	// that hashing and gating have merged until then.
	expanded bool
	twins    []z.Var
	// firstGates and lastGates are the sizes of the first round and the latest one.
	firstGates, lastGates int
	// vainRepairs counts the rounds in which no word could be replaced.
	vainRepairs int
	// blind turns the search for models off, so that tests can show that no
	// refutation depends on it.
	blind bool
	// tamper, if not nil, lets tests falsify the signatures of each round.
	tamper func(*gates.Graph)
}

// round is one look at what is left of the formula. It ends with the first step
// that merges something.
type round struct {
	*run
	base      *facts.Base
	number    int // of the rounds before it on this base
	net       *adders.Net
	simulator *sim.Simulator
	certifier *adders.Certifier

	compared  []adders.Pair
	rewritten map[[2]z.Var]bool // the compared pairs, once they were tried
	unproved  []adders.Pair     // the widest word that rewriting found and could not show equal
	reduced   [][]adders.Pair   // the words that reduction was tried on
	topHeavy  []adders.Pair     // see reduceBelowTop
	costly    *facts.Sum        // the shortest one that waits for a shorter proof
	classes   *merge.Classes    // see lookalikes
	follows   bool              // see followsLookalikes
	thorough  bool              // see rewriteThoroughly
	// These steps are tried once.
	searched, inspected, reducedOutputs, narrowed bool
}

// A step tries to prove something, and reports whether it changed the base.
type step func(*round, context.Context) bool

// steps lists what a round tries, in order.
func steps() []step {
	return []step{
		withoutProof((*round).rewriteNarrow),
		(*round).finishEarly,
		(*round).searchFirst,
		(*round).gateRows,
		withoutProof((*round).rewriteFirst),
		(*round).searchTwins,
		onOutputs((*round).rewriteCompared),
		(*round).rewriteNarrow,
		(*round).expandSums,
		onOutputs((*round).repair),
		(*round).reduceOutputs,
		(*round).repairResisting,
		(*round).searchToFinish,
		(*round).reduceLookalikes,
		(*round).rewriteCompared,
		(*round).repair,
		(*round).reduceOutputs,
		(*round).rippleWords,
		(*round).split,
		(*round).expand,
		(*round).reduceBelowTop,
		(*round).rewriteLookalikes,
		(*round).huntRareBugs,
	}
}

// lastSteps lists what a round tries after those, unless it is wordless.
func lastSteps() []step {
	return []step{
		(*round).reduceThoroughly,
		(*round).reduceBelowTop,
		(*round).rewriteThoroughly,
		(*round).reduceUnproved,
		(*round).searchLookalikes,
		(*round).searchRest,
	}
}

// onOutputs returns a step that waits if the sides agree further down than where
// they are compared.
func onOutputs(next step) step {
	return func(r *round, ctx context.Context) bool { return !r.follows && next(r, ctx) }
}

// withoutProof returns a step that goes early only if a shorter proof is no gain.
func withoutProof(next step) step {
	return func(r *round, ctx context.Context) bool { return r.Proof == nil && next(r, ctx) }
}

// Run tries to decide a formula. On one without arithmetic, it soon returns
// Unknown and has written no step.
func Run(ctx context.Context, task heuristics.Task) (heuristics.Outcome, Account) {
	return (&run{Task: task}).decide(ctx)
}

func (r *run) decide(ctx context.Context) (heuristics.Outcome, Account) {
	problem := toBound(r.Formula)
	if problem != nil {
		r.Circuit = problem.Circuit
	}
	base := facts.New(r.Formula, r.Circuit, r.Proof)
	if problem != nil {
		(&round{run: r, base: base}).bound(ctx, problem)
	}
	r.loop(ctx, base)
	r.Conflicts = base.Conflicts()
	switch {
	case base.Refuted():
		r.Result = solver.Unsatisfiable
	case r.Result == solver.Satisfiable:
	case ctx.Err() != nil:
		r.Stopped = "interrupted"
	default:
		if r.Stopped = r.explain(); r.Equal > 0 || r.Searched > 0 && r.hasShrunk() {
			r.Lemmas = base.Lemmas()
		}
	}
	r.Reason = r.Stopped
	return r.Outcome, r.Account
}

// loop runs rounds until there is an answer or no step gets further.
func (r *run) loop(ctx context.Context, base *facts.Base) {
	for number, changed := 0, true; changed && number < tuning.MaxRounds; number++ {
		round := &round{run: r, base: base, number: number}
		if !round.open(ctx) || !round.start(ctx) {
			return
		}
		r.obstacle = obstacle{}
		changed = round.try(ctx, steps()) || !round.isWordless() && round.try(ctx, lastSteps())
	}
}

// try takes steps until one changes the base.
func (r *round) try(ctx context.Context, steps []step) bool {
	for _, step := range steps {
		if r.open(ctx) && step(r, ctx) {
			return true
		}
	}
	return false
}

// isWordless reports whether the formula is a large one in which no step has come upon two
// words that agree. Its adders then belong to constraints, which are the core's work.
func (r *round) isWordless() bool {
	return len(r.net.Order) >= tuning.LargeGates && r.Equal+r.Cases+len(r.reduced) == 0 &&
		max(len(r.net.Outputs()), len(r.unproved)) < tuning.MinWordBits
}

// hasShrunk reports whether the merges have removed more than the core would soon find
// by itself.
func (r *run) hasShrunk() bool {
	return 100*(r.firstGates-r.lastGates) >= tuning.ShrunkPercent*r.firstGates
}

// open reports whether there is still work to do.
func (r *round) open(ctx context.Context) bool {
	return !r.base.Refuted() && r.Result == solver.Unknown && ctx.Err() == nil && (r.Proof == nil || r.Proof.Err() == nil)
}

// finish refutes the constraints if the merges have left little below them.
func (r *round) finish(context.Context) bool { return r.base.Merged() > 0 && r.refuteAbove(nil) }

// finishEarly is finish, unless words are compared and none has been merged yet.
func (r *round) finishEarly(ctx context.Context) bool {
	isFresh := r.number == 0 && r.Cases == 0 && len(r.net.Circuit.Inputs) > tuning.FinishInputs
	return (!isFresh || len(r.compared) < tuning.MinWordBits) && r.finish(ctx)
}

func (r *round) huntRareBugs(ctx context.Context) bool {
	if r.Pairs > 0 {
		r.hunt(ctx)
	}
	return false
}

// Package solver is an incremental CDCL SAT solver that writes proofs.
//
// A [Solver] satisfies gini's inter.Adder, Liter, MaxVar, Solvable, Assumable
// and Model, so code written for those works with [New] as its constructor.
// [Solver.Search] adds a context and a conflict budget, and a [Heuristic] takes
// over decisions and restarts.
//
// The search alternates between a focused mode (move-to-front order, frequent
// restarts) and a stable one (activity, target phases, rare restarts), and
// simplifies the formula as it goes. Every derived clause goes to the proof
// with LRAT hints, and none needs an extension variable. A variable that
// simplification removed comes back when a later clause or assumption names it.
//
// Work is measured in steps, never in time: the same calls give the same
// search, with or without a proof. Variables are renumbered inside, so memory
// follows the variables in use and callers need not compact sparse numberings.
// Only [Solver.Model] takes a byte for every variable up to [Solver.MaxVar].
//
// A Solver is not safe for concurrent use; stop it through its context.
package solver

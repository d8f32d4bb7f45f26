// Package mulsat is a SAT solver for multiplier miters, and for ordinary
// formulas too.
//
// [Solve] decides a formula and can stream a proof. [Verify] decides an
// arithmetic identity and checks the proof as it is made. Both look for adders
// and multipliers in the clauses, and fall back on plain search.
//
// Package [github.com/mulsat/mulsat/solver] is the incremental core,
// [github.com/mulsat/mulsat/cnf] reads and writes formulas, and
// [github.com/mulsat/mulsat/encode] builds miters.
package mulsat

// Package extract recovers a circuit from bare CNF: Gates finds the gates, and
// Columns a miter's output bits, columns and rows.
//
// Nothing here depends on the order of clauses or on the numbering and polarity
// of variables. Every gate is read off the clauses that it lists, so it is
// exact; columns and rows are guesses, and strategies treat them as such.
package extract

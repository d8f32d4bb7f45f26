// Package cnf holds formulas in conjunctive normal form, with notes that say
// what their variables are in a miter, and reads and writes them as DIMACS.
//
// Notes travel in comment lines, so any solver reads an annotated file.
package cnf

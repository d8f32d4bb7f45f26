// Package proof streams refutations as LRAT, DRAT or TraceCheck traces.
//
// A prover states every step once, with its LRAT hints, and the [Writer] keeps
// what its format needs. Work that runs on several goroutines reserves ids in
// [Chunk] values, which reach the file in the order of their ids.
package proof

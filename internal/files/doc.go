// Package files opens inputs and outputs as a command line needs them.
//
// [Open] takes a path or "-", unpacks by content and decodes Unicode text.
// [Create] compresses by name and replaces an existing file only on Commit.
// A cancelled context ends any wait in either, even on a pipe that is stuck.
//
//	out, err := files.Create(ctx, path, inputPath)
//	if err != nil { ... }
//	defer out.Close() // discards the output unless it was committed
//	... write ...
//	err = out.Commit() // only now is the output complete and in place
//
// Errors of Open, Create and an Output name the file. Errors of an Input's Read
// do not: they come back through a parser, whose caller adds the Input's Name.
package files

// Standard is the path that means standard input or output.
const Standard = "-"

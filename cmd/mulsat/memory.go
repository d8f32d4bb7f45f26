package main

import (
	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/internal/limit"
)

// trimming passes progress on, and keeps the process small while the core runs. The library
// leaves that to its caller, since it changes the whole process.
func trimming(next func(mulsat.Progress)) func(mulsat.Progress) {
	var trimmer limit.Trimmer
	return func(p mulsat.Progress) {
		if next(p); p.Strategy == mulsat.Vanilla {
			trimmer.Trim()
		} else {
			trimmer.Stop()
		}
	}
}

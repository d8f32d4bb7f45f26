package main

import (
	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/internal/limit"
)

// trimming passes progress on, and keeps the process small. The library leaves that to its
// caller, since it changes the whole process.
func trimming(next func(mulsat.Progress)) func(mulsat.Progress) {
	return func(p mulsat.Progress) {
		next(p)
		limit.Trim(p.Strategy == mulsat.Vanilla)
	}
}

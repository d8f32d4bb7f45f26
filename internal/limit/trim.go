package limit

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// So many percent of the live heap may be garbage, where Go's default is 100. A flat
	// heap is collected in a millisecond. On others, the memory that is not touched saves
	// about as much time as the collections take.
	flatPercent, otherPercent = 10, 25
	// leastSpare bytes are not worth a collection.
	leastSpare = 2 << 20
)

// Trim keeps the process small, if it is called at intervals. A flat heap is a few large
// arrays without pointers, and what it has freed goes back to the system at once. Trim
// leaves the user's GOGC alone.
func Trim(flat bool) {
	switch {
	case os.Getenv("GOGC") != "":
	case !flat:
		debug.SetGCPercent(otherPercent)
	case debug.SetGCPercent(flatPercent) != flatPercent || spare() > leastSpare:
		debug.FreeOSMemory()
	}
}

func spare() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

package limit

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// trimPercent of the live heap may be garbage, where Go's default is all of it.
	trimPercent = 10
	// leastSpare bytes are not worth a collection.
	leastSpare = 2 << 20
)

// A Trimmer gives the system back what the process no longer needs, and has the collector keep
// it so until Stop is called. That suits work whose heap is a few large arrays without
// pointers, where a collection takes a millisecond. It leaves the user's GOGC alone.
type Trimmer struct{ restore func() }

// Trim is for calling at intervals while such work runs.
func (t *Trimmer) Trim() {
	if t.restore == nil && os.Getenv("GOGC") == "" {
		percent := debug.SetGCPercent(trimPercent)
		t.restore = func() { debug.SetGCPercent(percent) }
		debug.FreeOSMemory()
	}
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	if metrics.Read(samples); t.restore != nil && samples[0].Value.Uint64() > leastSpare {
		debug.FreeOSMemory()
	}
}

// Stop puts the collector back as it was.
func (t *Trimmer) Stop() {
	if t.restore != nil {
		t.restore()
		t.restore = nil
	}
}

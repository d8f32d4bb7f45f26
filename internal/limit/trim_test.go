package limit_test

import (
	"runtime/debug"
	"runtime/metrics"
	"testing"

	"github.com/mulsat/mulsat/internal/limit"
)

func gcPercent() uint64 {
	samples := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

func TestTrimmerRestoresTheCollector(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	for setting, lowered := range map[string]bool{"": true, "123": false} {
		t.Setenv("GOGC", setting)
		var trimmer limit.Trimmer
		if trimmer.Trim(); (gcPercent() < 123) != lowered {
			t.Errorf("with GOGC=%q, the collector is at %d%%", setting, gcPercent())
		}
		if trimmer.Stop(); gcPercent() != 123 {
			t.Errorf("with GOGC=%q, the collector is left at %d%%", setting, gcPercent())
		}
	}
}

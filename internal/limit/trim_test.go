package limit

import (
	"runtime/debug"
	"testing"
)

func TestTrimLeavesTheUsersSettingAlone(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	for _, c := range []struct {
		setting string
		flat    bool
		want    int
	}{{"", true, flatPercent}, {"", false, otherPercent}, {"123", true, 123}, {"123", false, 123}} {
		t.Setenv("GOGC", c.setting)
		Trim(c.flat)
		if got := debug.SetGCPercent(123); got != c.want {
			t.Errorf("%+v: the collector is at %d%%", c, got)
		}
	}
}

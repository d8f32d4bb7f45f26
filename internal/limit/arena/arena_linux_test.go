//go:build cgo

package arena

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// The test runs itself, under a cap that is too high to get in its way.
func TestOnlyACappedProcessRestarts(t *testing.T) {
	if os.Getenv("ARENA_TEST_CHILD") != "" {
		fmt.Printf("arenas=%q\n", os.Getenv("MALLOC_ARENA_MAX"))
		return
	}
	for _, tc := range []struct{ setup, want string }{
		{"ulimit -v unlimited", `arenas=""`},
		{"ulimit -v 100000000000", `arenas="1"`},
		{"ulimit -v 100000000000 && export MALLOC_ARENA_MAX=3", `arenas="3"`},
	} {
		script := "unset MALLOC_ARENA_MAX; " + tc.setup + ` || exit 77; ARENA_TEST_CHILD=1 exec "$0"`
		cmd := exec.CommandContext(t.Context(), "sh", "-c", script, os.Args[0])
		out, err := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() == 77 {
			t.Skipf("cannot set the cap: %s", out)
		}
		if err != nil || !strings.Contains(string(out), tc.want) {
			t.Errorf("%s: %v, %s", tc.setup, err, out)
		}
	}
}

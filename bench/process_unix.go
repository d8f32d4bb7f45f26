//go:build unix

package bench

import (
	"os"
	"syscall"
)

// killAll ends the child's process group, which may be empty by now.
func killAll(child *os.Process) { _ = syscall.Kill(-child.Pid, syscall.SIGKILL) }

// maxRSS is in bytes on macOS and in kilobytes elsewhere.
func maxRSS(state *os.ProcessState) int64 {
	return int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // It has 32 bits on some systems.
}

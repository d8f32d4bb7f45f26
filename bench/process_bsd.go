//go:build unix && !linux

package bench

import (
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func sampleMemory(pid int) int64 {
	out, _ := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(pid)).Output() // the process may be gone
	kB, _ := strconv.ParseInt(strings.TrimSpace(string(out)), 10, 64)
	return kB << 10
}

func finalPeak(state *os.ProcessState) int64 {
	if runtime.GOOS == "darwin" {
		return maxRSS(state)
	}
	return maxRSS(state) << 10
}

func processorName() string {
	name, _ := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output()
	return strings.TrimSpace(string(name))
}

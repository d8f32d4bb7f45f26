package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// isolate gives the child a process group, and ends it if the benchmark is killed.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// procValue returns what follows "key:" in a file of /proc.
func procValue(path, key string) string {
	data, _ := os.ReadFile(path) // the process may be gone
	for line := range strings.Lines(string(data)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func highWater(pid int) int64 {
	kB, _ := strconv.ParseInt(strings.TrimSuffix(procValue(fmt.Sprintf("/proc/%d/status", pid), "VmHWM"), " kB"), 10, 64)
	return kB << 10
}

// sampleMemory adds up the peaks of a process and its living descendants.
func sampleMemory(pid int) int64 {
	sum := highWater(pid)
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(children)) {
			if child, err := strconv.Atoi(word); err == nil {
				sum += sampleMemory(child)
			}
		}
	}
	return sum
}

// finalPeak returns the kernel's figure, or 0 if it may be ours: a child
// starts out with its parent's peak.
func finalPeak(state *os.ProcessState) int64 {
	if peak := maxRSS(state) << 10; peak > highWater(os.Getpid())+1<<20 {
		return peak
	}
	return 0
}

func processorName() string { return procValue("/proc/cpuinfo", "model name") }

//go:build !unix

package bench

import (
	"os"
	"os/exec"
)

// On these systems memory is neither measured nor limited.

func isolate(*exec.Cmd)                {}
func killAll(child *os.Process)        { _ = child.Kill() }
func sampleMemory(int) int64           { return 0 }
func finalPeak(*os.ProcessState) int64 { return 0 }
func processorName() string            { return os.Getenv("PROCESSOR_IDENTIFIER") }

//go:build cgo

package arena

import (
	"os"
	"syscall"
)

func init() {
	const setting, unlimited = "MALLOC_ARENA_MAX", ^uint64(0)
	var limit syscall.Rlimit
	if _, set := syscall.Getenv(setting); set || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == unlimited {
		return
	}
	// If anything fails, this process goes on as it is.
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(syscall.Environ(), setting+"=1"))
	}
}

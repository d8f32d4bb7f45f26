//go:build unix

package files

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestLinksAndPermissionsAreKept(t *testing.T) {
	target := saved(t, []byte("old"))
	must(t, os.Chmod(target, 0o662))
	absent := filepath.Join(t.TempDir(), "absent")
	for _, to := range []string{target, absent} {
		link := filepath.Join(t.TempDir(), "link")
		relative, err := filepath.Rel(filepath.Dir(link), to)
		must(t, err)
		must(t, os.Symlink(relative, link))
		if writeAll(t, link, to) == nil {
			t.Error("overwrote an input through a link")
		}
		must(t, writeAll(t, link))
		holds(t, to, content)
		if _, err := os.Readlink(link); err != nil {
			t.Error(err)
		}
	}
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o662 {
		t.Error(info.Mode(), err)
	}
}

func namedPipe(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "pipe.gz")
	must(t, syscall.Mkfifo(path, 0o600))
	return path
}

func TestThroughAPipe(t *testing.T) {
	path := namedPipe(t)
	written := make(chan error)
	go func() { written <- writeAll(t, path) }()
	holds(t, path, content)
	must(t, <-written)
}

func TestDevices(t *testing.T) {
	must(t, writeAll(t, os.DevNull, os.DevNull))
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	if err := writeAll(t, "/dev/full"); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("a full device gave %v", err)
	}
}

func TestAClosedPipeIsAnError(t *testing.T) {
	path := namedPipe(t)
	r, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	out, err := Create(t.Context(), path)
	must(t, errors.Join(err, r.Close()))
	_, _ = io.WriteString(out, content)
	if err := out.Commit(); !errors.Is(err, syscall.EPIPE) {
		t.Errorf("got %v", err)
	}
}

func TestStuckPipesYieldToCancellation(t *testing.T) {
	read := func(ctx context.Context, path string) error {
		_, err := readAll(ctx, path)
		return err
	}
	write := func(ctx context.Context, path string) error {
		out, err := Create(ctx, path)
		if err == nil {
			defer out.Close()
		}
		for err == nil {
			_, err = out.Write(make([]byte, 1<<16))
		}
		return err
	}
	for name, use := range map[string]func(context.Context, string) error{"read": read, "write": write} {
		for _, connected := range []bool{false, true} {
			path := filepath.Join(t.TempDir(), "pipe")
			must(t, syscall.Mkfifo(path, 0o600))
			if connected {
				idle, err := os.OpenFile(path, os.O_RDWR, 0)
				must(t, err)
				t.Cleanup(func() { idle.Close() })
			}
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			if err := use(ctx, path); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s, connected %v: %v", name, connected, err)
			}
			cancel()
		}
	}
}

//go:build linux

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

// workspace returns a directory with the named pipe "pipe", the file "kept" and
// the miter "hard.cnf", which no strategy refutes before a test can stop it.
func workspace(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	must(t, syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "kept"), []byte("kept"), 0o600))
	must(t, inside(t, dir, "encode x*y==y*x --bits 19 -o hard.cnf").Run())
	return dir
}

func inside(t *testing.T, dir, args string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "mulsat", strings.Fields(args)...)
	cmd.Dir = dir
	return cmd
}

func expectUntouched(t *testing.T, dir string) {
	t.Helper()
	kept, err := os.ReadFile(filepath.Join(dir, "kept"))
	must(t, err)
	if left, _ := filepath.Glob(filepath.Join(dir, ".*")); string(kept) != "kept" || left != nil {
		t.Errorf("the output holds %.20q, and these files are left: %v", kept, left)
	}
}

// Opening a named pipe waits for the other end, so each signal arrives in the
// phase that the test means.
func TestSignalsStopEveryPhase(t *testing.T) {
	stall := func(pipe *os.File) { _, _ = pipe.WriteString("p cnf 9 9\n1 2 0\n") }
	wait := func(*os.File) {}
	readSome := func(pipe *os.File) { _, _ = pipe.Read(make([]byte, 1)) }
	feed := func(pipe *os.File) {
		miter, _ := os.ReadFile(filepath.Join(filepath.Dir(pipe.Name()), "hard.cnf"))
		_, _ = pipe.Write(miter)
		pipe.Close()
	}
	for i, c := range []struct {
		args   string
		mode   int
		act    func(*os.File)
		status int
		output string
	}{
		{"pipe kept", os.O_WRONLY, wait, 0, "s UNKNOWN"},
		{"pipe kept", os.O_WRONLY, stall, 0, "s UNKNOWN"},
		{"pipe --strategy simulate --stats /dev/stdout", os.O_WRONLY, feed, 0, `"result": "UNKNOWN"`},
		{"pipe kept --strategy vanilla", os.O_WRONLY, feed, 0, "s UNKNOWN"},
		{"hard.cnf pipe --strategy vanilla", os.O_RDONLY, readSome, 0, "c conflicts"},
		{"hard.cnf pipe --strategy order", os.O_RDONLY, readSome, 0, "s UNKNOWN"},
		{"hard.cnf pipe --strategy strip", os.O_RDONLY, readSome, 0, "s UNKNOWN"},
		{"hard.cnf pipe --strategy count", os.O_RDONLY, readSome, 0, "s UNKNOWN"},
		{"check hard.cnf pipe", os.O_WRONLY, wait, 3, "s UNKNOWN"},
		{"equiv pipe --spec signed --cnf kept", os.O_WRONLY, wait, 3, "UNKNOWN"},
		{"inspect pipe", os.O_WRONLY, stall, 1, "signal"},
		{"encode x*y==y*x --bits 64 -o pipe", os.O_RDONLY, readSome, 1, "signal"},
	} {
		t.Run(c.args, func(t *testing.T) {
			t.Parallel()
			dir := workspace(t)
			var output bytes.Buffer
			cmd := inside(t, dir, c.args)
			cmd.Stdout, cmd.Stderr = &output, &output
			must(t, cmd.Start())
			pipe, err := os.OpenFile(filepath.Join(dir, "pipe"), c.mode, 0)
			must(t, err)
			defer pipe.Close()
			c.act(pipe)
			must(t, cmd.Process.Signal([]os.Signal{syscall.SIGINT, syscall.SIGTERM}[i%2]))
			if got := statusOf(cmd.Wait()); got != c.status || !strings.Contains(output.String(), c.output) {
				t.Errorf("exit status %d, want %d and %q in:\n%s", got, c.status, c.output, &output)
			}
			expectUntouched(t, dir)
		})
	}
}

// Nobody opens the other end of the pipe, and standard input never ends.
func TestTimeoutEndsEveryWait(t *testing.T) {
	for args, want := range map[string]int{
		"pipe kept": 0, "- kept": 0, "hard.cnf pipe": 0, "hard.cnf kept --stats pipe": 0,
		"check pipe kept": 3, "check hard.cnf -": 3, "verify x*y==y*x --bits 1000": 3,
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			dir := workspace(t)
			cmd := inside(t, dir, args+" --timeout 50ms")
			_, err := cmd.StdinPipe()
			must(t, err)
			if output, err := cmd.CombinedOutput(); statusOf(err) != want || !bytes.Contains(output, []byte("UNKNOWN")) {
				t.Errorf("%v, want status %d and UNKNOWN in:\n%s", err, want, output)
			}
			expectUntouched(t, dir)
		})
	}
}

func TestProgressShowsOnlyOnATerminal(t *testing.T) {
	t.Parallel()
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer terminal.Close()
	must(t, unix.IoctlSetPointerInt(int(terminal.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPTN)
	must(t, err)
	screen, err := os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)

	dir := workspace(t)
	var piped bytes.Buffer
	var runs []*exec.Cmd
	for _, stderr := range []io.Writer{&piped, screen} {
		cmd := inside(t, dir, "hard.cnf /dev/null --strategy vanilla")
		cmd.Stderr = stderr
		must(t, cmd.Start())
		runs = append(runs, cmd)
	}
	screen.Close()
	shown := make([]byte, len("\rvanilla: "))
	_, err = io.ReadFull(terminal, shown)
	must(t, err)
	for _, cmd := range runs {
		must(t, cmd.Process.Signal(os.Interrupt))
		must(t, cmd.Wait())
	}
	if string(shown) != "\rvanilla: " || piped.Len() > 0 {
		t.Errorf("the terminal shows %q, and the pipe %q", shown, &piped)
	}
}

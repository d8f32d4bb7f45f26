package testkit

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/internal/files"
)

// Checkout returns the root directory of the module.
func Checkout() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared returns the path of a file in the directory "shared" beside the
// checkout, which holds other people's data. It skips the test without one.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Checkout(), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Skip(err)
	}
	return path
}

// Instance reads a shared formula such as "miters/lec_CvW_12.cnf.xz".
func Instance(t testing.TB, name string) *cnf.Formula {
	t.Helper()
	in, err := files.Open(t.Context(), Shared(t, "instances/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	f, err := cnf.Read(in, cnf.ReadOptions{})
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return f
}

// Lratcheck fails the test unless the outside checker accepts lrat as a
// refutation of f, in pure resolution if that is asked for. It runs lratcheck
// from PATH or else from the shared source, and skips the test with neither.
func Lratcheck(t testing.TB, f *cnf.Formula, lrat []byte, resolution bool) {
	t.Helper()
	command := []string{"lratcheck"}
	if _, err := exec.LookPath(command[0]); err != nil {
		command = []string{"go", "run", Shared(t, "tools/lratcheck.go")} // go caches the build
	}
	if resolution {
		command = append(command, "-resolution")
	}
	var formula bytes.Buffer
	if err := cnf.Write(&formula, f); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for i, content := range [][]byte{formula.Bytes(), lrat} {
		path := filepath.Join(dir, []string{"f.cnf", "p.lrat"}[i])
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		command = append(command, path)
	}
	if out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
		t.Fatalf("lratcheck: %v\n%s", err, out)
	}
}

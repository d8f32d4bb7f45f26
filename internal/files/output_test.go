package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeAll(t *testing.T, path string, others ...string) error {
	t.Helper()
	out, err := Create(t.Context(), path, others...)
	if err != nil {
		return err
	}
	defer out.Close()
	_, err = io.WriteString(out, content)
	return errors.Join(err, out.Commit())
}

// holds checks the content of the file, and that it is alone in its directory.
func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := readAll(t.Context(), path); got != want || err != nil {
		t.Errorf("%s holds %q, %v", path, got, err)
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the directory holds %v, %v", entries, err)
	}
}

func TestOnlyCommitReplaces(t *testing.T) {
	path := saved(t, []byte("old"))
	out, err := Create(t.Context(), path)
	must(t, err)
	_, err = io.WriteString(out, "half")
	must(t, errors.Join(err, out.Close()))
	if out.Commit() == nil {
		t.Error("committed a discarded output")
	}
	holds(t, path, "old")
	must(t, writeAll(t, path))
	holds(t, path, content)
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	path := saved(t, []byte("old"))
	out, err := Create(t.Context(), path)
	must(t, err)
	r, w := io.Pipe()
	r.Close()
	out.w = w
	_, _ = io.WriteString(out, content)
	if err := out.Commit(); !errors.Is(err, io.ErrClosedPipe) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
	holds(t, path, "old")
}

func TestCreateCompressesByName(t *testing.T) {
	for name, magic := range map[string]string{"p.lrat.gz": "\x1f\x8b", "P.ZST": "\x28\xb5", "p.lrat": "p cnf"} {
		path := filepath.Join(t.TempDir(), name)
		must(t, writeAll(t, path))
		holds(t, path, content)
		if raw, _ := os.ReadFile(path); !strings.HasPrefix(string(raw), magic) {
			t.Errorf("%s holds %q", name, raw)
		}
	}
}

func TestCreateRefuses(t *testing.T) {
	input := saved(t, []byte("old"))
	dir := filepath.Dir(input)
	t.Chdir(dir)
	for path, want := range map[string]string{
		input:                "would overwrite",
		filepath.Base(input): "would overwrite",
		"stats.json":         "would overwrite",
		"p.xz":               ".gz or .zst",
		"absent/p":           "absent/p: ",
		dir:                  dir + ": ",
		"":                   ": ",
	} {
		if err := writeAll(t, path, "", input, filepath.Join(dir, "stats.json")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", path, err, want)
		}
	}
	holds(t, input, "old")
}

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mulsat/mulsat/internal/testkit"
)

// TestFreshClone uses the last commit as a newcomer would.
func TestFreshClone(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the module afresh")
	}
	if err := exec.CommandContext(t.Context(), "git", "-C", testkit.Checkout(), "ls-files", "--error-unmatch", "go.mod").Run(); err != nil {
		t.Skip("no git checkout:", err)
	}
	t.Parallel()
	clone, bin, elsewhere := t.TempDir(), t.TempDir(), t.TempDir()
	run := func(dir string, command ...string) string {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOBIN="+bin, "GOWORK=off")
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", command, err, output)
		}
		return string(output)
	}
	write := func(name, content string) {
		t.Helper()
		must(t, os.WriteFile(filepath.Join(elsewhere, name), []byte(content), 0o600))
	}
	read := func(name string) string {
		t.Helper()
		content, err := os.ReadFile(filepath.Join(clone, name))
		must(t, err)
		return string(content)
	}

	run(clone, "git", "clone", "--quiet", "file://"+filepath.ToSlash(testkit.Checkout()), ".")
	run(clone, "go", "install", "./cmd/mulsat")
	program := filepath.Join(bin, "mulsat")
	if got := run(elsewhere, program, "verify", "x*y == y*x", "--bits", "32", "--timeout", "2m"); !strings.Contains(got, "steps, checked") {
		t.Errorf("verify printed:\n%s", got)
	}

	// CBMC passes an empty argv[0] and reads every variable, in order.
	const variables = 3000
	write("f.cnf", fmt.Sprintf("p cnf %d 2\n1 0\n", variables))
	cbmc := exec.CommandContext(t.Context(), program, "f.cnf")
	cbmc.Args[0], cbmc.Dir = "", elsewhere
	output, err := cbmc.Output()
	var model string
	for _, line := range regexp.MustCompile(`(?m)^v(.{1,1000})$`).FindAllSubmatch(output, -1) {
		model += string(line[1])
	}
	want := ""
	for v := 1; v <= variables; v++ {
		want += fmt.Sprint(" ", v)
	}
	if statusOf(err) != 10 || strings.ReplaceAll(model, "-", "") != want+" 0" {
		t.Errorf("called as CBMC does: %v\n%.500s", err, output)
	}

	// Another module runs the program from the library's page.
	const module = "github.com/mulsat/mulsat"
	write("go.mod", strings.Replace(read("go.mod"), module, "example.com/user", 1)+
		fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, clone))
	write("go.sum", read("go.sum"))
	write("main.go", regexp.MustCompile("(?s)```go\n(package main.*?)```").FindStringSubmatch(read("docs/library.md"))[1])
	if got := run(elsewhere, "go", "run", "."); !strings.Contains(got, "holds") {
		t.Errorf("the library's example printed:\n%s", got)
	}
}

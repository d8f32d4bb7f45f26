package cnf_test

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/mulsat/mulsat/cnf"
)

// The file pins version 1 of the notes, which every later release must read.
func TestGoldenNotes(t *testing.T) {
	golden, err := os.ReadFile("testdata/notes-v1.cnf")
	if err != nil {
		t.Fatal(err)
	}
	f, warnings, err := read(string(golden), true)
	if err != nil || warnings != "" {
		t.Fatal(warnings, err)
	}
	want := []cnf.Note{
		1: {Role: cnf.Input},
		2: {Role: cnf.Input, Row: 1},
		3: {Role: cnf.Tableau, Side: cnf.Left},
		4: {Role: cnf.Sum, Side: cnf.Right, Column: 3, Row: 2},
		5: {Role: cnf.Carry, Side: cnf.Left, Column: 4, Row: 2},
		6: {Role: cnf.Logic, Side: cnf.Right, Column: 1, Row: -1},
		8: {Role: cnf.Differ, Column: 3},
		9: {Side: cnf.Left, Column: 5},
	}
	if !slices.Equal(f.Notes, want) {
		t.Errorf("read %v", f.Notes)
	}
	if got := written(t, f); got != strings.ReplaceAll(string(golden), "\r", "") {
		t.Errorf("wrote\n%s", got)
	}
}

func TestFlawedNotesAreDropped(t *testing.T) {
	const good = "c mulsat notes 1\nc note 1 input - 0 0\n"
	for comments, want := range map[string]string{
		"c note 1 input - 0 0\n":                   "",
		"c mulsat notes 1\nc note that\n":          "",
		"c mulsat notes 2\nc note 1 input - 0 0\n": "line 1: the notes have version 2",
		"c mulsat notes\n":                         "line 1: the version",
		good + "c note 2 sum left 1\n":             "line 3: a note is not of the form",
		good + "c note 2 sum left 1 1 1\n":         "line 3: a note is not of the form",
		good + "c note 2 borrow left 1 1\n":        "line 3: a note is not of the form",
		good + "c note 2 sum up 1 1\n":             "line 3: a note is not of the form",
		good + "c note 2 sum left 4294967297 1\n":  "line 3: a note has a number out of range",
		good + "c note -2 sum left 1 1\n":          "line 3: a note has a number out of range",
		good + "c note 200000000 sum left 1 1\n":   "line 3: a note names variable 200000000",
		good + "c note 1 sum left 1 1\n":           "line 3: a second, different note",
	} {
		f, warnings, err := read(comments+"p cnf 2 1\n1 -2 0\n", true)
		if err != nil || f.Notes != nil || !slices.Equal(flatten(f), []int{1, -2, 0}) {
			t.Errorf("%q: %v, %v", comments, f, err)
		}
		if !strings.Contains(warnings, want) || want == "" && warnings != "" {
			t.Errorf("%q: warned %q, want %q", comments, warnings, want)
		}
	}
}

func TestWriteRefusesAnUnknownRole(t *testing.T) {
	f := &cnf.Formula{Notes: []cnf.Note{1: {Role: 200}}}
	f.Declare(1)
	if cnf.Write(io.Discard, f) == nil {
		t.Error("no error")
	}
}

// FuzzNotes requires that no comment changes the clauses, and that the notes
// which are accepted survive writing.
func FuzzNotes(f *testing.F) {
	f.Add("note 1 input - 0 0\nnote 12 carry right 3 -1")
	f.Add("mulsat notes 2\nnote 3 sum left 1")
	f.Fuzz(func(t *testing.T, lines string) {
		comments := strings.NewReplacer("\n", "\nc ", "\r", "\rc ").Replace(lines)
		got, _, err := read("c mulsat notes 1\nc "+comments+"\n"+clean, true)
		if err != nil || !slices.Equal(flatten(got), []int{1, -2, 0, 2, 3, -12, 0, -1, 0}) || got.MaxVar() != 12 {
			t.Fatalf("the comments changed the formula: %v", err)
		}
		if again, warnings, err := read(written(t, got), true); err != nil || warnings != "" || written(t, again) != written(t, got) {
			t.Fatalf("writing changed the notes: %q, %v", warnings, err)
		}
	})
}

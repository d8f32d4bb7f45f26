package bench

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

// golden returns invented runs in version 1 of the format, which must stay readable.
func golden(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.csv")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func mustRead(t testing.TB, text string) []record {
	t.Helper()
	records, err := readRecords(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func TestVersion1(t *testing.T) {
	records := mustRead(t, golden(t))
	want := record{
		instance: "=1+1 <b>|é.cnf", digest: "sha256:0011223344556677", solver: "search", cores: 1, version: "1.0",
		result: sat, check: verified, wall: 1.5, cpu: 1.4, checkTime: 0.001, memory: 9e6, conflicts: 77, proofSteps: absent, proofBytes: absent,
		timeLimit: 10, memoryLimit: 1 << 30, machine: "Example CPU, 2 cores, linux/amd64", date: "2026-01-02",
	}
	if len(records) != 10 || records[7] != want {
		t.Fatalf("read %+v", records)
	}
	if got := mustRead(t, string(formatRecords(records))); !slices.Equal(got, records) {
		t.Errorf("written and read again: %+v", got)
	}
}

func TestTextStaysText(t *testing.T) {
	r := mustRead(t, golden(t))[0]
	for _, name := range []string{"=cmd()", "+1", "-x*y", "@a", "'quoted", "1e5", "007", " padded "} {
		r.instance = name
		data := formatRecords([]record{r})
		if !bytes.Contains(data, []byte("1,'"+name+",")) || mustRead(t, string(data))[0] != r {
			t.Errorf("%q is written as %s", name, data)
		}
	}
	if got := printable("a\nb\xff\x00é"); got != `a\nb\xff\x00é` {
		t.Errorf("got %s", got)
	}
}

func TestAsSpreadsheetsSaveIt(t *testing.T) {
	clean := golden(t)
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           string(wide),
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"semicolons":       strings.NewReplacer(", ", ", ", ",", ";").Replace(clean),
		"tabs":             strings.NewReplacer(", ", ", ", ",", "\t").Replace(clean),
		"title and gaps":   "Runs\n\n" + strings.ReplaceAll(clean, "\n", "\n,,,\n"),
		"whole with point": strings.NewReplacer("\n1,", "\n1.0,", ",500,", ",500.0,").Replace(clean),
		"capitals":         strings.NewReplacer("true", "TRUE", "false", "FALSE", "solver", "Solver").Replace(clean),
	} {
		if got, err := readRecords(strings.NewReader(text)); err != nil || !slices.Equal(got, mustRead(t, clean)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBadData(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"\n1,hard", "\n2,hard", `line 10: the format is "2"`},
		{"format,", "", "no header"},
		{",wall_s,", ",wall,", `"wall_s" is missing`},
		{",cpu_s,", ",wall_s,", "two columns"},
		{",0.75,", `,"0,75",`, `line 3: wall_s "0,75"`},
		{",0.75,", ",0,75,", "line 3: "},
		{",0.75,", ",NaN,", "line 3: wall_s"},
		{",0.75,", ",,", "line 3: wall_s is empty"},
		{",memout,", ",perhaps,", "line 10: result"},
		{`",5,`, `",4,`, "line 3: search on x*y == y*x, array at 4 bits is also on line 2"},
		{"é", "\xe9", "not UTF-8"},
	} {
		_, err := readRecords(strings.NewReader(strings.Replace(golden(t), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %q: %v, want %q", c.new, c.old, err, c.want)
		}
	}
}

func FuzzReadRecords(f *testing.F) {
	f.Add(golden(f))
	f.Add(strings.Join(strings.SplitAfter(golden(f), "\n")[:2], ""))
	f.Add("format;bits\n1;\"")
	f.Fuzz(func(t *testing.T, text string) {
		records, err := readRecords(strings.NewReader(text))
		if err != nil || len(records) == 0 {
			return
		}
		if again := mustRead(t, string(formatRecords(records))); !slices.Equal(again, records) {
			t.Fatalf("%+v became %+v", records, again)
		}
		var p page
		p.grid(records, timeCell)
		p.grid(records, proofCell)
		if c := cactusPlot(records, chooseStyles(records)); c.lines != nil {
			c.build("")
		}
	})
}

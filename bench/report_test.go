package bench

import (
	"encoding/xml"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReport(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, dataName), golden(t))
	write(t, filepath.Join(dir, notesName), "# Mine\n")
	if err := Report(dir); err != nil {
		t.Fatal(err)
	}
	report := readText(filepath.Join(dir, reportName))
	for _, want := range []string{
		"# Mine\n\n## Growth",
		"| search | 7 bits in 6.75 s | timeout at 8 bits | **3.00^n** (4 to 7 bits",
		"| **n^2.0** (8 to 32 bits", "| **n^3.0** (8 to 32 bits",
		"| 8 | timeout |",
		"| search | 1 of 2 | 10.8 | 1.50 |", // PAR-2 is (1.5 + 2*10) / 2
		`| =1+1 \<b\>\|é.cnf | sat | 1.50 |  |`,
		"| 32 | 328 k, 6.68 MiB, 0.700 s |",
		"- **search**: hard.cnf.xz",
	} {
		if !strings.Contains(report, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	for section := range strings.SplitSeq(report, "\n## ") {
		if strings.Contains(section, "search") && strings.Contains(section, "sweep+proof") && !strings.HasPrefix(section, "Conditions") {
			t.Errorf("runs with and without a proof are compared in:\n%s", section)
		}
	}
	pictures := regexp.MustCompile(`\]\((.*)\.svg\)`).FindAllStringSubmatch(report, -1)
	if len(pictures) != 4 {
		t.Errorf("%d pictures", len(pictures))
	}
	for _, picture := range pictures {
		path := filepath.Join(dir, picture[1])
		var svg struct {
			Texts []string `xml:"g>text"`
		}
		if err := xml.Unmarshal([]byte(readText(path+".svg")), &svg); err != nil {
			t.Error(err)
		}
		if texts := strings.Join(svg.Texts, "\n"); strings.HasPrefix(picture[1], "cactus") && !strings.Contains(texts, "<a&b>+cores (1 of 1)") {
			t.Errorf("the legend lacks a solver:\n%s", texts)
		}
		if _, err := png.Decode(strings.NewReader(readText(path + ".png"))); err != nil {
			t.Error(err)
		}
	}
}

func TestTimeoutIsNoPoint(t *testing.T) {
	runs := mustRead(t, golden(t))[:4]
	if l := scalingPlot(runs, wallTime(), nil).lines[0]; len(l.points) != 3 || l.label != "search (timeout at 8)" {
		t.Errorf("got %+v", l)
	}
}

func TestPlotsOfOnePoint(t *testing.T) {
	dir := t.TempDir()
	r := mustRead(t, golden(t))[4]
	r.wall, r.proofSteps, r.timeLimit = 0, 0, 0
	write(t, filepath.Join(dir, dataName), string(formatRecords([]record{r})))
	if err := Report(dir); err != nil {
		t.Fatal(err)
	}
}

func TestFitSeesPastFixedCosts(t *testing.T) {
	var series []record
	for _, n := range []int64{4, 5, 6, 7, 8, 9, 10, 12, 16, 24, 32, 48, 64, 96, 128} {
		series = append(series, record{bits: n, result: unsat, wall: 0.05 + float64(n*n)/5000})
	}
	if f, ok := fitSeries(series, wallTime()); !ok || f.exponential || f.rate < 1.95 || f.rate > 2.05 {
		t.Errorf("a quadratic is fitted as %v", f)
	}
	if f, ok := fitSeries(series[:8], wallTime()); ok {
		t.Errorf("a plateau is fitted as %v", f)
	}
}

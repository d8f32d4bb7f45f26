package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

const (
	reportName = "report.md"
	notesName  = "notes.md"
)

// Report writes report.md and its plots, as SVG and PNG, from runs.csv in dir.
// If dir has a notes.md, the report opens with it. If the data holds a rejected
// answer or a disagreement, the report says so and so does the error.
func Report(dir string) error {
	records, err := loadRecords(dir)
	if err != nil {
		return err
	}
	if len(records) == 0 {
		return fmt.Errorf("%s holds no runs", filepath.Join(dir, dataName))
	}
	notes, err := os.ReadFile(filepath.Join(dir, notesName))
	if errors.Is(err, fs.ErrNotExist) {
		notes = []byte("# Benchmark")
	} else if err != nil {
		return err
	}
	r := &reporter{dir: dir, styles: chooseStyles(records), taken: map[string]bool{}}
	r.paragraph("%s", strings.TrimSpace(string(notes)))
	found := faults(records)
	if found != nil {
		r.paragraph("## Faults\n\n**At least one solver is wrong.**")
		for _, fault := range found {
			r.paragraph("- %s", escape(fault))
		}
	}
	r.scaling(filter(records, func(r record) bool { return r.bits > 0 }))
	r.files(filter(records, func(r record) bool { return r.bits == 0 }))
	r.conditions(records)

	text := strings.TrimSuffix(r.String(), "\n")
	if err := errors.Join(r.err, writeFile(context.Background(), filepath.Join(dir, reportName), []byte(text))); err != nil {
		return err
	}
	if found != nil {
		return fmt.Errorf("the benchmark failed:\n  %s", strings.Join(found, "\n  "))
	}
	return nil
}

type reporter struct {
	page
	dir    string
	styles map[string]style // by solver
	taken  map[string]bool  // the names of plots
	err    error            // the first from a plot
}

// proofMode is the only way in which runs with and without a proof are
// grouped, so that no table or plot compares them.
func proofMode(r record) string {
	if r.proof {
		return "with proof"
	}
	return "without proof"
}

func (r *reporter) scaling(records []record) {
	if records == nil {
		return
	}
	problems := groupBy(records, byInstance)
	for _, runs := range problems {
		slices.SortStableFunc(runs, func(a, b record) int { return cmp.Compare(a.bits, b.bits) })
	}
	for _, runs := range groupBy(slices.Concat(problems...), proofMode) {
		r.growth(runs)
	}
	r.paragraph("Each series is fitted as c·n^k and as c·b^n in the width n, and the better law is shown with the R² of both. "+
		"A fit takes the widest runs, where fixed costs matter least: at least %d, each of %g s or %g steps or more, that grow %d-fold. "+
		"If the narrowest runs hardly grow, the least of them is subtracted as the fixed cost. "+
		"Over a few widths the two laws are hard to tell apart.",
		minFitPoints, wallTime().floor, proofSize().floor, minGrowth)
	for _, problem := range problems {
		for _, runs := range groupBy(problem, proofMode) {
			title := runs[0].instance + ", " + proofMode(runs[0])
			r.paragraph("## %s", escape(title))
			r.picture(title, "time", scalingPlot(runs, wallTime(), r.styles))
			r.times(runs)
			r.picture(title, "steps", scalingPlot(runs, proofSize(), r.styles))
			r.proofs(runs)
		}
	}
}

func (r *reporter) growth(records []record) {
	r.paragraph("## Growth %s", proofMode(records[0]))
	header, measures := []string{"problem", "solver", "widest solved", "stopped by", "time grows as"}, []measure{wallTime()}
	if records[0].proof {
		header, measures = append(header, "steps grow as"), append(measures, proofSize())
	}
	var rows [][]string
	for _, problem := range groupBy(records, byInstance) {
		for _, series := range groupBy(problem, bySolver) {
			row := []string{escape(series[0].instance), escape(series[0].solver), "none", ""}
			for _, run := range series {
				if run.decided() {
					row[2] = fmt.Sprintf("%d bits in %s s", run.bits, significant(run.wall))
				} else if row[3] == "" {
					row[3] = fmt.Sprintf("%s at %d bits", timeCell(run), run.bits)
				}
			}
			for _, m := range measures {
				if f, ok := fitSeries(series, m); ok {
					row = append(row, f.String())
				} else {
					row = append(row, "too few points")
				}
			}
			rows = append(rows, row)
		}
	}
	r.table(header, len(header), rows)
}

func (r *reporter) times(runs []record) {
	r.paragraph("Wall time in seconds. A strategy in brackets is the one that gave the answer.")
	r.grid(runs, timeCell)
}

func (r *reporter) proofs(runs []record) {
	if slices.ContainsFunc(runs, func(r record) bool { return proofCell(r) != "" }) {
		r.paragraph("Each proof's steps, size and time to check.")
		r.grid(runs, proofCell)
	}
}

func (r *reporter) files(records []record) {
	for _, runs := range groupBy(records, proofMode) {
		title := "Files " + proofMode(runs[0])
		r.paragraph("## %s", title)
		var rows [][]string
		var unsolved []string
		for _, series := range groupBy(runs, bySolver) {
			total, score, peak := 0.0, 0.0, int64(absent)
			solved := filter(series, record.decided)
			for _, run := range series {
				if run.decided() {
					total, score, peak = total+run.wall, score+run.wall, max(peak, run.memory)
				} else {
					score += 2 * run.timeLimit
				}
			}
			rows = append(rows, []string{
				escape(series[0].solver), fmt.Sprintf("%d of %d", len(solved), len(series)),
				significant(score / float64(len(series))), significant(total), sizeText(peak),
			})
			if left := filter(series, func(r record) bool { return !r.decided() }); left != nil {
				unsolved = append(unsolved, fmt.Sprintf("- **%s**: %s", escape(series[0].solver), distinct(left, byInstance)))
			}
		}
		r.table([]string{"solver", "solved", "PAR-2 (s)", "time on those solved (s)", "peak memory on those"}, 1, rows)
		r.paragraph("PAR-2 is the mean wall time, with twice the time limit for each file that was not solved.")
		r.picture(title, "cactus", cactusPlot(runs, r.styles))
		r.times(runs)
		r.proofs(runs)
		if unsolved != nil {
			r.paragraph("Not solved:\n\n%s", strings.Join(unsolved, "\n"))
		}
	}
}

func (r *reporter) conditions(records []record) {
	r.paragraph("## Conditions")
	r.paragraph("Measured on %s, on %s. Every figure is in [%s](%[3]s).",
		distinct(records, func(r record) string { return r.machine }), distinct(records, func(r record) string { return r.date }), dataName)
	var rows [][]string
	for _, series := range groupBy(records, bySolver) {
		rows = append(rows, []string{
			escape(series[0].solver),
			distinct(series, func(r record) string { return cmp.Or(r.command, r.version, "not reported") }),
			distinct(series, func(r record) string { return fmt.Sprint(r.cores) }),
			distinct(series, func(r record) string { return fmt.Sprintf("%g s", r.timeLimit) }),
			distinct(series, func(r record) string { return sizeText(r.memoryLimit) }),
		})
	}
	r.table([]string{"solver", "version or command", "cores", "time limit", "memory limit"}, 2, rows)
}

// picture saves and shows a chart, unless it is empty.
func (r *reporter) picture(title, kind string, c chart) {
	if len(c.lines) == 0 || r.err != nil {
		return
	}
	name := kind + "-" + slug(title)
	for n := 2; r.taken[name]; n++ {
		name = fmt.Sprintf("%s-%s-%d", kind, slug(title), n)
	}
	r.taken[name] = true
	r.err = c.save(title, filepath.Join(r.dir, name))
	r.paragraph("![%s against %s](%s.svg)", c.yLabel, c.xLabel, name)
}

// slug makes a title safe as part of a file's name: "x*y == y*x" gives "xy-eq-yx".
func slug(title string) string {
	const longest = 100
	spelt := strings.NewReplacer("*", "", "==", " eq ", "+", " plus ", "-", " minus ", "^", " pow ").Replace(strings.ToLower(title))
	words := strings.FieldsFunc(spelt, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := strings.Join(words, "-")
	return name[:min(len(name), longest)]
}

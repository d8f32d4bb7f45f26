package bench

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// page is a Markdown document. What goes in must be escaped already.
type page struct{ strings.Builder }

func (p *page) paragraph(format string, args ...any) { fmt.Fprintf(p, format+"\n\n", args...) }

// table aligns the columns from firstNumber on to the right.
func (p *page) table(header []string, firstNumber int, rows [][]string) {
	rule := slices.Repeat([]string{"---"}, len(header))
	for i := firstNumber; i < len(rule); i++ {
		rule[i] = "--:"
	}
	for _, row := range slices.Concat([][]string{header, rule}, rows) {
		fmt.Fprintf(p, "| %s |\n", strings.Join(row, " | "))
	}
	p.WriteByte('\n')
}

// escape keeps text from being read as Markdown, HTML or mathematics.
func escape(text string) string {
	var b strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>|&~$#", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// significant gives three digits, and never an exponent.
func significant(x float64) string {
	decimals := 3
	if x > 0 {
		decimals = min(3, max(0, 2-int(math.Floor(math.Log10(x)))))
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// scaled writes n with the largest of the units, which step by base, that keeps it above 1.
func scaled(n int64, base float64, units ...string) string {
	if n == absent {
		return ""
	}
	x, i := float64(n), 0
	for ; x >= base && i+1 < len(units); i++ {
		x /= base
	}
	if i == 0 {
		return fmt.Sprint(n, units[0])
	}
	return significant(x) + units[i]
}

func countText(n int64) string { return scaled(n, 1000, "", " k", " M", " G") }
func sizeText(n int64) string  { return scaled(n, 1024, " B", " KiB", " MiB", " GiB") }

// timeCell gives a time only for a run that has an answer.
func timeCell(r record) string {
	switch {
	case r.check == rejected:
		return "**wrong**"
	case !r.decided():
		return r.result
	}
	text := significant(r.wall)
	if r.check == unchecked || r.check == timedOut {
		text += " (unchecked)"
	}
	if strategy := r.answeredBy(); strategy != "" {
		text += " (" + escape(strategy) + ")"
	}
	return text
}

func proofCell(r record) string {
	if !r.decided() || r.proofBytes == absent {
		return ""
	}
	parts := []string{sizeText(r.proofBytes)}
	if r.proofSteps != absent {
		parts = slices.Insert(parts, 0, countText(r.proofSteps))
	}
	if r.checkTime != absent {
		parts = append(parts, significant(r.checkTime)+" s")
	}
	return strings.Join(parts, ", ")
}

// grid adds a table with a row for each subject and a column for each solver.
func (p *page) grid(records []record, cell func(record) string) {
	header := []string{"file", "answer"}
	if records[0].bits > 0 {
		header = []string{"bits"}
	}
	labels := len(header)
	place := map[string]int{}
	for _, series := range groupBy(records, bySolver) {
		place[series[0].solver] = len(header)
		header = append(header, escape(series[0].solver))
	}
	var rows [][]string
	for _, runs := range groupBy(records, record.subject) {
		row := make([]string, len(header))
		for _, r := range runs {
			row[place[r.solver]] = cell(r)
		}
		if strings.Join(row, "") == "" {
			continue
		}
		if row[0] = fmt.Sprint(runs[0].bits); runs[0].bits == 0 {
			row[0] = escape(runs[0].instance)
			row[1] = distinct(filter(runs, record.decided), func(r record) string { return r.result })
		}
		rows = append(rows, row)
	}
	p.table(header, labels, rows)
}

// distinct lists the different texts that records give, escaped.
func distinct(records []record, text func(record) string) string {
	var texts []string
	for _, group := range groupBy(records, text) {
		texts = append(texts, escape(text(group[0])))
	}
	return strings.Join(texts, "; ")
}

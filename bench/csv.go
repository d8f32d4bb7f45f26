package bench

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mulsat/mulsat/internal/files"
	"github.com/mulsat/mulsat/internal/text"
)

const (
	dataName = "runs.csv"
	// Each row gives the version of the format, so that it survives sorting.
	versionColumn = "format"
	dataVersion   = "1"
	// maxFigure keeps sums of figures, and the axes of plots, finite.
	maxFigure = 1e18
)

// field ties a column of the file to a part of a record.
type field struct {
	name     string
	value    any      // *string, *bool, *int64 or *float64
	optional bool     // an empty cell is allowed: an absent figure, or no text
	choices  []string // if not nil, the words allowed
}

func (r *record) fields() []field {
	return []field{
		{name: "instance", value: &r.instance},
		{name: "bits", value: &r.bits},
		{name: "solver", value: &r.solver},
		{name: "proof", value: &r.proof},
		{name: "cores", value: &r.cores},
		{name: "result", value: &r.result, choices: []string{sat, unsat, timedOut, memOut, gaveUp, crashed}},
		{name: "wall_s", value: &r.wall, optional: true},
		{name: "cpu_s", value: &r.cpu, optional: true},
		{name: "peak_bytes", value: &r.memory, optional: true},
		{name: "conflicts", value: &r.conflicts, optional: true},
		{name: "proof_steps", value: &r.proofSteps, optional: true},
		{name: "proof_bytes", value: &r.proofBytes, optional: true},
		{name: "check", value: &r.check, choices: []string{verified, rejected, unchecked, timedOut}, optional: true},
		{name: "check_s", value: &r.checkTime, optional: true},
		{name: "limit_s", value: &r.timeLimit},
		{name: "limit_bytes", value: &r.memoryLimit},
		{name: "digest", value: &r.digest, optional: true},
		{name: "command", value: &r.command, optional: true},
		{name: "version", value: &r.version, optional: true},
		{name: "machine", value: &r.machine, optional: true},
		{name: "date", value: &r.date, optional: true},
		{name: "detail", value: &r.detail, optional: true},
	}
}

func (f field) format() string {
	switch v := f.value.(type) {
	case *string:
		return protect(*v)
	case *bool:
		return strconv.FormatBool(*v)
	case *int64:
		if *v != absent {
			return strconv.FormatInt(*v, 10)
		}
	case *float64:
		if *v != absent {
			return strconv.FormatFloat(*v, 'f', -1, 64)
		}
	}
	return ""
}

// protect puts an apostrophe before text that a spreadsheet would take for a
// formula or a number, or that the reader would trim.
func protect(s string) string {
	_, err := strconv.ParseFloat(s, 64)
	if err == nil || s != strings.TrimSpace(s) || strings.IndexAny(s, "=+-@'") == 0 {
		return "'" + s
	}
	return s
}

func (f field) parse(cell string) error {
	exact, isProtected := strings.CutPrefix(cell, "'")
	if !isProtected {
		exact = strings.TrimSpace(cell)
	}
	if !utf8.ValidString(cell) {
		return errors.New("is not UTF-8: save the file in that encoding")
	}
	if exact == "" && !f.optional {
		return errors.New("is empty")
	}
	var err error
	switch v := f.value.(type) {
	case *string:
		if *v = printable(exact); f.choices != nil && exact != "" {
			if *v = strings.ToLower(exact); !slices.Contains(f.choices, *v) {
				return fmt.Errorf("is not one of %s", strings.Join(f.choices, ", "))
			}
		}
	case *bool:
		if *v, err = strconv.ParseBool(exact); err != nil {
			return errors.New("is neither true nor false")
		}
	case *int64:
		if *v = absent; exact != "" {
			if *v, err = strconv.ParseInt(whole(exact), 10, 64); err != nil || *v < 0 || *v > maxFigure {
				return errors.New("is not a count in plain digits")
			}
		}
	case *float64:
		if *v = absent; exact != "" {
			if *v, err = strconv.ParseFloat(exact, 64); err != nil || !(*v >= 0 && *v <= maxFigure) {
				return errors.New("is not a number of seconds such as 1234.5")
			}
		}
	}
	return nil
}

// whole drops the decimal that data-frame libraries give a column with gaps.
func whole(number string) string { return strings.TrimSuffix(number, ".0") }

// printable escapes what could break a line or an XML file.
func printable(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		r, n := utf8.DecodeRuneInString(s)
		if strconv.IsGraphic(r) && (r != utf8.RuneError || n > 1) {
			b.WriteString(s[:n])
		} else {
			b.WriteString(strings.Trim(strconv.Quote(s[:n]), `"`))
		}
		s = s[n:]
	}
	return b.String()
}

func formatRecords(records []record) []byte {
	rows := [][]string{{versionColumn}}
	for _, f := range new(record).fields() {
		rows[0] = append(rows[0], f.name)
	}
	for _, r := range records {
		row := []string{dataVersion}
		for _, f := range r.fields() {
			row = append(row, f.format())
		}
		rows = append(rows, row)
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(rows) // a Buffer takes everything
	return out.Bytes()
}

// writeFile replaces a file whole or not at all, even once ctx has ended.
func writeFile(ctx context.Context, path string, data []byte) error {
	out, err := files.Create(context.WithoutCancel(ctx), path)
	if err != nil {
		return err
	}
	defer out.Close()
	if _, err := out.Write(data); err != nil {
		return err
	}
	return out.Commit()
}

func loadRecords(dir string) ([]record, error) {
	path := filepath.Join(dir, dataName)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records, err := readRecords(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return records, nil
}

// readRecords also takes the file as a spreadsheet saves it: in UTF-16, with
// another separator, with empty rows, or with columns moved or added.
func readRecords(r io.Reader) ([]record, error) {
	decoded, err := text.Decode(r)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(decoded)
	if err != nil {
		return nil, err
	}
	content := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord = separator(content), -1
	reader.TrimLeadingSpace = reader.Comma != '\t'

	var header []string
	var records []record
	lines := map[[2]string]int{}
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) && header == nil {
			return nil, fmt.Errorf("no header with a %q column: this is not a benchmark's data", versionColumn)
		} else if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		if strings.TrimSpace(strings.Join(row, "")) == "" {
			continue
		}
		if header == nil {
			if header, err = parseHeader(row); err != nil {
				return nil, fmt.Errorf("line %d: %w", line, err)
			}
			continue
		}
		rec, err := parseRow(header, row)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		run := [2]string{rec.subject(), rec.solver}
		if first, ok := lines[run]; ok {
			return nil, fmt.Errorf("line %d: %s on %s is also on line %d", line, rec.solver, rec.subject(), first)
		}
		lines[run] = line
		records = append(records, rec)
	}
}

// separator returns the most frequent candidate in the header.
func separator(content string) rune {
	for line := range strings.Lines(strings.ToLower(content)) {
		if strings.Contains(line, versionColumn) {
			return slices.MaxFunc([]rune(",;\t|"), func(a, b rune) int {
				return strings.Count(line, string(a)) - strings.Count(line, string(b))
			})
		}
	}
	return ','
}

// parseHeader returns nil for a row that is not the header, such as a title.
func parseHeader(row []string) ([]string, error) {
	for i := range row {
		row[i] = strings.ToLower(strings.TrimSpace(row[i]))
	}
	if !slices.Contains(row, versionColumn) {
		return nil, nil
	}
	for _, f := range new(record).fields() {
		if i := slices.Index(row, f.name); i >= 0 && slices.Contains(row[i+1:], f.name) {
			return nil, fmt.Errorf("two columns are named %q", f.name)
		}
	}
	return row, nil
}

func parseRow(header, row []string) (r record, err error) {
	if len(row) > len(header) && strings.TrimSpace(strings.Join(row[len(header):], "")) != "" {
		return r, fmt.Errorf("%d cells, but the header has %d", len(row), len(header))
	}
	row = append(row, make([]string, max(0, len(header)-len(row)))...)
	if version := strings.TrimSpace(row[slices.Index(header, versionColumn)]); whole(version) != dataVersion {
		return r, fmt.Errorf("the format is %q, and this mulsat reads version %s", version, dataVersion)
	}
	for _, f := range r.fields() {
		i := slices.Index(header, f.name)
		if i < 0 {
			return r, fmt.Errorf("the column %q is missing", f.name)
		}
		if err := f.parse(row[i]); err != nil {
			return r, fmt.Errorf("%s %q %w", f.name, row[i], err)
		}
	}
	if r.decided() && r.wall == absent {
		return r, errors.New("wall_s is empty, though the run has an answer")
	}
	return r, nil
}

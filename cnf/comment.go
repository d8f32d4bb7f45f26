package cnf

// Notes are written as comments: one line with the version, then one line for
// each variable with its role, side, column and row.
//
//	c mulsat notes 1
//	c note 17 sum left 3 2

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/internal/text"
)

const notesVersion = 1

// MaxNoteIndex bounds the magnitude of a column or row in a file.
const MaxNoteIndex = 1 << 20

var (
	roleNames = [...]string{NoRole: "-", Input: "input", Tableau: "tableau", Sum: "sum", Carry: "carry", Logic: "logic", Differ: "differ"}
	sideNames = [...]string{NoSide: "-", Left: "left", Right: "right"}
)

// appendNote appends the line for v, which must have a valid role and side.
func appendNote(b []byte, v int, n Note) []byte {
	b = strconv.AppendInt(append(b, "c note "...), int64(v), 10)
	b = append(append(b, ' '), roleNames[n.Role]...)
	b = append(append(b, ' '), sideNames[n.Side]...)
	b = strconv.AppendInt(append(b, ' '), int64(n.Column), 10)
	b = strconv.AppendInt(append(b, ' '), int64(n.Row), 10)
	return append(b, '\n')
}

// noteReader gathers notes from comments. One flaw discards them all, since
// structure recovered from the clauses is better than half a description.
type noteReader struct {
	announced bool
	found     []foundNote
	flaw      error
}

type foundNote struct {
	Note
	v    z.Var
	line int
}

// read looks at the rest of a comment line.
func (r *noteReader) read(s *text.Scanner) {
	if r.flaw != nil {
		return
	}
	var err error
	switch string(s.Word()) {
	case "mulsat":
		if string(s.Word()) == "notes" {
			err = r.version(s)
		}
	case "note":
		// Prose may start with "note" too, but it goes on with no number.
		if c := s.SkipBlanks(); r.announced && (c >= '0' && c <= '9' || c == '-') {
			err = r.note(s)
		}
	}
	if err != nil {
		r.flaw, r.found = fmt.Errorf("line %d: %w", s.Line(), err), nil
	}
}

func (r *noteReader) version(s *text.Scanner) error {
	version, err := s.Int()
	if err != nil {
		return fmt.Errorf("the version of the notes: %w", err)
	}
	if version != notesVersion {
		return fmt.Errorf("the notes have version %d, and only version %d is known", version, notesVersion)
	}
	r.announced = true
	return nil
}

func (r *noteReader) note(s *text.Scanner) error {
	v, errVar := s.Int()
	role := slices.Index(roleNames[:], string(s.Word()))
	side := slices.Index(sideNames[:], string(s.Word()))
	column, errColumn := s.Int()
	row, errRow := s.Int()
	if errVar != nil || errColumn != nil || errRow != nil || role < 0 || side < 0 || !s.AtLineEnd() {
		return errors.New(`a note is not of the form "c note VARIABLE ROLE SIDE COLUMN ROW"`)
	}
	if v < 1 || v > MaxVariables || max(column, -column, row, -row) > MaxNoteIndex {
		return errors.New("a note has a number out of range")
	}
	n := Note{Role: Role(role), Side: Side(side), Column: int32(column), Row: int32(row)}
	r.found = append(r.found, foundNote{n, z.Var(v), s.Line()})
	return nil
}

// table returns the notes by variable, or nil if there are none to trust.
func (r *noteReader) table(maxVar z.Var, warn func(string)) []Note {
	var notes []Note
	if len(r.found) > 0 {
		notes = make([]Note, maxVar+1)
	}
	for _, n := range r.found {
		if n.v > maxVar {
			r.flaw = fmt.Errorf("line %d: a note names variable %d, which the formula lacks", n.line, n.v)
			break
		}
		if old := notes[n.v]; old != (Note{}) && old != n.Note {
			r.flaw = fmt.Errorf("line %d: a second, different note on variable %d", n.line, n.v)
			break
		}
		notes[n.v] = n.Note
	}
	if r.flaw != nil {
		warn(r.flaw.Error() + "; ignoring all notes")
		return nil
	}
	return notes
}

package circuit

// gini's AIGER reader allocates by the header, recurses as deep as the circuit,
// names no lines and misreads a gate that simplifies to a negative literal, so
// files are parsed here. The tests compare the two.

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/mulsat/mulsat/internal/text"
)

// The limits on an AIGER file.
const (
	// MaxAIGERPorts is the most inputs, and the most outputs.
	MaxAIGERPorts = 1 << 20
	// MaxAIGERIndex is the highest variable index.
	MaxAIGERIndex = 1<<27 - 1
)

// ReadAIGER parses a combinational AIGER file, ASCII or binary. Inputs and
// outputs keep their order and lose their names. The inputs are the variables
// from 1 up, and each AND becomes a gate; the constant, if it is used, is an And
// gate with no inputs. Errors name the place; the caller adds the file's name.
func ReadAIGER(r io.Reader) (*Circuit, error) {
	p := &aigerParser{Scanner: text.NewScanner(r)}
	err := p.file()
	if p.Err() != nil {
		return nil, p.Err()
	}
	if err != nil && p.inBinary {
		return nil, fmt.Errorf("byte %d: %w", p.Offset(), err)
	}
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", p.Line(), err)
	}
	return p.link()
}

// aigerItem is an input, an output or an AND, in the file's own literals.
type aigerItem struct {
	lits [3]uint32 // the literal, then an AND's two operands
	line int
}

type aigerParser struct {
	*text.Scanner
	binary, inBinary      bool
	maxIndex              int64
	inputs, outputs, ands []aigerItem
}

func (p *aigerParser) file() error {
	inputs, outputs, ands, err := p.header()
	if err != nil {
		return err
	}
	if p.binary {
		for i := range uint32(inputs) {
			p.inputs = append(p.inputs, aigerItem{lits: [3]uint32{2 * (i + 1)}})
		}
	} else if p.inputs, err = p.section("input", inputs, 1); err != nil {
		return err
	}
	if p.outputs, err = p.section("output", outputs, 1); err != nil {
		return err
	}
	if p.binary {
		err = p.binaryAnds(ands)
	} else {
		p.ands, err = p.section("AND gate", ands, 3)
	}
	if err != nil {
		return err
	}
	return p.symbols()
}

func (p *aigerParser) header() (inputs, outputs, ands int64, err error) {
	const want = `an AIGER header, "aag M I L O A" or "aig M I L O A"`
	if p.skipComments() == text.EOF {
		return 0, 0, 0, fmt.Errorf("expected %s, but the file ends", want)
	}
	word := p.Word()
	p.binary = strings.EqualFold(string(word), "aig")
	if !p.binary && !strings.EqualFold(string(word), "aag") {
		return 0, 0, 0, text.Unexpected(word, want)
	}
	// AIGER 1.9 allows four more counts, of properties and constraints.
	var n [9]int64
	for i := 0; i < 5 || i < len(n) && !p.AtLineEnd(); i++ {
		if n[i], err = p.Int(); err != nil {
			return 0, 0, 0, fmt.Errorf("in the header: %w", err)
		}
		if n[i] < 0 {
			return 0, 0, 0, errors.New("the header has a negative count")
		}
	}
	p.maxIndex, inputs, outputs, ands = n[0], n[1], n[3], n[4]
	switch {
	case !p.AtLineEnd():
		err = text.Unexpected(p.Word(), "the end of the header")
	case n[2] != 0:
		err = fmt.Errorf("the circuit has latches (%d); only combinational circuits are supported", n[2])
	case max(n[5], n[6], n[7], n[8]) != 0:
		err = errors.New("the circuit has properties or constraints; only plain outputs are supported")
	case p.maxIndex > MaxAIGERIndex:
		err = fmt.Errorf("the header declares %d variables; the limit is %d", p.maxIndex, MaxAIGERIndex)
	case max(inputs, outputs) > MaxAIGERPorts:
		err = fmt.Errorf("the header declares %d inputs and %d outputs; the limit is %d of each", inputs, outputs, MaxAIGERPorts)
	case inputs+ands > p.maxIndex || p.binary && inputs+ands != p.maxIndex:
		err = fmt.Errorf("the header's %d inputs and %d AND gates do not fit its %d variables", inputs, ands, p.maxIndex)
	}
	return inputs, outputs, ands, err
}

func (p *aigerParser) skipComments() int {
	for {
		if c := p.SkipSpace(); c != 'c' {
			return c
		}
		p.SkipLine()
	}
}

// section reads count lines of width literals.
func (p *aigerParser) section(what string, count int64, width int) ([]aigerItem, error) {
	var items []aigerItem
	for i := range count {
		if p.skipComments() == text.EOF {
			return nil, fmt.Errorf("the file was cut short before %s %d of %d", what, i+1, count)
		}
		item, err := p.item(width)
		if err != nil {
			return nil, fmt.Errorf("%s %d of %d: %w", what, i+1, count, err)
		}
		items = append(items, item)
	}
	return items, nil
}

func (p *aigerParser) item(width int) (aigerItem, error) {
	item := aigerItem{line: p.Line()}
	for i := range width {
		n, err := p.Int()
		if err != nil {
			return item, err
		}
		if n < 0 || n>>1 > p.maxIndex {
			return item, fmt.Errorf("the literal %d is outside the header's range, 0 to %d", n, 2*p.maxIndex+1)
		}
		item.lits[i] = uint32(n)
	}
	if !p.AtLineEnd() {
		return item, text.Unexpected(p.Word(), "the end of the line")
	}
	return item, nil
}

// binaryAnds reads gates that are numbered in order, each stored as the two
// steps down from its literal to its operands.
func (p *aigerParser) binaryAnds(count int64) error {
	if count > 0 && p.Peek() == '\r' {
		return errors.New("a binary AIGER file has CR line ends: converting them damages its gates")
	}
	if p.Peek() == '\n' {
		p.EndLine()
	}
	p.inBinary = true
	for i := range count {
		var item aigerItem
		item.lits[0] = 2 * uint32(len(p.inputs)+len(p.ands)+1)
		for j := range 2 {
			delta, err := p.Varint()
			if err != nil {
				return fmt.Errorf("AND gate %d of %d: %w", i+1, count, err)
			}
			if delta > uint64(item.lits[j]) || delta == 0 && j == 0 {
				return fmt.Errorf("AND gate %d of %d has an operand out of range", i+1, count)
			}
			item.lits[j+1] = item.lits[j] - uint32(delta)
		}
		p.ands = append(p.ands, item)
	}
	return nil
}

// symbols passes over the names and the comment. Anything else here means that
// the header's counts are too low.
func (p *aigerParser) symbols() error {
	for comment := false; p.SkipSpace() != text.EOF; p.SkipLine() {
		w := p.Word()
		comment = comment || string(w) == "c"
		isName := len(w) > 1 && (w[0] == 'i' || w[0] == 'o') && w[1] >= '0' && w[1] <= '9'
		// ABC appends binary data directly to the c.
		comment = comment || p.binary && w[0] == 'c'
		if !comment && !isName && w[0] != 'c' && string(w) != "\x1a" {
			return text.Unexpected(w, "a name or a comment after the last gate that the header declares")
		}
	}
	return nil
}

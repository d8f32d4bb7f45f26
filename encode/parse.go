package encode

// The grammar, by recursive descent:
//
//	identity = sum "==" sum
//	sum      = product {("+" | "-") product}
//	product  = factor {"*" factor}
//	factor   = "-" factor | atom ["^" number]
//	atom     = name | number | "(" sum ")"

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"
)

// SyntaxError is a fault at one character of an identity.
type SyntaxError struct {
	Text    string
	Offset  int // in bytes
	Message string
}

// Error gives the cause, then the text with a caret under the character.
func (e *SyntaxError) Error() string {
	const margin = 40
	before, after := []rune(e.Text[:e.Offset]), []rune(e.Text[e.Offset:])
	place := len(before) + 1
	before, after = before[max(0, len(before)-margin):], after[:min(len(after), margin)]
	line := strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, string(before)+string(after))
	return fmt.Sprintf("character %d: %s\n  %s\n  %*s^", place, e.Message, line, len(before), "")
}

// The operators that are not written as one character.
const (
	opWord     = 'w'
	opConstant = 'c'
)

// node is an expression. Negation is subtraction from zero.
type node struct {
	op          byte
	offset      int
	left, right *node
	number      int      // a word's index, or the exponent
	constant    *big.Int // for opConstant
}

// parser keeps the first error and then reads as if the text had ended.
type parser struct {
	text    string
	offset  int
	nesting int
	names   []string // in order of first use
	index   map[string]int
	err     error
}

// parse reads an identity if sides is 2, and one expression if it is 1.
func parse(text string, sides int) (roots []*node, names []string, err error) {
	if len(text) > MaxLength {
		return nil, nil, fmt.Errorf("the identity has %d bytes, past the limit of %d", len(text), MaxLength)
	}
	p := &parser{text: text, index: map[string]int{}}
	roots = append(roots, p.sum())
	if sides == 2 {
		if p.peek(); !strings.HasPrefix(p.text[p.offset:], "==") {
			p.expected(`an operator or "=="`)
			return nil, nil, p.err
		}
		p.offset += 2
		roots = append(roots, p.sum())
	}
	if p.peek(); p.offset < len(text) {
		p.expected("an operator or the end")
	}
	return roots, p.names, p.err
}

func (p *parser) fail(offset int, format string, args ...any) {
	if p.err == nil {
		p.err = &SyntaxError{p.text, offset, fmt.Sprintf(format, args...)}
	}
	p.offset = len(p.text)
}

func (p *parser) expected(what string) {
	if p.offset == len(p.text) {
		p.fail(p.offset, "expected %s, found the end", what)
		return
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.offset:])
	p.fail(p.offset, "expected %s, found %q", what, r)
}

// peek skips white space and returns the next character, or 0 at the end.
func (p *parser) peek() rune {
	p.take(unicode.IsSpace)
	if p.offset == len(p.text) {
		return 0
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.offset:])
	return r
}

func (p *parser) take(wanted func(rune) bool) string {
	start := p.offset
	p.offset = len(p.text) - len(strings.TrimLeftFunc(p.text[start:], wanted))
	return p.text[start:p.offset]
}

// operator consumes the next character and starts its node.
func (p *parser) operator(left *node) *node {
	p.offset++
	return &node{op: p.text[p.offset-1], offset: p.offset - 1, left: left}
}

func (p *parser) sum() *node {
	n := p.product()
	for p.peek() == '+' || p.peek() == '-' {
		n = p.operator(n)
		n.right = p.product()
	}
	return n
}

func (p *parser) product() *node {
	n := p.factor()
	for p.peek() == '*' {
		n = p.operator(n)
		n.right = p.factor()
	}
	return n
}

func (p *parser) nested(read func() *node) *node {
	if p.nesting == MaxNesting {
		p.fail(p.offset-1, "brackets and signs nest past the limit of %d", MaxNesting)
	}
	p.nesting++
	defer func() { p.nesting-- }()
	return read()
}

func (p *parser) factor() *node {
	if p.peek() == '-' {
		n := p.operator(&node{op: opConstant, constant: new(big.Int)})
		n.right = p.nested(p.factor)
		return n
	}
	n := p.atom()
	if p.peek() != '^' {
		return n
	}
	n = p.operator(n)
	if !isDigit(p.peek()) {
		p.expected("a constant exponent")
		return n
	}
	start := p.offset
	if e := p.constant(); e.Cmp(big.NewInt(MaxExponent)) > 0 {
		p.fail(start, "the exponent is past the limit of %d", MaxExponent)
	} else {
		n.number = int(e.Int64())
	}
	if p.peek() == '^' {
		p.fail(p.offset, "a power of a power needs brackets")
	}
	return n
}

func (p *parser) atom() *node {
	r := p.peek()
	n := &node{offset: p.offset}
	switch {
	case r == '(':
		p.offset++
		n = p.nested(p.sum)
		if p.peek() == ')' {
			p.offset++
		} else {
			p.expected(`an operator or ")"`)
		}
	case isDigit(r):
		n.op, n.constant = opConstant, p.constant()
	case r == '_' || unicode.IsLetter(r):
		name := p.take(isWordPart)
		if _, seen := p.index[name]; !seen {
			p.index[name] = len(p.names)
			p.names = append(p.names, name)
		}
		n.op, n.number = opWord, p.index[name]
	default:
		p.expected(`a word, a number or "("`)
	}
	return n
}

// constant reads a decimal number, or a hexadecimal one after 0x.
func (p *parser) constant() *big.Int {
	start := p.offset
	base := 10
	digits, hexadecimal := strings.CutPrefix(p.take(isWordPart), "0x")
	if hexadecimal {
		base = 16
	}
	value, ok := new(big.Int).SetString(digits, base)
	if !ok {
		p.fail(start, "malformed number; a product needs its *")
		return new(big.Int)
	}
	return value
}

func isDigit(r rune) bool    { return '0' <= r && r <= '9' }
func isWordPart(r rune) bool { return r == '_' || isDigit(r) || unicode.IsLetter(r) }

package check

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

// The formats, as a Report names them.
const (
	textLRAT   = "LRAT"
	binaryLRAT = "binary LRAT"
	trace      = "trace"
)

// sample is how many bytes are looked at to tell the format.
const sample = 1 << 12

// recognise tells the format from the first bytes. Binary starts with a tag.
// A trace starts by restating one of the formula's clauses, while LRAT starts
// with a deletion or a new id. DRAT cannot always be told from LRAT, so
// likeDRAT only explains a failure.
func (r *reader) recognise(inputs int) {
	first := r.Peek()
	if first != 'a' && first != 'd' {
		r.skipComments()
	}
	head := r.Ahead(sample)
	head = head[:min(len(head), sample)]
	r.format, r.likeDRAT = textLRAT, likeTextDRAT(string(head))
	if first == 'a' || first == 'd' {
		r.format, r.likeDRAT = binaryLRAT, r.likeDRAT || likeBinaryDRAT(head)
	} else if words := strings.Fields(string(head)); len(words) > 1 && words[1][0] != 'd' {
		if id, err := strconv.Atoi(words[0]); err == nil && id <= inputs {
			r.format = trace
		}
	}
}

// likeTextDRAT reports whether the lines have one list each, and no ids.
func likeTextDRAT(head string) bool {
	lines := strings.FieldsFunc(head, func(c rune) bool { return c == '\n' || c == '\r' })
	if len(head) == sample && len(lines) > 0 {
		lines = lines[:len(lines)-1]
	}
	steps := 0
	for _, line := range lines {
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == 'c' {
			continue
		}
		if slices.Index(words, "0") != len(words)-1 || slices.Index(words, "d") > 0 {
			return false
		}
		steps++
	}
	return steps > 0
}

// likeBinaryDRAT reports whether every list starts with a tag, as hints do not,
// and some clause is added.
func likeBinaryDRAT(head []byte) bool {
	lists := bytes.Split(head, []byte{0})
	adds := false
	for _, list := range lists[:len(lists)-1] {
		if len(list) == 0 || list[0] != 'a' && list[0] != 'd' {
			return false
		}
		adds = adds || list[0] == 'a'
	}
	return adds
}

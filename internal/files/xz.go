package files

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// xzReader guards the xz decoder, which takes an archive that stops between two
// blocks for complete, and allocates whatever dictionary a header asks for.
type xzReader struct {
	decoder *xz.Reader
	source  *tailReader
}

func newXZReader(r *bufio.Reader) (io.Reader, error) {
	// A short or failed read comes up again in the decoder.
	head, _ := r.Peek(64)
	if xzDictionary(head) > MaxWindow {
		return nil, errWindow
	}
	source := &tailReader{r: r}
	decoder, err := xz.NewReader(bufio.NewReader(source))
	return &xzReader{decoder, source}, err
}

func (x *xzReader) Read(b []byte) (int, error) {
	n, err := x.decoder.Read(b)
	if errors.Is(err, io.EOF) && !x.source.endsInFooter() {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// xzDictionary returns the dictionary size of an archive's first block, or 0.
func xzDictionary(head []byte) int64 {
	const blockStart, lzma2 = 12, "\x21\x01"
	if len(head) < blockStart+2 || head[blockStart] == 0 {
		return 0
	}
	flags, rest := head[blockStart+1], head[blockStart+2:]
	for _, hasSize := range []bool{flags&0x40 != 0, flags&0x80 != 0} {
		if _, n := binary.Uvarint(rest); hasSize && n > 0 {
			rest = rest[n:]
		}
	}
	code, found := bytes.CutPrefix(rest, []byte(lzma2))
	if !found || len(code) == 0 || code[0] > 40 {
		return 0
	}
	return int64(2|code[0]&1) << (code[0]/2 + 11)
}

// tailReader remembers the last bytes read before any padding of zeros.
type tailReader struct {
	r    io.Reader
	last uint32 // the last four bytes, the latest lowest
	tail uint32 // last, when the latest byte was not zero
}

func (t *tailReader) Read(b []byte) (int, error) {
	n, err := t.r.Read(b)
	for _, c := range b[:n] {
		if t.last = t.last<<8 | uint32(c); c != 0 {
			t.tail = t.last
		}
	}
	return n, err
}

// endsInFooter looks for the end of a stream: a zero, the kind of its checksum
// in four bits, and "YZ".
func (t *tailReader) endsInFooter() bool { return t.tail&^0x0f0000 == 'Y'<<8|'Z' }

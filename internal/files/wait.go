package files

import (
	"context"
	"io"
)

// blockSize is the most bytes that one call into the system moves.
const blockSize = 1 << 18

// wait runs a call that may block for ever, such as opening a named pipe, and
// abandons it when ctx ends. A late result goes to discard, if that is not nil.
func wait[T any](ctx context.Context, call func() (T, error), discard func(T)) (T, error) {
	type result struct {
		value T
		err   error
	}
	var zero T
	if err := ctx.Err(); err != nil {
		return zero, err
	}
	done := make(chan result)
	go func() {
		value, err := call()
		select {
		case done <- result{value, err}:
		case <-ctx.Done():
			if err == nil && discard != nil {
				discard(value)
			}
		}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}

// patientReader reads through wait. An abandoned read goes on using its
// buffer, so that is never the caller's, and is never used again.
type patientReader struct {
	ctx context.Context
	r   io.Reader
	buf []byte
}

func (p *patientReader) Read(b []byte) (int, error) {
	buf := p.buf[:min(len(b), len(p.buf))]
	n, err := wait(p.ctx, func() (int, error) { return p.r.Read(buf) }, nil)
	return copy(b, buf[:n]), err
}

// patientWriter is to writes what patientReader is to reads.
type patientWriter struct {
	ctx context.Context
	w   io.Writer
	buf []byte
}

func (p *patientWriter) Write(b []byte) (written int, err error) {
	for written < len(b) && err == nil {
		if err := p.ctx.Err(); err != nil {
			return written, err
		}
		buf := p.buf[:copy(p.buf, b[written:])]
		var n int
		n, err = wait(p.ctx, func() (int, error) { return p.w.Write(buf) }, nil)
		written += n
	}
	return written, err
}

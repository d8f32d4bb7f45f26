package proof

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/go-air/gini/z"

	"github.com/mulsat/mulsat/cnf"
)

// bufferSize is the number of bytes gathered for one write.
const bufferSize = 1 << 16

// Writer streams one proof. Its methods may be called from any goroutine.
// Steps that follow the empty clause, or an error, are ignored.
type Writer struct {
	steps, bytes atomic.Int64
	err          atomic.Pointer[error]

	mu      sync.Mutex
	out     *bufio.Writer
	format  Format
	binary  bool
	next    ID
	refuted bool // the empty clause went to out
	replay  replayer
	copies  []ID // by input clause, the step that stands in for it; nil if none does
	unless  []z.Lit
	held    *Chunk // see Hold
	// queue holds the chunks not yet written, by rising id. The Writer's own
	// steps go to an unbounded chunk at its end.
	queue []*Chunk
	free  []*Chunk
}

// NewWriter starts a proof that f is unsatisfiable. f must not change while
// the Writer is in use. A trace is text whatever binary says. If f repeats a
// literal within a clause, the Writer may take the first ids for itself.
func NewWriter(w io.Writer, f *cnf.Formula, format Format, binary bool) *Writer {
	p := &Writer{
		out:    bufio.NewWriterSize(w, bufferSize),
		format: format,
		binary: binary && format != Trace,
		next:   ID(f.Len() + 1),
		replay: replayer{live: liveClauses{formula: f}, names: names{first: f.MaxVar() + 1, next: f.MaxVar() + 1, dense: format == Trace}},
	}
	switch format {
	case DRAT:
	case LRAT:
		p.copyRepeating(f)
	case Trace:
		var e encoder
		for i := 0; i < f.Len() && p.Err() == nil; i++ {
			e.buf = e.buf[:0]
			e.addTrace(ID(i+1), distinct(f.Clause(i)), nil)
			p.write(e.buf)
		}
	default:
		p.fail(fmt.Errorf("unknown format %v", format))
	}
	return p
}

// Add derives a clause and returns its id. The hints are in LRAT's order: with
// lits false, each becomes unit in turn and the last is falsified. A negative
// hint is a RAT candidate for the pivot lits[0]. A clause that has literals
// but no positive hint defines an extension variable. A literal that is
// repeated is written once. Add keeps neither slice.
func (w *Writer) Add(lits []z.Lit, hints []ID) ID {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.stopped() {
		c := w.own()
		c.Add(lits, hints)
		w.settle(c)
	}
	w.next++
	return w.next - 1
}

// Delete says that no later step uses the given clauses.
func (w *Writer) Delete(ids ...ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.stopped() {
		c := w.own()
		c.Delete(ids...)
		w.settle(c)
	}
}

// Unless starts the case in which lits are all false. Until the next call, they
// are appended to every step that has a positive hint, also in the chunks that
// are reserved meanwhile. A refutation of the case thus derives lits, and the
// proof goes on. Without literals, Unless ends the case.
func (w *Writer) Unless(lits ...z.Lit) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.unless = slices.Clone(lits)
	if n := len(w.queue); n > 0 && w.queue[n-1].limit == unbounded {
		w.queue[n-1].unless = w.unless
	}
}

// Next returns the id that the next step or chunk will get.
func (w *Writer) Next() ID {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.next
}

// Reserve takes the next steps ids for a chunk, which may leave the last of
// them unused. Every chunk must be committed, even an empty one: all that
// follows it waits in memory until then.
func (w *Writer) Reserve(steps int) *Chunk {
	w.mu.Lock()
	defer w.mu.Unlock()
	c := w.enqueue(w.next + ID(max(steps, 0)))
	w.next = c.limit
	return c
}

// Commit hands a chunk back, after which the caller must not use it. Chunks
// may be committed in any order; they are written in the order reserved.
func (w *Writer) Commit(c *Chunk) {
	w.mu.Lock()
	defer w.mu.Unlock()
	c.committed = true
	w.drain()
}

// Steps returns the number of added clauses that have been written. Like
// Bytes, it may lag by one buffer until Flush, and it never blocks.
func (w *Writer) Steps() int64 { return w.steps.Load() }

// Bytes returns the size of what has been written.
func (w *Writer) Bytes() int64 { return w.bytes.Load() }

// Err returns the first error, after which the proof is of no use. It is cheap
// and never blocks, so a prover can poll it.
func (w *Writer) Err() error {
	if err := w.err.Load(); err != nil {
		return *err
	}
	return nil
}

// Flush writes all steps up to the first uncommitted chunk and returns Err.
// It is an error if that holds the empty clause back.
func (w *Writer) Flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.drain()
	if !w.refuted && slices.ContainsFunc(w.queue, func(c *Chunk) bool { return c.committed && c.refuted }) {
		w.fail(errors.New("a chunk before the empty clause was never committed"))
	}
	w.release()
	w.fail(w.out.Flush())
	return w.Err()
}

// Renumber flushes an LRAT proof and makes next the id of the next step. It is
// for a proof in parts, whose ids are put right when the parts are joined. No
// chunk may be outstanding.
func (w *Writer) Renumber(next ID) error {
	err := w.Flush()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.next = next
	return err
}

func (w *Writer) stopped() bool { return w.refuted || w.Err() != nil }

// own returns the chunk that takes the Writer's own steps.
func (w *Writer) own() *Chunk {
	if n := len(w.queue); n > 0 && w.queue[n-1].limit == unbounded {
		return w.queue[n-1]
	}
	c := w.enqueue(unbounded)
	c.committed = true
	return c
}

// settle writes the Writer's own chunk c when there is a reason to.
func (w *Writer) settle(c *Chunk) {
	if c.size() >= bufferSize || c.refuted || c.err != nil {
		w.drain()
	}
}

func (w *Writer) enqueue(limit ID) *Chunk {
	var c *Chunk
	if n := len(w.free); n > 0 {
		c, w.free = w.free[n-1], w.free[:n-1]
	} else {
		c = new(Chunk)
	}
	*c = Chunk{
		encoder: encoder{buf: c.buf[:0], binary: w.binary},
		format:  w.format, keepsHints: w.format != DRAT || w.held != nil,
		first: w.next, next: w.next, limit: limit,
		copies: w.copies, redirected: c.redirected, unless: w.unless, weakened: c.weakened,
		waiting: c.waiting[:0], lits: c.lits[:0], hints: c.hints[:0],
	}
	w.queue = append(w.queue, c)
	return c
}

// drain writes and recycles the committed chunks at the head of the queue.
func (w *Writer) drain() {
	n := 0
	for ; n < len(w.queue) && w.queue[n].committed; n++ {
		c := w.queue[n]
		if !w.refuted {
			w.fail(c.err)
		}
		if !w.stopped() {
			w.steps.Add(int64(c.next - c.first))
			if w.held != nil {
				w.hold(c)
			} else {
				w.emit(c)
			}
			w.refuted = c.refuted
		}
		w.free = append(w.free, c)
	}
	w.queue = slices.Delete(w.queue, 0, n)
}

// emit writes the steps of a chunk as they are.
func (w *Writer) emit(c *Chunk) {
	w.fail(w.replay.encode(c))
	w.write(c.buf)
}

func (w *Writer) write(b []byte) {
	n, err := w.out.Write(b)
	w.bytes.Add(int64(n))
	w.fail(err)
}

func (w *Writer) fail(err error) {
	if err != nil {
		first := err // only this copy escapes, so success allocates nothing
		w.err.CompareAndSwap(nil, &first)
	}
}

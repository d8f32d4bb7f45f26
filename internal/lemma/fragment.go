package lemma

// This file lets parts of one proof be found at the same time. A part is kept
// as a Fragment, with provisional ids and variables, until the sizes of all
// parts before it are known; it is then renumbered and encoded.

import (
	"context"
	"slices"

	"github.com/go-air/gini/z"
	"golang.org/x/sync/errgroup"

	"github.com/mulsat/mulsat/proof"
)

const (
	// importBit marks the provisional id of a clause of the previous fragment,
	// and ownBit that of one of this fragment. No real id comes near either.
	importBit proof.ID = 1 << 60
	ownBit    proof.ID = 1 << 61
	deletion           = -1
	// importVar marks a variable of the previous fragment in the same way.
	importVar z.Var = 1 << 30
)

// Fragment is a Log for one part of a proof. It may use the clauses that the
// proof held at the start, and those that the previous part exports.
type Fragment struct {
	firstVar z.Var
	vars     z.Var
	exports  []proof.ID
	steps    int
	sizes    []int32 // for each step, its literals (or deletion) and its ids
	lits     []z.Lit
	ids      []proof.ID
}

// Add records a step.
func (f *Fragment) Add(lits []z.Lit, hints []proof.ID) proof.ID {
	f.sizes = append(f.sizes, int32(len(lits)), int32(len(hints)))
	f.lits, f.ids = append(f.lits, lits...), append(f.ids, hints...)
	f.steps++
	return ownBit | proof.ID(f.steps-1)
}

// Delete records a deletion. It passes over the clauses that were there before
// all fragments, since others may need them.
func (f *Fragment) Delete(ids ...proof.ID) {
	if n := len(f.sizes); n == 0 || f.sizes[n-2] != deletion {
		f.sizes = append(f.sizes, deletion, 0)
	}
	for _, id := range ids {
		if id >= importBit {
			f.ids = append(f.ids, id)
			f.sizes[len(f.sizes)-1]++
		}
	}
}

// Steps returns the number of steps recorded.
func (f *Fragment) Steps() int { return f.steps }

// Fresh returns the first of n new variables that only this fragment uses.
func (f *Fragment) Fresh(n int) z.Var {
	f.vars += z.Var(n)
	return f.firstVar + f.vars - z.Var(n)
}

// Export offers clauses to the next fragment.
func (f *Fragment) Export(ids ...proof.ID) { f.exports = append(f.exports, ids...) }

// Import returns the id by which a fragment knows the i-th clause that the one
// before it exports.
func Import(i int) proof.ID { return importBit | proof.ID(i) }

// ImportLit returns the literal by which a fragment knows one that the fragment
// before it took from Fresh.
func ImportLit(m z.Lit) z.Lit { return m + importVar.Pos() }

// Placed is where a fragment went.
type Placed struct {
	// Exports are the real ids of the clauses that it exports.
	Exports []proof.ID
	// NextVar is the first variable that is still fresh after it.
	NextVar z.Var

	firstVar z.Var
}

func resolve(id, first proof.ID, imports []proof.ID) proof.ID {
	switch {
	case id >= ownBit:
		return first + id - ownBit
	case id >= importBit:
		return imports[id-importBit]
	case id < 0:
		return -resolve(-id, first, imports)
	default:
		return id
	}
}

func (f *Fragment) encode(chunk *proof.Chunk, previous Placed) {
	first, shift := chunk.First(), (previous.NextVar - f.firstVar).Pos()
	for i, m := range f.lits {
		if m >= importVar.Pos() {
			f.lits[i] += (previous.firstVar - f.firstVar - importVar).Pos()
		} else if m >= f.firstVar.Pos() {
			f.lits[i] += shift
		}
	}
	for i, id := range f.ids {
		f.ids[i] = resolve(id, first, previous.Exports)
	}
	lits, ids := f.lits, f.ids
	for size := range slices.Chunk(f.sizes, 2) {
		if size[0] == deletion {
			chunk.Delete(ids[:size[1]]...)
		} else {
			chunk.Add(lits[:size[0]], ids[:size[1]])
			lits = lits[size[0]:]
		}
		ids = ids[size[1]:]
	}
}

// InOrder writes the parts 0 to n-1 of a proof, on jobs goroutines. Each one
// calls newWorker once, and the result for each part that it takes. Variables
// from fresh up are free for Fragment.Fresh. The bytes do not depend on jobs,
// and at most jobs parts are in memory. After an error, the parts before the
// first that failed are in the proof and are returned.
func InOrder(ctx context.Context, w *proof.Writer, n, jobs int, fresh z.Var,
	newWorker func() func(ctx context.Context, part int, f *Fragment) error,
) ([]Placed, error) {
	placed := make([]Placed, n+1)
	placed[0].NextVar = fresh
	turns := make([]chan struct{}, n+1)
	parts := make(chan int, n)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	for i := range n {
		parts <- i
	}
	close(parts)
	close(turns[0])
	done := 0
	group, ctx := errgroup.WithContext(ctx)
	for range min(jobs, n) {
		group.Go(func() error {
			work, f := newWorker(), &Fragment{}
			for i := range parts {
				*f = Fragment{firstVar: fresh, sizes: f.sizes[:0], lits: f.lits[:0], ids: f.ids[:0]}
				if err := work(ctx, i, f); err != nil {
					return err
				}
				select {
				case <-turns[i]:
				case <-ctx.Done():
					return ctx.Err()
				}
				chunk := w.Reserve(f.steps)
				for j, id := range f.exports {
					f.exports[j] = resolve(id, chunk.First(), placed[i].Exports)
				}
				placed[i+1], done = Placed{f.exports, placed[i].NextVar + f.vars, placed[i].NextVar}, i+1
				close(turns[i+1])
				f.encode(chunk, placed[i])
				w.Commit(chunk)
				if err := w.Err(); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	return placed[1 : done+1], err
}

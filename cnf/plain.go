package cnf

// This file is the reader's fast path. It knows no error: at anything unusual it
// stops, and read.go takes over.

import "github.com/go-air/gini/z"

const (
	// maxDigits keeps a variable below MaxVariables.
	maxDigits = 8
	// window holds such a number with its sign and the byte after it.
	window = 16
)

// plainNumbers reads on while it meets what nearly all of a file is: short
// numbers, each with one space or line feed after it. It reports whether it read any.
func (p *parser) plainNumbers() bool {
	b := p.Ahead(window)
	if p.clauses+int64(len(b)) > MaxClauses || p.literals+int64(len(b)) > MaxLiterals {
		return false
	}
	at, line, lits := 0, p.Line(), p.batch[:0]
	for len(b)-at >= window {
		word := (*[window]byte)(b[at:])
		negated := 0
		if word[0] == '-' {
			negated = 1
		}
		i, v := negated, int64(0)
		for ; i < maxDigits+negated && word[i]-'0' <= 9; i++ {
			v = 10*v + int64(word[i]-'0')
		}
		if i == negated || v < int64(negated) || word[i] != ' ' && word[i] != '\n' {
			break
		}
		if v > p.maxVar {
			p.maxVar, p.maxVarLine = v, line
		}
		if p.lastLine = line; word[i] == '\n' {
			line++
		}
		lits, at = append(lits, z.Lit(v<<1)|z.Lit(negated)), at+i+1
	}
	p.SkipLines(at, line-p.Line())
	if p.batch = lits; len(lits) > 0 {
		p.deliver(lits)
	}
	return at > 0
}

// deliver counts some literals and hands them to the visitor.
func (p *parser) deliver(lits []z.Lit) {
	clauses := 0
	if f, ok := p.vis.(builder); ok {
		before := len(f.ends)
		f.addAll(lits)
		f.Declare(z.Var(p.maxVar))
		clauses = len(f.ends) - before
	} else {
		for _, m := range lits {
			if p.vis.Add(m); m == z.LitNull {
				clauses++
			}
		}
	}
	p.clauses, p.literals = p.clauses+int64(clauses), p.literals+int64(len(lits)-clauses)
	p.open = lits[len(lits)-1] != z.LitNull
}

// addAll is Add for each literal, but leaves the highest variable to the caller.
func (b builder) addAll(batch []z.Lit) {
	lits, ends := roomFor(b.lits, len(batch)), roomFor(b.ends, len(batch))
	for _, m := range batch {
		if m == z.LitNull {
			ends = append(ends, uint32(len(lits)))
		} else {
			lits = append(lits, m)
		}
	}
	b.lits, b.ends = lits, ends
}

// roomFor enlarges a slice that lacks room for n more. With append's small steps,
// and its clearing of the spare room, that would take longer than parsing.
func roomFor[T any](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	larger := make([]T, len(s), 2*len(s)+n)
	copy(larger, s)
	return larger
}

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/mulsat/mulsat"
)

// answer prints on standard output and ends the command with status, unless
// the printing fails.
func answer(status exitStatus, print func(*bufio.Writer)) error {
	w := bufio.NewWriter(os.Stdout)
	print(w)
	if err := w.Flush(); err != nil {
		return err
	}
	return status
}

// account says how a run went, with prefix on each line.
func (found finding) account(w io.Writer, prefix string) {
	line := func(label, format string, args ...any) {
		text := strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", " ")
		fmt.Fprintf(w, "%s%-10s %s\n", prefix, label, text)
	}
	stats := found.Stats
	if found.layout != "" {
		line("layout", "%s", found.layout)
	}
	if len(stats.Attempts) > 0 {
		line("formula", "%d variables, %d clauses", stats.Variables, stats.Clauses)
	}
	for i, a := range stats.Attempts {
		switch seconds := a.Time.Seconds(); {
		case a.Reason == "" && a.Strategy == mulsat.Simulate:
			line("strategy", "simulate answered in %.2f s by trying the inputs, with no proof", seconds)
		case a.Reason == "":
			line("strategy", "%v answered in %.2f s", a.Strategy, seconds)
		case i+1 < len(stats.Attempts):
			line("strategy", "%v fell back on %v after %.2f s, with %d lemmas: %s", a.Strategy, stats.Attempts[i+1].Strategy, seconds, a.Lemmas, a.Reason)
		default:
			line("strategy", "%v gave no answer in %.2f s: %s", a.Strategy, seconds, a.Reason)
		}
	}
	var searched []string
	for _, bit := range stats.Bits {
		if bit.Searched {
			searched = append(searched, fmt.Sprint(bit.Bit))
		}
	}
	if searched != nil {
		line("searched", "the strips of bits %s on the core", strings.Join(searched, " "))
	}
	line("conflicts", "%d", stats.Conflicts)
	switch {
	case found.Checked != nil:
		line("proof", "%d steps, checked", found.Checked.Steps)
	case found.Status == mulsat.Unsatisfiable && stats.ProofSteps > 0:
		line("proof", "%d steps, %d bytes", stats.ProofSteps, stats.ProofBytes)
	case found.Status == mulsat.Unknown && stats.ProofSteps > 0:
		line("proof", "%d steps, unfinished", stats.ProofSteps)
	}
	line("time", "%.2f s", found.elapsed.Seconds())
	if found.stopped != nil {
		line("stopped", "%v", found.stopped)
	}
}

// wording is how verify or equiv states its verdict and names the two results.
type wording struct{ yes, no, left, right string }

// conclude prints the verdict of verify or equiv.
func (found finding) conclude(words wording, quiet bool) error {
	status, headline := exitUndecided, "UNKNOWN: stopped before an answer"
	switch found.Status {
	case mulsat.Unsatisfiable:
		status, headline = 0, words.yes
	case mulsat.Satisfiable:
		status, headline = exitNo, words.no
	}
	return answer(status, func(w *bufio.Writer) {
		fmt.Fprintln(w, headline)
		if c := found.Counterexample; status == exitNo {
			for _, operand := range c.Operands {
				fmt.Fprintf(w, "  %s = %v\n", operand.Name, operand.Value)
			}
			fmt.Fprintf(w, "  %s = %v\n  %s = %v\n  lowest differing bit: %d\n", words.left, c.Left, words.right, c.Right, c.Bit)
		}
		if !quiet {
			found.account(w, "")
		}
	})
}

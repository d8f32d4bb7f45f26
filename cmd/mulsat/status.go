package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/mulsat/mulsat"
)

// statusDelay keeps short runs, and estimates from too little work, off the screen.
const statusDelay = time.Second

// statusLine remembers a run's latest progress, and shows it on a terminal.
type statusLine struct {
	mu           sync.Mutex
	terminal     io.Writer // nil when nothing is shown
	last         mulsat.Progress
	start, phase time.Time // of the run, and of its current strategy
	width        int       // of the text on the screen
}

func newStatusLine(quiet bool) *statusLine {
	s := &statusLine{start: time.Now(), phase: time.Now()}
	if !quiet && term.IsTerminal(int(os.Stderr.Fd())) {
		s.terminal = os.Stderr
	}
	return s
}

func (s *statusLine) update(p mulsat.Progress) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p.Strategy != s.last.Strategy || p.Total != s.last.Total {
		s.phase = time.Now()
	}
	s.last = p
	if s.terminal == nil || time.Since(s.start) < statusDelay {
		return
	}
	parts := []string{fmt.Sprintf("%v: %v", p.Strategy, time.Since(s.start).Round(time.Second))}
	if p.Column >= 0 {
		parts = append(parts, fmt.Sprintf("column %d", p.Column))
	}
	if p.ProofSteps > 0 {
		parts = append(parts, fmt.Sprintf("%d steps", p.ProofSteps))
	}
	if spent := time.Since(s.phase); p.Done > 0 && p.Done <= p.Total && spent >= statusDelay/2 {
		share := float64(p.Done) / float64(p.Total)
		left := time.Duration(min(float64(spent)*(1-share)/share, float64(1000*time.Hour)))
		parts = append(parts, fmt.Sprintf("%.0f%%, about %v left", 100*share, left.Round(time.Second)))
	}
	text := strings.Join(parts, ", ")
	fmt.Fprintf(s.terminal, "\r%-*s", s.width, text)
	s.width = len(text)
}

// close wipes the line for good and returns the latest progress.
func (s *statusLine) close() mulsat.Progress {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.width > 0 {
		fmt.Fprintf(s.terminal, "\r%*s\r", s.width, "")
	}
	s.terminal = nil
	return s.last
}

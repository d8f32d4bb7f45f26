package count

// This file tells the user what a run proved, and where it stopped.

import (
	"errors"
	"fmt"
	"strings"

	"github.com/mulsat/mulsat/internal/count/adders"
	"github.com/mulsat/mulsat/internal/count/reduce"
)

// Account says how far a run got.
type Account struct {
	// Merged counts the gates that equal another wire.
	Merged int
	// FullAdders counts those that the gates spell out.
	FullAdders int
	// Claims counts the lookahead carries that were proved to be a ripple adder's.
	Claims int
	// Pairs counts the compared wires that agree in simulation, and Equal the
	// bits of words that were proved equal.
	Pairs, Equal int
	// Searched counts the wires that a search showed equal, Substituted the inputs
	// that the constraints fix, and Cases the cases that were tried.
	Searched, Substituted, Cases int
	// Bounded counts the cases that were refuted by bounds on words.
	Bounded int
	// Stopped says where and why the run gave up.
	Stopped string
}

var errNoAdders = errors.New("the formula has no adders")

// obstacle is a pair of words that look equal, and why they were not proved so.
type obstacle struct {
	bits  int
	place string
	cause error
}

// stop notes a word that resists, unless a wider one is known.
func (r *round) stop(bits []adders.Pair, cause error) {
	if len(bits) <= r.obstacle.bits {
		return
	}
	r.obstacle = obstacle{bits: len(bits), cause: cause}
	for _, pair := range bits {
		if u, v := min(pair[0].Var(), pair[1].Var()), max(pair[0].Var(), pair[1].Var()); u != 0 && v <= r.Circuit.MaxVar {
			r.obstacle.place = fmt.Sprintf(", up to the variables %d and %d,", u, v)
		}
	}
}

// explain returns what was proved, and then what was not.
func (r *run) explain() string {
	var parts []string
	for _, proved := range []struct {
		count int
		what  string
	}{
		{r.Equal, "%d bits of words are proved equal"},
		{r.Searched, "a search proved %d wires equal"},
		{r.Substituted, "the constraints fix %d inputs"},
	} {
		if proved.count > 0 {
			parts = append(parts, fmt.Sprintf(proved.what, proved.count))
		}
	}
	return strings.Join(append(parts, r.obstacle.String()), "; ")
}

func (o obstacle) String() string {
	subject := fmt.Sprintf("%d pairs of bits%s agree in simulation, but ", o.bits, o.place)
	if o.bits == 1 {
		subject = fmt.Sprintf("two bits%s agree in simulation, but ", strings.Replace(o.place, "up to ", "", 1))
	}
	switch rest := (*reduce.Remainder)(nil); {
	case o.cause == nil:
		return "no two words that are left look equal"
	case errors.Is(o.cause, errNoAdders):
		return o.cause.Error()
	case errors.Is(o.cause, errTangled):
		return subject + o.cause.Error()
	case errors.As(o.cause, &rest):
		return subject + "their arithmetic differs, so they can be equal only by the constraints"
	}
	return subject + "they pass through logic that is not a sum of adders"
}

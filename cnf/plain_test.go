package cnf_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A tab after each number keeps the reader off its fast path. Both paths must
// give the same clauses, warnings and errors, on the same lines.
func TestFastPathReadsLikeTheSlowOne(t *testing.T) {
	oddities := []string{"-0", "+4", "007", "12x", "-", "c", "99999999", "-123456789", "4294967298"}
	outcome := func(file string) string {
		f, warnings, err := read(file, false)
		if err != nil {
			return err.Error()
		}
		return fmt.Sprint(flatten(f), f.MaxVar(), warnings)
	}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var fast, slow strings.Builder
		for range random.IntN(100 + 300*int(seed%100)) {
			word := fmt.Sprint(random.IntN(4) * (random.IntN(2001) - 1000))
			if seed%2 == 0 && random.IntN(100) == 0 {
				word = oddities[random.IntN(len(oddities))]
			}
			end := []string{" ", " ", "\n", "\r\n"}[random.IntN(4)]
			fast.WriteString(word + end)
			slow.WriteString(word + "\t" + end)
		}
		const header = "p cnf 2500 20\n"
		if got, want := outcome(header+fast.String()), outcome(header+slow.String()); got != want {
			t.Fatalf("seed %d: %.200s\nwant %.200s", seed, got, want)
		}
	}
}

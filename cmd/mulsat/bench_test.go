package main

import (
	"fmt"
	"testing"
)

func TestParseWidths(t *testing.T) {
	for text, want := range map[string]string{
		"7":         "[7]",
		"8, 16,4":   "[8 16 4]",
		"10..70":    "[10 11 12 14 16 20 24 28 32 40 48 56 64 70]",
		"13..17":    "[13 14 16 17]",
		"4..14/4,9": "[4 8 12 14 9]",
		"":          "[]", "0": "[]", "4..": "[]", "9..4": "[]", "4..8/0": "[]", "1..99999": "[]",
	} {
		if got, err := parseWidths(text); fmt.Sprint(got) != want || (err != nil) != (want == "[]") {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

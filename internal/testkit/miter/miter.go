// Package miter encodes identities for tests. It stands apart from testkit,
// which the encoder's own tests import.
package miter

import (
	"testing"

	"github.com/mulsat/mulsat/encode"
)

// Of returns the miter of an identity, or fails the test.
func Of(t testing.TB, identity string, opts encode.Options) *encode.Miter {
	t.Helper()
	m, err := encode.Identity(identity, opts)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

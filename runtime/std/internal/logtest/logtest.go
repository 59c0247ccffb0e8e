// Package logtest lets a test read what the component in its harness logs.
package logtest

import (
	"io"
	"strings"
	"testing"
)

// T is a test that keeps its harness's log.
type T struct {
	testing.TB
	log strings.Builder
}

// New returns what to give NewHarness in place of tb.
func New(tb testing.TB) *T { return &T{TB: tb} }

// Output is where a harness logs.
func (t *T) Output() io.Writer { return io.MultiWriter(&t.log, t.TB.Output()) }

// Logged returns the log so far.
func (t *T) Logged() string { return t.log.String() }

// Package diag collects and prints messages that point at a place in a file.
//
// It is for robogen's own use, and may change in any release.
package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a diagnostic stops the work.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Diagnostic is one mistake, with the places that explain it.
type Diagnostic struct {
	Severity Severity
	Pos      Pos
	Message  string
	Notes    []Note
	Hint     string
}

// Note is a place related to a diagnostic.
type Note struct {
	Pos     Pos
	Message string
}

// Note adds a related place. An unknown place adds nothing.
func (d *Diagnostic) Note(pos Pos, format string, args ...any) *Diagnostic {
	if pos.Known() {
		d.Notes = append(d.Notes, Note{pos, fmt.Sprintf(format, args...)})
	}
	return d
}

// Hintf says how to mend the mistake.
func (d *Diagnostic) Hintf(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// List collects diagnostics. The zero value is empty and ready for use.
type List struct {
	items  []*Diagnostic
	seen   map[identity]bool
	errors int
}

// identity makes one message of a mistake that aliases or instances repeat.
type identity struct {
	pos     Pos
	message string
}

// Errorf adds an error.
func (l *List) Errorf(pos Pos, format string, args ...any) *Diagnostic {
	return l.Add(&Diagnostic{Severity: Error, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// Warnf adds a warning.
func (l *List) Warnf(pos Pos, format string, args ...any) *Diagnostic {
	return l.Add(&Diagnostic{Severity: Warning, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// Add adds a diagnostic, and returns it.
func (l *List) Add(d *Diagnostic) *Diagnostic {
	if d.Severity == Error {
		l.errors++
	}
	if id := (identity{d.Pos, d.Message}); !l.seen[id] {
		if l.seen == nil {
			l.seen = map[identity]bool{}
		}
		l.seen[id] = true
		l.items = append(l.items, d)
	}
	return d
}

// Failed reports whether the list holds an error.
func (l *List) Failed() bool { return l.errors > 0 }

// Mark returns a function that reports whether an error has been added since.
func (l *List) Mark() (failed func() bool) {
	before := l.errors
	return func() bool { return l.errors > before }
}

// Count returns how many diagnostics have the given severity.
func (l *List) Count(severity Severity) int {
	n := 0
	for _, d := range l.items {
		if d.Severity == severity {
			n++
		}
	}
	return n
}

// All returns the diagnostics by file, line and column.
func (l *List) All() []*Diagnostic {
	return slices.SortedStableFunc(slices.Values(l.items), func(a, b *Diagnostic) int {
		return a.Pos.Compare(b.Pos)
	})
}

// maxPrinted keeps a file that is no model at all from flooding a terminal.
const maxPrinted = 200

// String renders the diagnostics for a terminal.
func (l *List) String() string {
	shown := l.All()
	if len(shown) > maxPrinted {
		// Errors first, so that warnings cannot push them out.
		slices.SortStableFunc(shown, func(a, b *Diagnostic) int { return cmp.Compare(a.Severity, b.Severity) })
		shown = shown[:maxPrinted]
	}
	var out strings.Builder
	for _, d := range shown {
		out.WriteString(d.String())
	}
	if hidden := len(l.items) - len(shown); hidden > 0 {
		fmt.Fprintf(&out, "... and %d more\n", hidden)
	}
	return out.String()
}

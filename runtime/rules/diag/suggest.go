package diag

import (
	"fmt"
	"strings"
)

// maxListed is the most names that a hint spells out.
const maxListed = 16

// Suggest hints at the known name closest to a wrong one, or else lists the known names, if they are few.
// The plural says what they are.
func (d *Diagnostic) Suggest(wrong, plural string, known []string) *Diagnostic {
	if name, ok := Closest(wrong, known); ok {
		return d.Hintf("did you mean %q?", name)
	}
	if len(known) > 0 && len(known) <= maxListed {
		return d.Hintf("known %s: %s", plural, strings.Join(known, ", "))
	}
	return d
}

// Closest returns the known name that wrong is most likely a slip for.
func Closest(wrong string, known []string) (name string, ok bool) {
	typed := []rune(strings.ToLower(wrong))
	best := min(3, (len(typed)+1)/3) + 1
	for _, candidate := range known {
		meant := []rune(strings.ToLower(candidate))
		if max(len(meant)-len(typed), len(typed)-len(meant)) >= best || len(meant) > 128 {
			continue
		}
		if d := editDistance(typed, meant); d < best {
			name, best, ok = candidate, d, true
		}
	}
	return name, ok
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Plural returns a count with its noun, such as "1 error" or "2 errors".
func Plural[N int | uint64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

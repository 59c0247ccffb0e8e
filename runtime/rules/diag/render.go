package diag

import (
	"fmt"
	"strings"
	"unicode"
)

// excerptWidth is the most characters quoted of a line: JSON may hold a whole model on one.
const excerptWidth = 120

// String renders d as "file:line:col: error: message", with the source line, related places and hint.
func (d *Diagnostic) String() string {
	var out strings.Builder
	writePlace(&out, d.Pos, string(d.Severity), d.Message)
	for _, note := range d.Notes {
		writePlace(&out, note.Pos, "note", note.Message)
	}
	if d.Hint != "" {
		fmt.Fprintf(&out, "  hint: %s\n", Printable(d.Hint))
	}
	return out.String()
}

func writePlace(out *strings.Builder, pos Pos, label, message string) {
	if pos.Known() {
		fmt.Fprintf(out, "%s: ", Printable(pos.String()))
	}
	fmt.Fprintf(out, "%s: %s\n", label, Printable(message))
	if pos.Line == 0 {
		return
	}
	line := []rune(Printable(pos.File.Line(pos.Line)))
	col := min(max(pos.Col-1, 0), len(line))
	if len(line) > excerptWidth {
		from := max(0, col-excerptWidth/2)
		line, col = line[from:min(len(line), from+excerptWidth)], col-from
	}
	marked := line[col:min(len(line), col+pos.Width)]
	fmt.Fprintf(out, "%5d | %s\n", pos.Line, strings.TrimRight(string(line), " "))
	fmt.Fprintf(out, "      | %s%s\n", strings.Repeat(" ", cells(line[:col])), strings.Repeat("^", max(1, cells(marked))))
}

// cells estimates how many terminal columns text takes.
func cells(text []rune) int {
	n := 0
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			n += 2
		default:
			n++
		}
	}
	return n
}

// Printable replaces the characters that would steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Package rosmsg splits the message definitions of ROS 1 and ROS 2 into their lines. Models import such
// definitions, and recordings embed them.
//
// It is for robogen's own use, and may change in any release.
package rosmsg

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Word is a piece of a line.
type Word struct {
	Text string
	Pos  diag.Pos
}

// Entry is a field or a constant.
type Entry struct {
	Type, Name Word
	Constant   bool
	// Value is a constant's value or a field's default, as it is written. Its Pos is unknown where there is none.
	Value Word
	Doc   string
}

// Message is a definition.
type Message struct {
	Doc     string
	Entries []Entry
}

// A space is whatever Unicode calls one: text that is pasted from a web page has no-break spaces.
const (
	space     = `[\s\v\pZ]`
	wordChars = `[^\s\v\pZ#=]+`
)

var entryStart = regexp.MustCompile(`^` + space + `*(` + wordChars + `(?:=` + wordChars + `)*)` + space + `+(` + wordChars + `)` + space + `*(=?)` + space + `*`)

// Parse reads the lines first to last of a file, and reports those that it cannot.
func Parse(file *diag.File, first, last int, diags *diag.List) Message {
	return Either.parseLines(file, first, last, nil, diags)
}

// parseLines is Parse in one dialect, without the lines whose numbers are in skipped.
func (d Dialect) parseLines(file *diag.File, first, last int, skipped map[int]bool, diags *diag.List) Message {
	var m Message
	var comments []string
	for n := first; n <= last; n++ {
		line := file.Line(n)
		comment, isComment := strings.CutPrefix(strings.TrimSpace(line), "#")
		switch comment = strings.TrimSpace(strings.TrimLeft(comment, "#")); {
		case skipped[n]:
		case isComment && len(comments) == 0 && len(m.Entries) > 0 && strings.IndexByte(line, '#') > 1:
			// An indented comment goes on with the one beside the entry above.
			m.Entries[len(m.Entries)-1].Doc += "\n" + comment
		case isComment:
			comments = append(comments, comment)
		case strings.TrimSpace(line) == "":
			if len(m.Entries) == 0 && m.Doc == "" {
				m.Doc, comments = strings.Join(comments, "\n"), nil
			}
		default:
			if entry, ok := d.parseEntry(file, n, diags); ok {
				entry.Doc = strings.Join(append(comments, entry.Doc), "\n")
				m.Entries = append(m.Entries, entry)
			}
			comments = nil
		}
	}
	if len(m.Entries) == 0 && m.Doc == "" {
		m.Doc = strings.Join(comments, "\n")
	}
	return m
}

func (d Dialect) parseEntry(file *diag.File, n int, diags *diag.List) (Entry, bool) {
	line := file.Line(n)
	word := func(start, end int) Word {
		text := strings.TrimRightFunc(line[start:end], unicode.IsSpace)
		return Word{text, diag.Pos{File: file, Line: n, Col: utf8.RuneCountInString(line[:start]) + 1, Width: utf8.RuneCountInString(text)}}
	}
	at := entryStart.FindStringSubmatchIndex(line)
	if at == nil {
		diags.Errorf(word(len(line)-len(strings.TrimLeft(line, " \t")), len(line)).Pos, "this line is no field and no constant").
			Hintf(`write "TYPE name", "TYPE name DEFAULT" or "TYPE NAME=VALUE"`)
		return Entry{}, false
	}
	e := Entry{Type: word(at[2], at[3]), Name: word(at[4], at[5]), Constant: at[7] > at[6]}
	rest := line[at[1]:]
	end := d.valueEnd(e, rest)
	if end > 0 || e.Constant {
		e.Value = word(at[1], at[1]+end)
	}
	if quoted(rest) && end < commentStart(rest) {
		diags.Warnf(e.Value.Pos, "ROS 2 starts a comment at # even within quotes, so this value is cut short")
	}
	e.Doc = strings.TrimSpace(strings.TrimLeft(rest[end:], "#"))
	return e, true
}

// Qualify returns a message's name as "package/Name". pkg is the package in which the name is written, and
// has says whether there is a message of some full name.
func Qualify(name, pkg string, has func(string) bool) string {
	switch {
	case strings.Contains(name, "/"):
		return strings.NewReplacer("/msg/", "/", "/srv/", "/", "/action/", "/").Replace(name)
	case name == "Header" && !has(pkg+"/Header"):
		return "std_msgs/Header"
	}
	return pkg + "/" + name
}

// Primitive returns the model's name for a type that is built in, or "".
func Primitive(name string) string {
	switch name {
	case "builtin_interfaces/Time", "builtin_interfaces/msg/Time":
		return "time"
	case "builtin_interfaces/Duration", "builtin_interfaces/msg/Duration":
		return "duration"
	case "bool", "byte", "char", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64", "float32", "float64",
		"string", "wstring", "time", "duration":
		return name
	}
	return ""
}

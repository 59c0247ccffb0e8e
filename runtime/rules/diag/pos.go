package diag

import (
	"cmp"
	"fmt"
	"strings"
)

// File is a text that diagnostics quote.
type File struct {
	Name  string
	text  string
	lines []string
}

// NewFile returns a file with the given display name and content.
func NewFile(name, text string) *File { return &File{Name: name, text: text} }

// Line returns line n, counted from 1, or "" beyond the end.
func (f *File) Line(n int) string {
	if f.lines == nil {
		f.lines = strings.Split(f.text, "\n")
	}
	if n < 1 || n > len(f.lines) {
		return ""
	}
	return strings.TrimSuffix(f.lines[n-1], "\r")
}

// At returns the position of the bytes from start to end.
func (f *File) At(start, end int) Pos {
	before := f.text[:start]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	return Pos{
		File:  f,
		Line:  strings.Count(before, "\n") + 1,
		Col:   len([]rune(before[lineStart:])) + 1,
		Width: len([]rune(f.text[start:end])),
	}
}

// WholeFile returns the position of a file as such.
func WholeFile(name string) Pos { return Pos{File: NewFile(name, "")} }

// Pos is a run of characters on one line. Lines and columns count from 1; line 0 means the whole file.
type Pos struct {
	File             *File
	Line, Col, Width int
}

// Known reports whether p lies in a file.
func (p Pos) Known() bool { return p.File != nil }

// Or returns p if it is known, and other if not.
func (p Pos) Or(other Pos) Pos {
	if p.Known() {
		return p
	}
	return other
}

// Compare orders positions by file name, line and column.
func (p Pos) Compare(q Pos) int {
	return cmp.Or(cmp.Compare(p.FileName(), q.FileName()), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Col, q.Col))
}

// FileName returns the name of p's file, or "" where p is unknown.
func (p Pos) FileName() string {
	if p.File == nil {
		return ""
	}
	return p.File.Name
}

func (p Pos) String() string {
	if p.Line == 0 {
		return p.FileName()
	}
	return fmt.Sprintf("%s:%d:%d", p.FileName(), p.Line, p.Col)
}

package urdf

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// source is a file's text as UTF-8. Its positions must be asked for in order, which keeps their cost linear.
type source struct {
	text   string
	offset int
	pos    diag.Pos
}

func newSource(name, text string) *source {
	text = strings.ReplaceAll(toUTF8(text), "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	return &source{text: text, pos: diag.Pos{File: diag.NewFile(name, text), Line: 1, Col: 1}}
}

// at returns the position of the bytes from start to end, as far as they lie on one line.
func (s *source) at(start, end int) diag.Pos {
	passed := s.text[s.offset:start]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		s.pos.Line += strings.Count(passed, "\n")
		s.pos.Col = 1
		passed = passed[last+1:]
	}
	s.pos.Col += utf8.RuneCountInString(passed)
	s.offset = start
	line, _, _ := strings.Cut(s.text[start:end], "\n")
	s.pos.Width = utf8.RuneCountInString(line)
	return s.pos
}

// toUTF8 follows a byte-order mark, or a declaration of Latin-1. Other text that is not UTF-8 stays as it is,
// which does no harm in a comment and is an error elsewhere.
func toUTF8(text string) string {
	switch {
	case strings.HasPrefix(text, "\xff\xfe"):
		return fromUTF16([]byte(text[2:]), binary.LittleEndian)
	case strings.HasPrefix(text, "\xfe\xff"):
		return fromUTF16([]byte(text[2:]), binary.BigEndian)
	case !utf8.ValidString(text) && declaresLatin1(text):
		runes := make([]rune, len(text))
		for i := range runes {
			runes[i] = rune(text[i])
		}
		return string(runes)
	}
	return strings.TrimPrefix(text, "\ufeff")
}

func declaresLatin1(text string) bool {
	declaration, _, _ := strings.Cut(text, "?>")
	return strings.HasPrefix(declaration, "<?xml") && strings.Contains(strings.ToLower(declaration), "iso-8859-1")
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

package rules

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// MaxFileSize is the largest file that is read, in bytes.
const MaxFileSize = 16 << 20

// ReadFile returns a file's bytes, or an error that gives the cause without repeating the path.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }() // it is only read
	data, err := io.ReadAll(io.LimitReader(file, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", MaxFileSize>>20)
	}
	return data, withoutPath(err)
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// DecodeText returns a file as UTF-8 with plain line ends, whichever way an editor saved it.
// It reports what is not text.
func DecodeText(name string, data []byte, diags *diag.List) (file *diag.File, text string, ok bool) {
	text = lineEnds.Replace(strings.TrimLeft(toUTF8(data), "\uFEFF"))
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS tools
	file = diag.NewFile(name, text)
	for i, r := range text {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD"):
			diags.Errorf(file.At(i, i+1), "byte 0x%02X is not UTF-8: the file seems to be in a legacy code page", text[i]).
				Hintf("save the file as UTF-8")
		case r < ' ' && r != '\n' && r != '\t', r >= 0x7f && r <= 0x9f, r == 0xFFFE, r == 0xFFFF:
			diags.Errorf(file.At(i, i+utf8.RuneLen(r)), "control character %U is not allowed", r).
				Hintf("remove it, and save the file as UTF-8 text")
		default:
			continue
		}
		return file, text, false
	}
	return file, text, true
}

// toUTF8 converts UTF-16, known by its byte-order mark or by the zero half of a first ASCII character.
func toUTF8(data []byte) string {
	var order binary.ByteOrder
	switch {
	case len(data) < 2 || len(data)%2 != 0:
		return string(data)
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), data[0] != 0 && data[1] == 0:
		order = binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), data[0] == 0 && data[1] != 0:
		order = binary.BigEndian
	default:
		return string(data)
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

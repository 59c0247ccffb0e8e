package mapfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
)

const byteOrderMark = "\ufeff"

func isPGM(data []byte) bool {
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	return len(data) > 2 && data[0] == 'P' && (data[1] == '2' || data[1] == '5') && endsWord(data[2])
}

func isSpace(b byte) bool  { return b == ' ' || b >= '\t' && b <= '\r' }
func endsWord(b byte) bool { return isSpace(b) || b == '#' }

// pgm is a file of Netpbm's grey format, as far as it has been read.
type pgm struct {
	data                 []byte
	next                 int
	width, height, white int
}

func decodePGM(data []byte, cellLimit int) (*picture, error) {
	f := &pgm{data: bytes.TrimPrefix(data, []byte(byteOrderMark)), next: len("P5")}
	if err := f.header(cellLimit); err != nil {
		return nil, err
	}
	read := f.binaryLevels
	if f.data[1] == '2' {
		read = f.textLevels
	}
	level, err := read()
	if err != nil {
		return nil, err
	}
	white := uint32(f.white)
	at := func(x, y int) pixel { return grey((uint32(level(y*f.width+x))*full + white/2) / white) }
	return &picture{width: f.width, height: f.height, at: at}, nil
}

func (f *pgm) header(cellLimit int) (err error) {
	if f.width, err = f.number("the width", 1, math.MaxInt32); err != nil {
		return err
	}
	if f.height, err = f.number("the height", 1, math.MaxInt32); err != nil {
		return err
	}
	if f.white, err = f.number("the value of white", 1, full); err != nil {
		return err
	}
	return checkSize(f.width, f.height, cellLimit)
}

func (f *pgm) textLevels() (level func(i int) uint16, err error) {
	count := f.width * f.height
	levels := make([]uint16, 0, min(count, len(f.data)/2))
	for len(levels) < count {
		if f.skipBlanks(); f.next == len(f.data) {
			return nil, f.cutShort(len(levels))
		}
		value, err := f.number("a pixel", 0, f.white)
		if err != nil {
			return nil, err
		}
		levels = append(levels, uint16(value))
	}
	// A row that is too long would shift all that follows. Only a further image may come here.
	if f.skipBlanks(); f.next < len(f.data) && !isPGM(f.data[f.next:]) {
		return nil, f.errorAt(f.next, "there is more than its %d by %d pixels", f.width, f.height)
	}
	return func(i int) uint16 { return levels[i] }, nil
}

func (f *pgm) binaryLevels() (level func(i int) uint16, err error) {
	count, size := f.width*f.height, 1
	if f.white > 0xff {
		size = 2
	}
	f.skipComment()
	// One blank ends the header. A header with the line ends of Windows has two, as the length shows.
	if rest := f.data[f.next:]; bytes.HasPrefix(rest, []byte("\r\n")) && len(rest) >= count*size+2 {
		f.next++
	}
	raster := f.data[min(f.next+1, len(f.data)):]
	if len(raster)/size < count {
		return nil, f.cutShort(len(raster) / size)
	}
	level = func(i int) uint16 { return uint16(raster[i]) }
	if size == 2 {
		level = func(i int) uint16 { return binary.BigEndian.Uint16(raster[2*i:]) }
	}
	for i := range count {
		if int(level(i)) > f.white {
			return nil, fmt.Errorf("pixel %d of row %d is %d, but white is %d", i%f.width+1, i/f.width+1, level(i), f.white)
		}
	}
	return level, nil
}

func (f *pgm) number(what string, low, high int) (int, error) {
	f.skipBlanks()
	start := f.next
	var value int64
	digits := true
	for ; f.next < len(f.data) && !endsWord(f.data[f.next]); f.next++ {
		digit := f.data[f.next] - '0'
		digits = digits && digit <= 9
		value = min(value*10+int64(digit), int64(high)+1)
	}
	word := f.data[start:f.next]
	if len(word) == 0 {
		return 0, f.errorAt(start, "it ends before %s", what)
	}
	if !digits || value < int64(low) || value > int64(high) {
		return 0, f.errorAt(start, "%s must be a whole number from %d to %d, not %.20q", what, low, high, word)
	}
	return int(value), nil
}

func (f *pgm) skipBlanks() {
	for f.skipComment(); f.next < len(f.data) && isSpace(f.data[f.next]); f.skipComment() {
		f.next++
	}
}

// skipComment moves to the end of the line, if a comment starts here.
func (f *pgm) skipComment() {
	if f.next == len(f.data) || f.data[f.next] != '#' {
		return
	}
	for f.next < len(f.data) && f.data[f.next] != '\n' && f.data[f.next] != '\r' {
		f.next++
	}
}

func (f *pgm) cutShort(found int) error {
	return fmt.Errorf("it is cut short, after %d of its %d by %d pixels", found, f.width, f.height)
}

func (f *pgm) errorAt(offset int, format string, args ...any) error {
	before := f.data[:offset]
	line := bytes.Count(before, []byte("\n")) + 1
	column := offset - bytes.LastIndexByte(before, '\n')
	return fmt.Errorf("line %d, column %d: %s", line, column, fmt.Sprintf(format, args...))
}

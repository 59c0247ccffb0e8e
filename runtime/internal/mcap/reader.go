package mcap

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"slices"
)

// maxRecord is the largest record that is read, and the most that a chunk may unpack to.
const maxRecord = 1 << 30

// Reader reads a file from its start, with or without a summary, in memory that does not grow with it.
// It reads on past what is damaged where it can, and Warnings says what it met.
type Reader struct {
	Profile, Library string
	Size             int64
	// Progress, if set, is told how far the reading has come.
	Progress func(offset int64)

	in        io.ReaderAt
	dataStart int64
	summary   bool
	schemas   map[uint16]*Schema
	channels  map[uint16]*Channel
	metadata  map[int64]Metadata
	packings  map[string]bool
	warnings  []string
}

// OpenFile is Open for a path.
func OpenFile(path string) (r *Reader, closeFile func(), err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	closeFile = func() { _ = file.Close() } // it is only read
	info, err := file.Stat()
	if err == nil {
		r, err = Open(file, info.Size())
	}
	if err != nil {
		closeFile()
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, closeFile, nil
}

// Open reads a file's header, and the channels in its summary if it has one.
func Open(in io.ReaderAt, size int64) (*Reader, error) {
	r := &Reader{
		in: in, Size: size,
		schemas: map[uint16]*Schema{}, channels: map[uint16]*Channel{}, metadata: map[int64]Metadata{}, packings: map[string]bool{},
	}
	switch start := string(r.read(nil, 0, 16)); {
	case start == "SQLite format 3\x00":
		return nil, errors.New(`this is an SQLite bag, not an MCAP file; "ros2 bag convert" makes one of it`)
	case len(start) < len(magic) || start[:len(magic)] != magic:
		return nil, errors.New("this is not an MCAP file")
	}
	op, length, whole := r.prefixAt(int64(len(magic)))
	if op != opHeader || !whole {
		return nil, errors.New("the file ends within its header, or has none")
	}
	header := cursor{data: r.read(nil, int64(len(magic)+prefixSize), min(length, 1<<16))}
	r.Profile, r.Library, r.dataStart = header.str(), header.str(), int64(len(magic)+prefixSize)+length
	r.readSummary()
	return r, nil
}

// read returns as much as there is of the bytes at an offset, in buffer if that is large enough.
func (r *Reader) read(buffer []byte, offset, length int64) []byte {
	length = max(0, min(length, r.Size-offset, maxRecord))
	buffer = slices.Grow(buffer[:0], int(length))[:length]
	n, err := r.in.ReadAt(buffer, offset)
	if err != nil && !errors.Is(err, io.EOF) {
		r.warn("cannot read at byte %d: %v", offset, err)
	}
	return buffer[:n]
}

// prefixAt returns a record's opcode and as much of its length as the file holds.
func (r *Reader) prefixAt(offset int64) (op byte, length int64, whole bool) {
	prefix := r.read(nil, offset, prefixSize)
	if len(prefix) < prefixSize {
		return 0, 0, false
	}
	left := uint64(r.Size - offset - prefixSize)
	return prefix[0], int64(min(le.Uint64(prefix[1:]), left)), le.Uint64(prefix[1:]) <= left
}

func (r *Reader) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); len(r.warnings) < 10 && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

// Warnings returns what has been found cut short or damaged so far.
func (r *Reader) Warnings() []string { return r.warnings }

// Indexed reports whether the file has a summary, and so was closed properly.
func (r *Reader) Indexed() bool { return r.summary }

func (r *Reader) readSummary() {
	const footerSize = prefixSize + 20
	end := r.Size - int64(footerSize+len(magic))
	footer := r.read(nil, max(end, 0), int64(footerSize+len(magic)))
	if end < r.dataStart || len(footer) < footerSize || footer[0] != opFooter || string(footer[footerSize:]) != magic {
		return
	}
	for offset := int64(le.Uint64(footer[prefixSize:])); offset >= r.dataStart && offset < end; {
		op, length, whole := r.prefixAt(offset)
		if !whole || op == 0 {
			return
		}
		if op == opSchema || op == opChannel {
			r.declare(op, r.read(nil, offset+prefixSize, min(length, 1<<24)), offset)
		}
		r.summary, offset = len(r.channels) > 0, offset+prefixSize+length
	}
}

// declare takes note of a schema, a channel or metadata.
func (r *Reader) declare(op byte, content []byte, place int64) {
	c := cursor{data: content}
	switch op {
	case opSchema:
		if s := (&Schema{c.u16(), c.str(), c.str(), c.str()}); !c.short && s.ID != 0 && r.schemas[s.ID] == nil {
			r.schemas[s.ID] = s
		}
	case opChannel:
		if channel := (&Channel{c.u16(), r.schemas[c.u16()], c.str(), c.str(), c.pairs()}); !c.short && r.channels[channel.ID] == nil {
			r.channels[channel.ID] = channel
		}
	case opMetadata:
		if m := (Metadata{c.str(), c.pairs()}); !c.short && len(r.metadata) < 1000 {
			r.metadata[place] = m
		}
	}
	if c.short {
		r.warn("the record at byte %d is damaged", place)
	}
}

// Survey finds all channels and metadata. Where there is a summary, it unpacks no chunk.
func (r *Reader) Survey() {
	for range r.Messages(func(_, _ int64) bool { return false }) { //nolint:revive // reading is all there is to it
	}
}

// Channels returns those that have been found, by their number.
func (r *Reader) Channels() []*Channel {
	return slices.SortedFunc(maps.Values(r.channels), func(a, b *Channel) int { return cmp.Compare(a.ID, b.ID) })
}

// Metadata returns the records that have been found, in order.
func (r *Reader) Metadata() (all []Metadata) {
	for _, place := range slices.Sorted(maps.Keys(r.metadata)) {
		all = append(all, r.metadata[place])
	}
	return all
}

// Compressions returns those of the chunks that have been seen, with "" for none.
func (r *Reader) Compressions() []string { return slices.Sorted(maps.Keys(r.packings)) }

// Messages yields the messages in the order of the file. wanted, if given, says whether a chunk with a first and a
// last log time is of interest; other messages may still come.
func (r *Reader) Messages(wanted func(first, last int64) bool) iter.Seq[*Message] {
	return func(yield func(*Message) bool) {
		s := scanner{Reader: r, wanted: wanted, yield: yield}
		defer s.close()
		for offset := r.dataStart; offset >= 0; {
			if offset = s.record(offset); r.Progress != nil && offset >= 0 {
				r.Progress(offset)
			}
		}
	}
}

// MessagesAt yields the messages that have the given Place.
func (r *Reader) MessagesAt(place int64) iter.Seq[*Message] {
	return func(yield func(*Message) bool) {
		s := scanner{Reader: r, yield: yield}
		defer s.close()
		s.record(place)
	}
}

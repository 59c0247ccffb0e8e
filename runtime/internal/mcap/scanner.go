package mcap

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// scanner is one pass over a file.
type scanner struct {
	*Reader
	wanted func(first, last int64) bool
	yield  func(*Message) bool

	message  Message
	buffer   []byte
	unpacked bytes.Buffer
	zstd     *zstd.Decoder
}

func (s *scanner) close() {
	if s.zstd != nil {
		s.zstd.Close()
	}
}

// record reads the record at an offset, and returns the next one's, or -1.
func (s *scanner) record(offset int64) (next int64) {
	op, length, whole := s.prefixAt(offset)
	more := true
	switch content := offset + prefixSize; {
	case op == opDataEnd || op == opFooter:
		return -1
	case op == opChunk:
		more = s.chunk(offset, length, whole)
	case whole && (op == opMessage || op == opSchema || op == opChannel || op == opMetadata):
		s.buffer = s.read(s.buffer, content, length)
		more = s.handle(op, s.buffer, offset)
	}
	if more && (!whole || op == 0) {
		s.warn("the file is cut short or damaged at byte %d of %d; all before that was read", offset, s.Size)
	}
	if !more || !whole || op == 0 {
		return -1
	}
	return offset + prefixSize + length
}

func (s *scanner) handle(op byte, content []byte, place int64) (more bool) {
	if op != opMessage {
		s.declare(op, content, place)
		return true
	}
	c := cursor{data: content}
	s.message = Message{Channel: s.channels[c.u16()], Sequence: c.u32(), LogTime: c.i64(), PublishTime: c.i64(), Place: place}
	if s.message.Data = c.data; c.short || s.message.Channel == nil {
		s.warn("a message at byte %d is damaged, or has no channel", place)
		return true
	}
	return s.yield(&s.message)
}

func (s *scanner) chunk(offset, length int64, whole bool) (more bool) {
	const longestHead = 128
	head := s.read(nil, offset+prefixSize, min(length, longestHead))
	c := cursor{data: head}
	first, last, size, crc, compression, packedSize := c.i64(), c.i64(), c.u64(), c.u32(), c.str(), c.u64()
	if c.short {
		if whole {
			s.warn("the chunk at byte %d is damaged", offset)
		}
		return true
	}
	// Without a summary, any chunk may hold a channel that a later one needs.
	if s.packings[compression] = true; s.summary && s.wanted != nil && !s.wanted(first, last) {
		return true
	}
	headSize := int64(len(head) - len(c.data))
	packed := io.NewSectionReader(s.in, offset+prefixSize+headSize, int64(min(packedSize, uint64(length-headSize))))
	records, err := s.unpack(compression, packed, int64(min(size, maxRecord)))
	if err == nil && (uint64(len(records)) != size || crc != 0 && crc32.ChecksumIEEE(records) != crc) {
		err = fmt.Errorf("its size or its checksum is wrong")
	}
	// Of a chunk that is only cut short, the first records are whole.
	if err != nil && (whole || uint64(packed.Size()) == packedSize) {
		s.warn("the chunk at byte %d is left out: %v", offset, err)
		return true
	}
	for c := (cursor{data: records}); len(c.data) > 0; {
		op := c.take(1)[0]
		if content := c.take(c.u64()); !c.short && (op == opMessage || op == opSchema || op == opChannel) && !s.handle(op, content, offset) {
			return false
		}
		if c.short && whole {
			s.warn("the chunk at byte %d is damaged", offset)
		}
	}
	return true
}

// unpack grows its buffer as data comes, so a damaged size allocates nothing.
func (s *scanner) unpack(compression string, packed io.Reader, size int64) (records []byte, err error) {
	switch compression {
	case "":
	case "lz4":
		packed = lz4.NewReader(packed)
	case "zstd":
		if s.zstd == nil {
			s.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20), zstd.WithDecoderLowmem(true))
		}
		if err == nil {
			err = s.zstd.Reset(packed)
		}
		packed = s.zstd
	default:
		err = fmt.Errorf("its compression %q is unknown", compression)
	}
	if s.unpacked.Reset(); err == nil {
		_, err = s.unpacked.ReadFrom(io.LimitReader(packed, size))
	}
	return s.unpacked.Bytes(), err
}

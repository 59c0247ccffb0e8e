package packet

import (
	"encoding/binary"
	"time"
)

// Builder writes one message after another into the same buffer, in little-endian order.
type Builder struct {
	data Value
	time time.Time
}

// Begin starts a message. It ignores the context's time, since each submessage brings its own.
func (b *Builder) Begin(context Context) {
	b.time = time.Time{}
	b.data = append(b.data[:0], 'R', 'T', 'P', 'S', 2, 3, byte(context.Vendor>>8), byte(context.Vendor))
	b.data = append(b.data, context.Source[:]...)
	if context.Destination != (Prefix{}) {
		b.data = append(b.data, byte(infoDestination), flagLittleEndian, 12, 0)
		b.data = append(b.data, context.Destination[:]...)
	}
}

// Bytes returns the message so far, which is valid until the next call of Begin.
func (b *Builder) Bytes() []byte { return b.data }

// Size returns the most that Add would append.
func (s *Submessage) Size() int {
	const timestamp, dataFields, inline, controlFields = 12, 36, 88, 32
	switch {
	case s.Kind != Data && s.Kind != DataFrag:
		return controlFields + int(s.Set.length+31)/32*4
	case s.Inline == Inline{}:
		return timestamp + dataFields + (len(s.Payload)+3)&^3
	}
	return timestamp + dataFields + inline + (len(s.Payload)+3)&^3
}

// Add appends a submessage, which must be shorter than 64 KB. Of its context it uses the time alone.
func (b *Builder) Add(s *Submessage) {
	carries := s.Kind == Data || s.Kind == DataFrag
	if carries && !s.Time.Equal(b.time) {
		b.stamp(s.Time)
	}
	start := len(b.data)
	b.data = append(b.data, byte(s.Kind), flagLittleEndian|s.flags(), 0, 0)
	if carries {
		b.data = b.data.data(s)
	} else {
		b.data = b.data.control(s)
	}
	binary.LittleEndian.PutUint16(b.data[start+2:], uint16(len(b.data)-start-4))
}

func (b *Builder) stamp(t time.Time) {
	b.time = t
	if t.IsZero() {
		b.data = append(b.data, byte(infoTimestamp), flagLittleEndian|flagNoTime, 0, 0)
		return
	}
	b.data = append(b.data, byte(infoTimestamp), flagLittleEndian, 8, 0)
	b.data = b.data.Uint32(uint32(t.Unix())).Uint32(fraction(int64(t.Nanosecond())))
}

func (s *Submessage) flags() byte {
	var flags byte
	if s.Final {
		flags |= flagFinal
	}
	if s.Inline != (Inline{}) {
		flags |= flagInline
	}
	switch {
	case s.Kind == DataFrag && s.KeyOnly:
		flags |= flagFragmentKey
	case s.Kind == Data && !s.KeyOnly:
		flags |= flagData
	case s.Kind == Data && len(s.Payload) > 0:
		flags |= flagKey
	}
	return flags
}

func (v Value) data(s *Submessage) Value {
	toInline := uint16(16)
	if s.Kind == DataFrag {
		toInline = 28
	}
	v = v.Uint16(0).Uint16(toInline).entity(s.Reader).entity(s.Writer).sequence(s.Sequence)
	if f := s.Fragment; s.Kind == DataFrag {
		count := (len(s.Payload) + int(f.Size) - 1) / int(f.Size)
		v = v.Uint32(f.First).Uint16(uint16(count)).Uint16(f.Size).Uint32(f.SampleSize)
	}
	if s.Inline != (Inline{}) {
		v = v.inline(&s.Inline)
	}
	return v.padded(s.Payload)
}

func (v Value) control(s *Submessage) Value {
	v = v.entity(s.Reader).entity(s.Writer)
	switch s.Kind {
	case AckNack:
		v = v.sequence(s.Set.Base).bitmap(&s.Set)
	case Heartbeat:
		v = v.sequence(s.Sequence).sequence(s.Last)
	case Gap:
		return v.sequence(s.Sequence).sequence(s.Set.Base).bitmap(&s.Set)
	case NackFrag:
		v = v.sequence(s.Sequence).Uint32(uint32(s.Set.Base)).bitmap(&s.Set)
	case HeartbeatFrag:
		v = v.sequence(s.Sequence).Uint32(uint32(s.Last))
	}
	return v.Uint32(uint32(s.Count))
}

func (v Value) bitmap(set *Set) Value {
	v = v.Uint32(set.length)
	for _, word := range set.words[:(set.length+31)/32] {
		v = v.Uint32(word)
	}
	return v
}

package packet

import "encoding/binary"

const headerSize = 20

// Parser walks through one message. It allocates nothing, and payloads point into the datagram.
type Parser struct {
	rest      []byte
	context   Context
	malformed bool
}

// Parse begins to read a datagram.
func Parse(datagram []byte) Parser {
	if len(datagram) < headerSize || string(datagram[:4]) != "RTPS" || datagram[4] != 2 {
		return Parser{malformed: true}
	}
	context := Context{Vendor: Vendor(binary.BigEndian.Uint16(datagram[6:])), Source: Prefix(datagram[8:headerSize])}
	return Parser{rest: datagram[headerSize:], context: context}
}

// Malformed reports whether reading ended at something invalid, which voids the rest of the message.
func (p *Parser) Malformed() bool { return p.malformed }

// Next fills s with the next submessage, or returns false if there is none. It passes over unknown kinds.
func (p *Parser) Next(s *Submessage) bool {
	for len(p.rest) > 0 && !p.malformed {
		kind, flags, body := p.split()
		found := false
		switch kind {
		case infoTimestamp, infoSource, infoDestination:
			p.context.read(kind, flags, &body)
		case Data, DataFrag:
			*s = Submessage{Context: p.context, Kind: kind}
			s.readData(flags, &body)
			found = true
		case AckNack, Heartbeat, Gap, NackFrag, HeartbeatFrag:
			*s = Submessage{Context: p.context, Kind: kind}
			s.readControl(flags, &body)
			found = true
		}
		p.malformed = body.failed
		if found {
			return !p.malformed
		}
	}
	return false
}

func (p *Parser) split() (kind Kind, flags byte, body Cursor) {
	c := Cursor{data: p.rest}
	head := c.fixed(2)
	kind = Kind(head[0])
	flags = head[1]
	c.little = flags&flagLittleEndian != 0
	length := uint32(c.Uint16())
	if length == 0 && kind != pad && kind != infoTimestamp {
		length = uint32(len(c.data))
	}
	data := c.take(length)
	p.rest = c.data
	return kind, flags, Cursor{data: data, little: c.little, failed: c.failed}
}

func (x *Context) read(kind Kind, flags byte, c *Cursor) {
	switch {
	case kind == infoDestination:
		x.Destination = Prefix(c.fixed(12))
	case kind == infoSource:
		vendor := Vendor(binary.BigEndian.Uint16(c.fixed(8)[6:]))
		*x = Context{Source: Prefix(c.fixed(12)), Vendor: vendor, Destination: x.Destination}
	case flags&flagNoTime != 0:
		*x = Context{Source: x.Source, Vendor: x.Vendor, Destination: x.Destination}
	default:
		x.Time = c.time()
	}
}

func (s *Submessage) readControl(flags byte, c *Cursor) {
	s.Reader = c.entity()
	s.Writer = c.entity()
	switch s.Kind {
	case AckNack:
		// Fast DDS asks for a first heartbeat with a base of 0.
		s.Set = c.set(c.anySequence())
		c.require(s.Set.Base >= 0 && s.Set.Base <= maxSequence+SetSpan)
		s.Final = flags&flagFinal != 0
	case Heartbeat:
		s.Sequence = c.sequence(0)
		s.Last = c.sequence(max(0, s.Sequence-1))
		s.Sequence = max(1, s.Sequence)
		s.Final = flags&flagFinal != 0
	case Gap:
		s.Sequence = c.sequence(1)
		s.Set = c.set(c.sequence(1))
		return
	case NackFrag:
		s.Sequence = c.sequence(1)
		s.Set = c.set(int64(c.Uint32()))
		c.require(s.Set.Base > 0)
	case HeartbeatFrag:
		s.Sequence = c.sequence(1)
		s.Last = int64(c.Uint32())
		c.require(s.Last > 0)
	}
	s.Count = int32(c.Uint32())
}

func (s *Submessage) readData(flags byte, c *Cursor) {
	c.Uint16() // extra flags
	toInline := c.Uint16()
	fields := Cursor{data: c.take(uint32(toInline)), little: c.little}
	s.Reader = fields.entity()
	s.Writer = fields.entity()
	s.Sequence = fields.sequence(1)
	if flags&flagInline != 0 {
		s.Inline = c.inline()
	}
	if s.Kind == DataFrag {
		s.KeyOnly = flags&flagFragmentKey != 0
		s.readFragments(&fields, c)
	} else {
		s.KeyOnly = flags&flagData == 0
		if flags&(flagData|flagKey) != 0 {
			s.Payload = c.data
		}
		c.require(s.KeyOnly || flags&flagKey == 0)
	}
	c.require(!fields.failed)
}

// readFragments leaves a payload of whole fragments, of which only the sample's last may be short.
func (s *Submessage) readFragments(fields, c *Cursor) {
	f := &s.Fragment
	f.First = fields.Uint32()
	count := int64(fields.Uint16())
	f.Size = fields.Uint16()
	f.SampleSize = fields.Uint32()
	offset := (int64(f.First) - 1) * int64(f.Size)
	if f.First == 0 || f.Size == 0 || count == 0 || offset >= int64(f.SampleSize) {
		c.failed = true
		return
	}
	s.Payload = c.take(uint32(min(count*int64(f.Size), int64(f.SampleSize)-offset)))
}

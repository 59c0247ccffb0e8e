package packet

import "time"

// Kind is a submessage's id.
type Kind uint8

// The kinds that pass between a writer and a reader.
const (
	AckNack       Kind = 0x06
	Heartbeat     Kind = 0x07
	Gap           Kind = 0x08
	NackFrag      Kind = 0x12
	HeartbeatFrag Kind = 0x13
	Data          Kind = 0x15
	DataFrag      Kind = 0x16
)

const (
	pad             Kind = 0x01
	infoTimestamp   Kind = 0x09
	infoSource      Kind = 0x0c
	infoDestination Kind = 0x0e
)

const (
	flagLittleEndian = 0x01
	flagFinal        = 0x02
	flagNoTime       = 0x02
	flagInline       = 0x02
	flagData         = 0x04
	flagKey          = 0x08
	flagFragmentKey  = 0x04
)

// Context is what a message's header and its INFO submessages say about those that follow.
type Context struct {
	Source Prefix
	Vendor Vendor
	// Destination is zero for all participants.
	Destination Prefix
	Time        time.Time
}

// Submessage passes between a writer and a reader. Its kind says which fields count.
type Submessage struct {
	Context
	Kind           Kind
	Reader, Writer EntityID
	// Sequence is the sample in question, or the first of a Heartbeat or Gap.
	Sequence int64
	// Last is the last sample of a Heartbeat, or the last fragment of a HeartbeatFrag.
	Last int64
	// Set is what an AckNack or NackFrag asks for. A Gap covers Sequence up to Set.Base, and the members.
	Set   Set
	Count int32
	// Final says that no answer is required.
	Final bool

	Inline  Inline
	Payload []byte
	// KeyOnly says that the payload, if any, is no sample but its key.
	KeyOnly  bool
	Fragment Fragment
}

// Fragment places the payload of a DataFrag in its sample.
type Fragment struct {
	// First counts from 1.
	First      uint32
	Size       uint16
	SampleSize uint32
}

// FromReader reports whether the submessage is addressed to a writer.
func (s *Submessage) FromReader() bool { return s.Kind == AckNack || s.Kind == NackFrag }

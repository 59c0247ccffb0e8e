package packet

import (
	"encoding/binary"
	"iter"
	"math"
	"net/netip"
	"time"
)

// ParameterID says what a parameter's value means.
type ParameterID uint16

const (
	sentinel   ParameterID = 0x0001
	keyHash    ParameterID = 0x0070
	statusInfo ParameterID = 0x0071
	related    ParameterID = 0x0083
	// relatedLegacy is all that Fast DDS 2.6 knows. From 2.14 on it stops parsing at another vendor's, so this goes last.
	relatedLegacy ParameterID = 0x800f
)

// Essential reports whether a receiver that does not know the parameter must ignore the whole list.
func (id ParameterID) Essential() bool { return id&0xc000 == 0x4000 }

func (c *Cursor) parameter() (id ParameterID, value Cursor, more bool) {
	id = ParameterID(c.Uint16())
	length := c.Uint16()
	if id == sentinel {
		return id, value, false
	}
	value = Cursor{data: c.take(uint32(length)), little: c.little}
	return id, value, !c.failed
}

// Parameters yields the list at the cursor. Reading too much of a value fails the cursor, too.
func (c *Cursor) Parameters() iter.Seq2[ParameterID, *Cursor] {
	return func(yield func(ParameterID, *Cursor) bool) {
		for {
			id, value, more := c.parameter()
			if !more || !yield(id, &value) {
				return
			}
			c.require(!value.failed)
		}
	}
}

// OpenList returns a cursor on a payload that is a parameter list.
func OpenList(payload []byte) *Cursor {
	if len(payload) < 4 || payload[0] != 0 || payload[1]&^1 != 2 {
		return &Cursor{failed: true}
	}
	return &Cursor{data: payload[4:], little: payload[1] == 3}
}

// Value is a parameter's value in the making, in little-endian order.
type Value []byte

// Uint16 appends two bytes.
func (v Value) Uint16(n uint16) Value { return binary.LittleEndian.AppendUint16(v, n) }

// Uint32 appends four bytes.
func (v Value) Uint32(n uint32) Value { return binary.LittleEndian.AppendUint32(v, n) }

// Octets appends a counted run of bytes, and padding.
func (v Value) Octets(octets []byte) Value { return v.Uint32(uint32(len(octets))).padded(octets) }

// Text appends a string.
func (v Value) Text(text string) Value { return v.Octets([]byte(text + "\x00")) }

// GUID appends a GUID.
func (v Value) GUID(guid GUID) Value { return append(v, guid.Prefix[:]...).entity(guid.Entity) }

// Duration appends a duration, of which zero is infinite.
func (v Value) Duration(d time.Duration) Value {
	if d <= 0 || d/time.Second >= math.MaxInt32 {
		return v.Uint32(math.MaxInt32).Uint32(math.MaxUint32)
	}
	return v.Uint32(uint32(d / time.Second)).Uint32(fraction(int64(d % time.Second)))
}

// Locator appends an address of UDP over IPv4.
func (v Value) Locator(address netip.AddrPort) Value {
	v = v.Uint32(locatorUDPv4).Uint32(uint32(address.Port()))
	v = append(v, zeros[:12]...)
	return append(v, address.Addr().AsSlice()...)
}

func (v Value) padded(data []byte) Value {
	v = append(v, data...)
	return append(v, zeros[:-len(data)&3]...)
}

func (v Value) entity(e EntityID) Value { return binary.BigEndian.AppendUint32(v, uint32(e)) }

func (v Value) sequence(n int64) Value { return v.Uint32(uint32(n >> 32)).Uint32(uint32(n)) }

func (v Value) parameter(id ParameterID, length uint16) Value {
	return v.Uint16(uint16(id)).Uint16(length)
}

// List is a payload of parameters in the making.
type List struct{ data Value }

// Add appends a parameter, whose value must be shorter than 64 KB.
func (l *List) Add(id ParameterID, value Value) {
	l.data = l.data.parameter(id, uint16(len(value)+3)&^3).padded(value)
}

// Payload returns the whole list, with its encapsulation header.
func (l *List) Payload() []byte {
	return append(Value{0, 3, 0, 0}, l.data...).parameter(sentinel, 0)
}

// Inline is the QoS that travels with one sample.
type Inline struct {
	Related Identity
	// Key is the entity that a sample of discovery is about.
	Key GUID
	// Gone says that the sample's instance is disposed or unregistered.
	Gone bool
}

const disposedOrUnregistered = 3

func (c *Cursor) inline() Inline {
	var inline Inline
	for {
		id, value, more := c.parameter()
		if !more {
			return inline
		}
		switch id {
		case keyHash:
			inline.Key = value.GUID()
		case statusInfo:
			inline.Gone = value.fixed(4)[3]&disposedOrUnregistered != 0
		case related:
			inline.Related = Identity{value.GUID(), value.anySequence()}
		case relatedLegacy:
			// Another vendor may mean something else by this number.
			if len(value.data) == 24 {
				inline.Related = Identity{value.GUID(), value.anySequence()}
			}
		}
		c.require(!value.failed)
	}
}

func (v Value) inline(inline *Inline) Value {
	if inline.Key != (GUID{}) {
		v = v.parameter(keyHash, 16).GUID(inline.Key)
	}
	if inline.Gone {
		v = append(v.parameter(statusInfo, 4), 0, 0, 0, disposedOrUnregistered)
	}
	if inline.Related != (Identity{}) {
		v = v.parameter(related, 24).GUID(inline.Related.GUID).sequence(inline.Related.Sequence)
		v = v.parameter(relatedLegacy, 24).GUID(inline.Related.GUID).sequence(inline.Related.Sequence)
	}
	return v.parameter(sentinel, 0)
}

package packet

import (
	"encoding/binary"
	"math"
	"math/bits"
	"net/netip"
	"time"
)

// Cursor reads values in one byte order. Past the end it yields zeros and remembers the failure.
type Cursor struct {
	data   []byte
	little bool
	failed bool
}

// Failed reports whether anything was missing or out of range.
func (c *Cursor) Failed() bool { return c.failed }

func (c *Cursor) require(valid bool) {
	if !valid {
		c.failed = true
	}
}

var zeros [16]byte

// fixed takes at most 16 bytes.
func (c *Cursor) fixed(n int) []byte {
	if taken := c.take(uint32(n)); len(taken) == n {
		return taken
	}
	return zeros[:n]
}

func (c *Cursor) take(n uint32) []byte {
	if uint64(n) > uint64(len(c.data)) {
		c.failed = true
		c.data = nil
		return nil
	}
	taken := c.data[:n:n]
	c.data = c.data[n:]
	return taken
}

// Uint16 reads two bytes.
func (c *Cursor) Uint16() uint16 {
	n := binary.BigEndian.Uint16(c.fixed(2))
	if c.little {
		return bits.ReverseBytes16(n)
	}
	return n
}

// Uint32 reads four bytes.
func (c *Cursor) Uint32() uint32 {
	n := binary.BigEndian.Uint32(c.fixed(4))
	if c.little {
		return bits.ReverseBytes32(n)
	}
	return n
}

// Octets reads a counted run of bytes, and the padding after it.
func (c *Cursor) Octets() []byte {
	n := c.Uint32()
	octets := c.take(n)
	c.data = c.data[min(int(-n%4), len(c.data)):]
	return octets
}

// Text reads a string.
func (c *Cursor) Text() string {
	octets := c.Octets()
	if len(octets) == 0 {
		return ""
	}
	c.require(octets[len(octets)-1] == 0)
	return string(octets[:len(octets)-1])
}

// GUID reads a GUID.
func (c *Cursor) GUID() GUID { return GUIDFrom([16]byte(c.fixed(16))) }

// Duration reads a duration. An infinite one gives zero, so one of no length gives a nanosecond.
func (c *Cursor) Duration() time.Duration {
	seconds := int32(c.Uint32())
	fraction := c.Uint32()
	c.require(seconds >= 0)
	if seconds == math.MaxInt32 {
		return 0
	}
	return max(1, time.Duration(seconds)*time.Second+time.Duration(nanoseconds(fraction)))
}

// Locator reads a locator, and reports whether it is a unicast address of UDP over IPv4.
func (c *Cursor) Locator() (netip.AddrPort, bool) {
	kind := c.Uint32()
	port := c.Uint32()
	address := netip.AddrFrom4([4]byte(c.fixed(16)[12:]))
	unicast := address.IsGlobalUnicast() || address.IsLoopback() || address.IsLinkLocalUnicast()
	return netip.AddrPortFrom(address, uint16(port)), kind == locatorUDPv4 && unicast && port > 0 && port <= math.MaxUint16
}

const locatorUDPv4 = 1

func nanoseconds(fraction uint32) int64 { return int64((uint64(fraction)*1e9 + 1<<31) >> 32) }

func fraction(nanoseconds int64) uint32 { return uint32((nanoseconds<<32 + 1e9 - 1) / 1e9) }

func (c *Cursor) time() time.Time {
	seconds := c.Uint32()
	part := c.Uint32()
	if seconds == math.MaxUint32 {
		return time.Time{}
	}
	return time.Unix(int64(seconds), nanoseconds(part))
}

func (c *Cursor) entity() EntityID { return EntityID(binary.BigEndian.Uint32(c.fixed(4))) }

func (c *Cursor) anySequence() int64 {
	high := int32(c.Uint32())
	return int64(high)<<32 | int64(c.Uint32())
}

// maxSequence leaves room to add to any accepted number without overflow.
const maxSequence = 1 << 62

func (c *Cursor) sequence(least int64) int64 {
	n := c.anySequence()
	c.require(n >= least && n <= maxSequence)
	return n
}

func (c *Cursor) set(base int64) Set {
	set := Set{Base: base, length: c.Uint32()}
	if set.length > SetSpan {
		c.failed = true
		return Set{}
	}
	for i := range (set.length + 31) / 32 {
		set.words[i] = c.Uint32()
	}
	return set
}

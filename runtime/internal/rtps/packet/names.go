// Package packet reads and writes the messages of DDSI-RTPS 2.3, as its section 9.4 lays them out.
package packet

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"fmt"
)

// Prefix names a participant.
type Prefix [12]byte

func (p Prefix) String() string { return hex.EncodeToString(p[:]) }

// EntityID names a writer or a reader within its participant. Zero stands for all of them.
type EntityID uint32

// The entities that every participant has.
const (
	Participant         EntityID = 0x000001c1
	ParticipantsWriter  EntityID = 0x000100c2
	ParticipantsReader  EntityID = 0x000100c7
	PublicationsWriter  EntityID = 0x000003c2
	PublicationsReader  EntityID = 0x000003c7
	SubscriptionsWriter EntityID = 0x000004c2
	SubscriptionsReader EntityID = 0x000004c7
	LivelinessWriter    EntityID = 0x000200c2
	LivelinessReader    EntityID = 0x000200c7
)

// The last byte of an entity whose topic has no key.
const (
	KeylessWriter EntityID = 0x03
	KeylessReader EntityID = 0x04
)

// Builtin reports whether the protocol or a vendor owns the entity, rather than an application.
func (e EntityID) Builtin() bool { return e&0xc0 != 0 }

// GUID names an entity.
type GUID struct {
	Prefix Prefix
	Entity EntityID
}

// GUIDFrom is the inverse of GUID.Bytes.
func GUIDFrom(b [16]byte) GUID {
	return GUID{Prefix(b[:12]), EntityID(binary.BigEndian.Uint32(b[12:]))}
}

// Bytes returns the GUID as it travels, which is the same in either byte order.
func (g GUID) Bytes() [16]byte {
	var b [16]byte
	copy(b[:], g.Prefix[:])
	binary.BigEndian.PutUint32(b[12:], uint32(g.Entity))
	return b
}

func (g GUID) String() string { return fmt.Sprintf("%s:%08x", g.Prefix, uint32(g.Entity)) }

// Compare orders GUIDs by their bytes.
func (g GUID) Compare(other GUID) int {
	return cmp.Or(bytes.Compare(g.Prefix[:], other.Prefix[:]), cmp.Compare(g.Entity, other.Entity))
}

// Identity names one sample of a writer. The zero value names none.
type Identity struct {
	GUID     GUID
	Sequence int64
}

// UnknownSequence is the specification's SEQUENCENUMBER_UNKNOWN.
const UnknownSequence int64 = -1 << 32

// Vendor is the number that the OMG has given to an implementation.
type Vendor uint16

// The vendors whose habits matter here.
const (
	VendorUnknown Vendor = 0
	VendorFastDDS Vendor = 0x010f
	VendorCyclone Vendor = 0x0110
)

func (v Vendor) String() string {
	switch v {
	case VendorUnknown:
		return "unregistered vendor"
	case VendorFastDDS:
		return "Fast DDS"
	case VendorCyclone:
		return "Cyclone DDS"
	case 0x0101:
		return "Connext DDS"
	}
	return fmt.Sprintf("vendor %#04x", uint16(v))
}

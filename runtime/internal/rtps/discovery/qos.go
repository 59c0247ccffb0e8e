// Package discovery holds what participants say about themselves and their endpoints, and what follows from it:
// which endpoints match, and at which address a peer is reached.
package discovery

import (
	"fmt"
	"time"
)

// QoS is what a writer offers or a reader requests. The zero value is best effort and volatile, with a depth of 1.
type QoS struct {
	Reliable   bool
	Durability Durability
	// Depth is how many samples are kept, or KeepAll. It is zero if a peer does not say.
	Depth int
	// Deadline and Lease are zero if there is none.
	Deadline   time.Duration
	Liveliness Liveliness
	Lease      time.Duration
	// Exclusive is the kind of ownership.
	Exclusive  bool
	Partitions []string
	// Representations is empty for XCDR1 alone. A writer uses its first.
	Representations []int16
}

// KeepAll is the depth of a history that only its size in bytes bounds.
const KeepAll = -1

// Durability says how long a sample is kept for readers that come later.
type Durability uint32

// The kinds of durability, from the weakest.
const (
	Volatile Durability = iota
	TransientLocal
	Transient
	Persistent
)

func (d Durability) String() string {
	return word(uint32(d), "volatile", "transient local", "transient", "persistent")
}

// Liveliness says who asserts that a writer is alive.
type Liveliness uint32

// The kinds of liveliness, from the weakest.
const (
	Automatic Liveliness = iota
	ManualByParticipant
	ManualByTopic
)

func (l Liveliness) String() string {
	return word(uint32(l), "automatic", "manual by participant", "manual by topic")
}

func word(kind uint32, words ...string) string {
	if kind < uint32(len(words)) {
		return words[kind]
	}
	return fmt.Sprint("kind ", kind)
}

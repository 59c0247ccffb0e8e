package stream

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// Sample is what a reader received.
type Sample struct {
	// Data begins with its encapsulation header, and may end in up to three bytes of padding.
	Data     []byte
	Writer   packet.GUID
	Vendor   packet.Vendor
	Sequence int64
	// Time is the source time, by the writer's clock. It is zero if none was sent.
	Time    time.Time
	Related packet.Identity
}

// Delivery is a sample that is next in its writer's order.
type Delivery struct {
	Sample
	Reader *Reader
	// Key and Gone are as in packet.Inline. If Gone, Data is at most a key.
	Key  packet.GUID
	Gone bool
	// owned says that Data is the inbox's, rather than part of a datagram.
	owned bool
}

const (
	// maxKept bounds all that a participant keeps of incomplete and early samples, and maxKeptOfOne one writer's share.
	maxKept      = 320 << 20
	maxKeptOfOne = 2*MaxSample + 8<<20
	slotOverhead = 320

	// Buffers from leastReused bytes on are used again, up to maxReused in all.
	leastReused = 16 << 10
	maxReused   = 32 << 20
)

// Inbox collects the deliveries of a participant's readers, and bounds their memory.
type Inbox struct {
	// Ready grows until the caller takes from it, who then calls Recycle for each.
	Ready []Delivery
	// Refused counts what was dropped for a bound.
	Refused uint64

	kept int
	// lent is what has been allocated on the word of a fragment, less a multiple of the fragments that have come.
	lent       int
	spares     [][]byte
	spareBytes int
}

// lend keeps tiny fragments that claim huge samples from causing allocation without end.
func (in *Inbox) lend(size int) bool {
	if in.lent+size > maxKept {
		in.Refused++
		return false
	}
	in.lent += size
	return true
}

func (in *Inbox) repay(received int) { in.lent = max(0, in.lent-16*received) }

func (in *Inbox) buffer(size int) []byte {
	if size >= leastReused {
		for i, spare := range slices.Backward(in.spares) {
			if cap(spare) >= size && cap(spare) <= size+size/4 {
				in.spares = slices.Delete(in.spares, i, i+1)
				in.spareBytes -= cap(spare)
				return spare[:size]
			}
		}
	}
	return make([]byte, size)
}

// Recycle takes back a delivery's data.
func (in *Inbox) Recycle(d *Delivery) {
	if !d.owned || cap(d.Data) < leastReused || cap(d.Data) > maxReused {
		return
	}
	in.spares = append(in.spares, d.Data)
	in.spareBytes += cap(d.Data)
	for in.spareBytes > maxReused || len(in.spares) > 16 {
		in.spareBytes -= cap(in.spares[0])
		in.spares = slices.Delete(in.spares, 0, 1)
	}
}

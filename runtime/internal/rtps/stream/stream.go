// Package stream is the state of writers and readers: histories, fragments, acknowledgements and repair.
//
// It has no clock, socket, lock or goroutine. The caller passes the time in, and calls Advance at the time that Due names.
package stream

import (
	"net/netip"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// MaxSample is the size of the largest sample, in either direction.
const MaxSample = 64 << 20

// Remote is a matched endpoint of another participant.
type Remote struct {
	GUID    packet.GUID
	Vendor  packet.Vendor
	Address netip.AddrPort
	// Reliable and Durable hold if they do at both ends.
	Reliable, Durable bool
	// SameHost says that datagrams to it are never cut into IP fragments.
	SameHost bool
}

// Earliest returns the sooner of two times, of which a zero one is never.
func Earliest(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// Reached reports whether a time, unless it is never, has come.
func Reached(due, now time.Time) bool { return !due.IsZero() && !now.Before(due) }

// backoff doubles a wait for each attempt in vain, up to two seconds.
func backoff(first time.Duration, attempts int) time.Duration {
	return min(first<<min(attempts, 10), 2*time.Second)
}

// counter tells new heartbeats and requests from duplicates and stragglers.
type counter struct {
	last int32
	at   time.Time
}

// fresh also accepts any count after a pause, since a peer that had lost us starts again.
func (c *counter) fresh(count int32, now time.Time) bool {
	if count-c.last <= 0 && now.Sub(c.at) < 500*time.Millisecond {
		return false
	}
	*c = counter{count, now}
	return true
}

// bitmap is a set of fragments, counted from 0.
type bitmap []uint64

func newBitmap(size int) bitmap { return make(bitmap, (size+63)/64) }

func (b bitmap) has(i int) bool { return b[i/64]&(1<<(i%64)) != 0 }
func (b bitmap) add(i int)      { b[i/64] |= 1 << (i % 64) }
func (b bitmap) remove(i int)   { b[i/64] &^= 1 << (i % 64) }

package engine

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// link is a connection's queue, apart from the samples, whose type it does not know.
//
// It has one writer and one reader. Between threads the reader takes mu for each sample and the writer only
// when the queue is full. Within a thread nobody does.
type link struct {
	route          *spec.Route
	writer, reader *Leaf
	input          inputPort
	samples        sampleQueue
	output         outputPort
	source         string
	buffer         uint64
	overflow       spec.Overflow
	minPeriod      time.Duration
	maxAge         time.Duration
	shared         bool // between threads
	activates      bool
	inPlace        bool         // the reader reads samples in their slots
	needsSignal    *atomic.Bool // whether the reader would miss a sample without one
	merged         bool         // the reader takes from it and from others in order of arrival
	// closed means that the reader takes nothing more, short of final samples.
	closed atomic.Bool

	_ cacheLine
	// The writer's.
	tail      gauge
	unchecked uint64 // the length up to which a push needs no checks
	roomUntil uint64 // the tail at which, by the head seen last, that length is reached
	throttle  Throttle
	warnings  limiter
	refused   drops
	// repeated counts what the link has had beyond the output's count: latched samples again, and losses on the way.
	repeated gauge
	// finalFrom is the position of the first sample that the writer wrote while stopping.
	finalFrom gauge

	_ cacheLine
	// The reader's, or under mu.
	mu        sync.Mutex
	head      gauge
	taken     gauge
	expressed gauge // read in place, each in an activation that the leaf does not count
	staged    gauge // held by a synchronizer
	discarded drops
	heldUp    gauge // 1 while the writer waits for room
	slack     uint64
	room      sync.Cond
}

// cacheLine keeps what two cores write apart.
type cacheLine [64]byte

// sampleQueue is the typed side of a link.
type sampleQueue interface {
	// take makes the oldest sample the input's last, unless it arrived after latest. It returns the arrival
	// number of the sample that is then the oldest, or 0.
	take(latest uint64) (taken bool, next uint64)
	// discard drops the samples before a position.
	discard(end uint64, why reason)
	// expressway returns what advances a reader that has no other link.
	expressway() advancer
}

const anyArrival = math.MaxUint64

// shutdownSlack is how far a blocking queue grows to release its writer at shutdown. It has a limit so that
// a callback that writes without end cannot exhaust memory before the stop deadline.
const shutdownSlack = 1 << 16

func (k *link) init(route *spec.Route, writer, reader *Leaf) {
	k.route, k.writer, k.reader, k.source = route, writer, reader, route.From.Path()
	k.buffer, k.overflow = uint64(route.Buffer()), route.Overflow()
	k.minPeriod, k.maxAge = spec.OrZero(route.Link.MinPeriod), spec.OrZero(route.Link.MaxAge)
	if writer.absent && writer.program.peers != nil {
		k.minPeriod = 0 // the writer's process has applied it
	}
	k.shared, k.activates = writer.thread != reader.thread, route.To.Activates()
	if k.needsSignal = &reader.listening; reader.thread.solo != nil {
		k.needsSignal = &reader.thread.asleep
	}
	k.throttle = NewThrottle(k.minPeriod)
	k.finalFrom.set(math.MaxUint64)
	k.room.L = &k.mu
}

func (k *link) lock() {
	if k.shared {
		k.mu.Lock()
	}
}

func (k *link) unlock() {
	if k.shared {
		k.mu.Unlock()
	}
}

func (k *link) length() uint64 {
	head := k.head.get() // first, so that the difference is never negative
	return k.tail.get() - head
}

func (k *link) waiting() bool { return k.head.get() != k.tail.get() && !k.closed.Load() }

// finals returns how many of the queued samples the writer wrote while stopping.
func (k *link) finals() uint64 {
	tail := k.tail.get()
	return tail - min(tail, max(k.head.get(), k.finalFrom.get()))
}

func (k *link) expired(stamp Time) bool { return k.maxAge > 0 && stamp < k.reader.Now().Add(-k.maxAge) }

// awaitRoom holds the writer of a full blocking queue up. The caller has the lock.
func (k *link) awaitRoom() {
	t := k.writer.thread
	if !k.shared {
		if k.heldUp.get() == 0 {
			k.heldUp.set(1)
			k.writer.holds++
			k.writer.chooseWay()
		}
		return
	}
	for k.heldUp.publish(1); t.active && k.length() >= k.buffer+k.slack && !k.closed.Load(); k.heldUp.publish(1) {
		t.blocked.set(1)
		k.room.Wait()
		if k.writer.abandoned.Load() {
			k.mu.Unlock()
			k.writer.quit()
		}
		t.blocked.set(0)
	}
	k.heldUp.set(0)
}

// freeWriter lets a writer that is held up go on, once there is room. The caller has the lock.
func (k *link) freeWriter() {
	switch {
	case k.shared:
		k.heldUp.set(0)
		k.room.Signal()
	case k.length() < k.buffer || k.closed.Load():
		k.heldUp.set(0)
		k.writer.holds--
		k.writer.chooseWay()
		k.writer.markReady()
	}
}

// close is for the reader's thread.
func (k *link) close() {
	k.lock()
	k.closed.Store(true)
	if k.heldUp.get() != 0 {
		k.freeWriter()
	}
	k.unlock()
}

// release ends a writer's wait at shutdown. Any goroutine may call it.
func (k *link) release() {
	if k.shared {
		k.mu.Lock()
		k.slack = shutdownSlack
		k.room.Signal()
		k.mu.Unlock()
	}
}

func (k *link) warnOfOverflow(limit *limiter) {
	if k.buffer == 1 && k.overflow == spec.DropOldest {
		return // keeping only the latest value is the point of it
	}
	if limit.allow(k.reader.program.clock.now()) {
		k.reader.Log().Warn("a full connection is dropping samples",
			"connection", k.route.String(), "buffer", k.buffer, "dropped", k.refused[overflowed].get()+k.discarded[overflowed].get())
	}
}

// Package queue holds the samples between two leaves, and decides which of them are dropped.
package queue

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Settings say how a queue behaves.
type Settings struct {
	Kind *sample.Kind
	// Source is the path of the output that writes to it.
	Source    string
	Buffer    uint64
	Overflow  spec.Overflow
	MinPeriod time.Duration
	// MeanPeriod is the period of max_rate.
	MeanPeriod time.Duration
	MaxAge     time.Duration
	// Patience is how long every sample may be dropped before Ends hears of it.
	Patience time.Duration
	// Announces means that Ends hears of each arrival.
	Announces bool
	// Shared means that the writer and the reader are in different threads.
	Shared bool
}

// Ends are the writer and the reader, as far as a queue needs them.
type Ends interface {
	// Now is the clock of the reader's activation, and Clock that of the run.
	Now() clock.Time
	Clock() clock.Time
	// Arrived tells the writer of a sample that min_period and max_rate have let through.
	Arrived(stamp clock.Time)
	// Starving tells either side that samples come and none gets through. The queue is locked meanwhile.
	Starving(Drought)
	// Overflowed tells the writer that a sample was lost for lack of room.
	Overflowed()
	// Block has the writer of a full shared queue call AwaitRoom, if it may wait.
	Block()
	// Hold tells the writer of a full local queue to pause while HoldsWriter. Resume tells the reader that this is over.
	Hold()
	Resume()
}

// Queue has one writer and one reader. It is a ring of slots, in which the samples lie from the head up to the
// tail. The tail's own slot is always free, so the writer can add slots after it without the reader's noticing.
//
// A local queue is used by one goroutine, and synchronizes nothing. In a shared one, each side publishes its
// position, which hands over the slots before it. Only where the writer drops the oldest sample do both move the
// head, and then they hold mu to do so. Both hold it to count a drop.
type Queue struct {
	Settings
	ends      Ends
	locking   bool      // the reader takes samples under the lock
	unchecked bool      // it takes them without any checks
	arrivals  *arrivals // nil unless the reader merges it with others
	state     atomic.Uint32
	// finalFrom is the position of the first sample that the writer wrote while stopping.
	finalFrom atomic.Uint64

	_ cacheLine
	// The writer's.
	tail     end
	slots    uint64
	room     uint64  // the length up to which a sample needs no checks
	headView *uint64 // the head's position, or in a shared queue headSeen
	headSeen uint64
	throttle Throttle
	thinner  Thinner

	_ cacheLine
	// The reader's, or under mu.
	head     end
	tailView *uint64 // the tail's position, or in a shared queue tailSeen
	tailSeen uint64
	hand     hand
	repeats  repeats
	mu       sync.Mutex
	blocking blocking
	tally    tally
	drought  drought
	shown    *snapshot // what a local queue has published; under mu
}

// cacheLine keeps what two cores write apart.
type cacheLine [64]byte

// slot always has a cell: a sample, or else a spare one.
type slot struct {
	cell *sample.Cell
	next *slot
}

// end is the head or the tail. Its position counts the samples that have passed it, from origin.
type end struct {
	slot      *slot
	position  uint64        // for the side that moves it
	published atomic.Uint64 // the same for the other side, in a shared queue
}

// origin leaves room for Repeat to move back a head that has not moved yet.
const origin = 1 << 32

// exchange puts a cell in the end's slot, moves on, and returns the cell that was there.
func (e *end) exchange(c *sample.Cell) *sample.Cell {
	s := e.slot
	c, s.cell = s.cell, c
	e.slot = s.next
	e.position++
	return c
}

func (q *Queue) publish(e *end) {
	if q.Shared {
		e.published.Store(e.position)
	}
}

func (q *Queue) read(e *end) uint64 {
	if q.Shared {
		return e.published.Load()
	}
	return e.position
}

// The states of a queue.
const (
	open   uint32 = iota
	closed        // the reader takes nothing, and the writer is not held up
	severed
)

// Init makes a zero queue an open one.
func (q *Queue) Init(settings Settings, ends Ends) {
	q.Settings = settings
	q.ends = ends
	q.locking = settings.Shared && (settings.Overflow == spec.DropOldest || settings.MaxAge > 0)
	q.unchecked = !q.locking && settings.MaxAge == 0 && settings.Kind.Flat()
	q.throttle = NewThrottle(settings.MinPeriod)
	q.thinner = NewThinner(settings.MeanPeriod)
	q.finalFrom.Store(math.MaxUint64)
	q.blocking.room.L = &q.mu
	q.hand.last = q.newCell()
	q.hand.needsCare = !settings.Kind.Flat()

	only := &slot{cell: q.newCell()}
	only.next = only
	q.slots = 1
	q.head.slot = only
	q.tail.slot = only
	q.head.position = origin
	q.tail.position = origin
	q.publish(&q.head)
	q.publish(&q.tail)
	q.headView = &q.head.position
	q.tailView = &q.tail.position
	if settings.Shared {
		q.headView = &q.headSeen
		q.tailView = &q.tailSeen
	} else {
		q.shown = &snapshot{head: origin, tail: origin}
	}
}

func (q *Queue) newCell() *sample.Cell { return q.Kind.New(q.Source) }

func (q *Queue) lock() {
	if q.Shared {
		q.mu.Lock()
	}
}

func (q *Queue) unlock() {
	if q.Shared {
		q.mu.Unlock()
	}
}

// Len returns how many samples it holds. Either side may call it.
func (q *Queue) Len() uint64 {
	if q.isSevered() {
		return 0
	}
	head := q.read(&q.head) // first, so that the difference is never negative
	return q.read(&q.tail) - head
}

// Close is for a reader that takes nothing more.
func (q *Queue) Close() {
	if q.state.CompareAndSwap(open, closed) {
		q.freeWriter()
	}
}

// Reopen undoes Close.
func (q *Queue) Reopen() { q.state.CompareAndSwap(closed, open) }

// Closed reports whether the reader takes nothing.
func (q *Queue) Closed() bool { return q.state.Load() != open }

// Sever gives up a local queue, one of whose ends is with a goroutine that has been abandoned. That may still be
// using the queue, so from now on every method leaves its ring and its counts alone. Any goroutine may call it.
func (q *Queue) Sever() { q.state.Store(severed) }

func (q *Queue) isSevered() bool { return q.state.Load() == severed }

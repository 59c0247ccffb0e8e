package queue

import (
	"math"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// HasRoom is a quick way to know that Admit would say yes, and do nothing else.
func (q *Queue) HasRoom() bool { return !q.isSevered() && q.tail.position-*q.headView < q.room }

// Admit decides whether one more sample goes in, and makes room for it. A final one always does.
func (q *Queue) Admit(stamp clock.Time, final bool) bool {
	switch {
	case q.isSevered():
		q.refuseSevered()
		return false
	case final:
	case q.throttle.TooSoon(stamp):
		q.refuse(Throttled, 1, stamp)
		return false
	case q.thinner.TooSoon(stamp):
		q.refuse(Thinned, 1, stamp)
		return false
	}
	if q.Announces {
		q.ends.Arrived(stamp)
	}
	if !final && q.Len() >= q.Buffer && !q.overflow(stamp) {
		return false
	}
	q.reserve()
	return true
}

// overflow deals with a full queue, and reports whether the new sample goes in.
func (q *Queue) overflow(stamp clock.Time) bool {
	if q.Overflow == spec.Block && !q.Closed() {
		q.holdUpWriter()
	}
	switch {
	case q.Len() < q.Buffer:
	case q.Closed():
		q.refuse(Stopped, 1, stamp)
		return false
	case q.Overflow == spec.DropNewest:
		q.refuse(Overflowed, 1, stamp)
		q.ends.Overflowed()
		return false
	case q.Overflow == spec.DropOldest && q.displaceOldest():
		q.ends.Overflowed()
	}
	return true
}

// displaceOldest drops a sample, unless the reader has just made room.
func (q *Queue) displaceOldest() bool {
	q.lock()
	defer q.unlock()
	if q.Len() < q.Buffer {
		return false
	}
	if q.head.position == q.repeats.spared {
		q.displaceSpared()
	} else {
		q.removeOldest(Overflowed)
	}
	return true
}

// leastSharedSlots lets the writer of a shared queue go that far before it must look at the head again.
const leastSharedSlots = 16

// reserve sees to it that a slot is still free after the next sample.
func (q *Queue) reserve() {
	q.headSeen = q.read(&q.head)
	if q.tail.position-q.headSeen+1 >= q.slots || q.Shared && q.slots <= min(q.Buffer, leastSharedSlots) {
		q.tail.slot.next = &slot{cell: q.newCell(), next: q.tail.slot.next}
		q.slots++
	}
	if q.MinPeriod == 0 && q.MeanPeriod == 0 && !q.Announces {
		q.room = min(q.Buffer, q.slots-1)
	}
}

// Spare returns the cell that the next Push would give in exchange. It can be filled, and pushed itself.
func (q *Queue) Spare() *sample.Cell { return q.tail.slot.cell }

// Push adds a sample that has been admitted, and returns a spare cell in exchange. Commit must follow.
func (q *Queue) Push(c *sample.Cell) *sample.Cell {
	if q.arrivals != nil {
		c.Arrival = q.arrivals.count.Add(1)
	}
	return q.tail.exchange(c)
}

// Commit lets the reader see the sample. It returns false where the reader is sure to have an earlier one to take.
func (q *Queue) Commit() (news bool) {
	q.publish(&q.tail)
	return q.Shared || q.tail.position-q.head.position == 1
}

// MarkFinal says whether the samples from now on are written while stopping. Those never expire.
func (q *Queue) MarkFinal(final bool) {
	switch {
	case q.isSevered():
	case final:
		q.finalFrom.Store(q.tail.position)
	default:
		q.finalFrom.Store(math.MaxUint64)
	}
}

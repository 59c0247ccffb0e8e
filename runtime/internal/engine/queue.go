package engine

import (
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/ring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// slot is a sample on its way.
type slot[T any] struct {
	msg     Msg[T]
	arrival uint64 // orders the samples of merged links
	loan    *loan[T]
}

// slots is a ring whose length is a power of two.
type slots[T any] []slot[T]

func (s slots[T]) at(position uint64) *slot[T] { return &s[position&uint64(len(s)-1)] }

// queue is a link with its samples.
type queue[T any] struct {
	// slots grows on demand. Only the writer replaces it, and holds the lock to do so.
	slots slots[T]
	// grown announces new slots to an express reader, which takes no lock.
	grown atomic.Pointer[slots[T]]
	to    *Input[T]
	// pointers means that a slot must be cleared, or it would keep large data alive.
	pointers bool
	link
}

// admit decides whether one more sample goes in, and makes room for it.
func (q *queue[T]) admit(stamp Time) bool {
	final := q.writer.final
	if q.minPeriod > 0 && !final && q.throttle.TooSoon(stamp) {
		q.refused[throttled].add(1)
		return false
	}
	return q.length() < q.capacity() || q.makeRoom(final)
}

// capacity leaves one slot for the sample that was taken last, which an express reader reads in place.
func (q *queue[T]) capacity() uint64 { return min(q.buffer, uint64(max(len(q.slots), 1)-1)) }

func (q *queue[T]) makeRoom(final bool) (admitted bool) {
	q.lock()
	if q.overflow == spec.Block && !final && q.length() >= q.buffer && !q.closed.Load() {
		q.awaitRoom()
	}
	admitted, lost := true, false
	switch {
	case final || q.length() < q.buffer:
	case q.closed.Load():
		q.refused[stopped].add(1)
		admitted = false
	case q.overflow == spec.DropNewest:
		admitted, lost = false, true
	case q.overflow == spec.DropOldest:
		q.removeOldest()
		lost = true
	}
	if admitted && q.length()+1 >= uint64(len(q.slots)) {
		q.grow()
	}
	q.unlock()
	if lost {
		q.refused[overflowed].add(1)
		q.warnOfOverflow(&q.warnings)
	}
	return admitted
}

func (q *queue[T]) grow() {
	grown := make(slots[T], max(2, 2*len(q.slots)))
	for i := range grown {
		grown[i].msg.Source = q.source
	}
	for position := q.head.get(); position != q.tail.get(); position++ {
		*grown.at(position) = *q.slots.at(position)
	}
	if q.slots = grown; q.minPeriod == 0 {
		q.unchecked = q.capacity()
	}
	q.grown.Store(&grown)
}

func (q *queue[T]) clear(s *slot[T]) {
	if q.pointers {
		var zero T
		s.msg.Data, s.loan = zero, nil
	}
}

// removeOldest drops a sample. The caller has the lock, and counts it.
func (q *queue[T]) removeOldest() {
	if q.inPlace {
		q.to.keepLast() // its slot is about to be free
	}
	head := q.head.get()
	s := q.slots.at(head)
	s.loan.release()
	q.clear(s)
	q.head.set(head + 1)
}

func (q *queue[T]) take(latest uint64) (taken bool, next uint64) {
	if q.closed.Load() {
		return false, 0
	}
	q.lock()
	head := q.head.get()
	for tail := q.tail.get(); head != tail; head++ {
		s := q.slots.at(head)
		if taken || s.arrival > latest {
			next = s.arrival
			break
		}
		if q.maxAge > 0 && head < q.finalFrom.get() && q.expired(s.msg.Stamp) {
			q.removeOldest()
			q.discarded[expired].add(1)
			continue
		}
		q.to.accept(s, &q.link)
		q.clear(s)
		q.head.set(head + 1)
		taken = true
	}
	if q.heldUp.get() != 0 {
		q.freeWriter()
	}
	q.unlock()
	return taken, next
}

// move hands the oldest sample to a synchronizer. A queue that was seen to hold one may be empty again for a
// moment, while its writer replaces it.
func (q *queue[T]) move(to *ring.Ring[slot[T]]) (stamp Time, moved bool) {
	q.lock()
	head := q.head.get()
	if moved = head != q.tail.get(); moved {
		s := q.slots.at(head)
		*to.Append(), stamp = *s, s.msg.Stamp
		q.clear(s)
		q.head.set(head + 1)
		q.staged.add(1)
	}
	q.unlock()
	return stamp, moved
}

func (q *queue[T]) discard(end uint64, why reason) {
	q.lock()
	for end = min(end, q.tail.get()); q.head.get() < end; {
		q.removeOldest()
		q.discarded[why].add(1)
	}
	q.unlock()
}

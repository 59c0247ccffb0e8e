package engine

import (
	"github.com/robogen/robogen/runtime/internal/ring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// slot is a sample on its way.
type slot[T any] struct {
	data    T
	stamp   Time
	seq     uint64
	arrival uint64 // orders the samples of merged links
	loan    *loan[T]
}

// queue is a link with its samples.
type queue[T any] struct {
	// slots grows on demand, to a power of two. Only the writer replaces it, and holds the lock to do so.
	slots []slot[T]
	to    *Input[T]
	// pointers means that a slot must be cleared, or it would keep large data alive.
	pointers bool
	link
}

func (q *queue[T]) at(position uint64) *slot[T] { return &q.slots[position&uint64(len(q.slots)-1)] }

func (q *queue[T]) push(data *T, stamp Time, seq uint64, loan *loan[T]) {
	tail := q.tail.get()
	if tail >= q.roomUntil && !q.admit(stamp) {
		loan.release()
		return
	}
	s := q.at(tail)
	s.data, s.stamp, s.seq, s.loan = *data, stamp, seq, loan
	reader := q.reader
	if q.merged {
		s.arrival = reader.nextArrival()
	}
	if q.shared {
		q.tail.publish(tail + 1)
		if q.activates && !reader.signalled.Load() {
			reader.signal()
		}
		return
	}
	q.tail.set(tail + 1)
	if q.activates {
		reader.markReady()
	}
}

// admit decides whether one more sample goes in, and makes room for it.
func (q *queue[T]) admit(stamp Time) bool {
	final := q.writer.final
	if q.minPeriod > 0 && !final && q.tooSoon(stamp) {
		q.refused[throttled].add(1)
		return false
	}
	capacity := min(q.buffer, uint64(len(q.slots)))
	if q.length() >= capacity && !q.makeRoom(final) {
		return false
	}
	if q.minPeriod == 0 {
		q.roomUntil = q.head.get() + capacity
	}
	return true
}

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
	if admitted && q.length() == uint64(len(q.slots)) {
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
	grown := make([]slot[T], max(1, 2*len(q.slots)))
	for position := q.head.get(); position != q.tail.get(); position++ {
		grown[position&uint64(len(grown)-1)] = *q.at(position)
	}
	q.slots = grown
}

// removeOldest drops a sample. The caller has the lock, and counts it.
func (q *queue[T]) removeOldest() {
	head := q.head.get()
	s := q.at(head)
	s.loan.release()
	*s = slot[T]{}
	q.head.set(head + 1)
}

func (q *queue[T]) take(latest uint64) (taken bool, next uint64) {
	if q.closed.Load() {
		return false, 0
	}
	q.lock()
	head := q.head.get()
	for tail := q.tail.get(); head != tail; head++ {
		s := q.at(head)
		if taken || s.arrival > latest {
			next = s.arrival
			break
		}
		if q.maxAge > 0 && head < q.finalFrom.get() && q.expired(s.stamp) {
			q.removeOldest()
			q.discarded[expired].add(1)
			continue
		}
		q.to.accept(s, &q.link)
		if q.pointers {
			*s = slot[T]{}
		}
		q.head.set(head + 1)
		taken = true
	}
	if q.heldUp {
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
		s := q.at(head)
		*to.Append(), stamp = *s, s.stamp
		if q.pointers {
			*s = slot[T]{}
		}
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

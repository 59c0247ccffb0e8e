package queue

import "github.com/robogen/robogen/runtime/internal/engine/clock"

// Reason is why a sample was dropped.
type Reason int

// The reasons. The last four are those of a sample from another process.
const (
	Overflowed Reason = iota
	Throttled
	Thinned
	Expired
	Unmatched
	OutOfOrder
	NoFrame
	Stopped
	Lost
	Malformed
	WrongType
	Stale
	reasons
)

var reasonNames = [reasons]string{
	"overflow", "min_period", "max_rate", "max_age", "unmatched", "out_of_order", "no_frame",
	"stopped", "lost", "malformed", "wrong_type", "stale",
}

func (r Reason) String() string { return reasonNames[r] }

// Drops counts samples by the Reason for which they were dropped.
type Drops [reasons]uint64

// Total returns their number.
func (d *Drops) Total() (total uint64) {
	for _, n := range d {
		total += n
	}
	return total
}

// Counts say what became of the samples that were written to a queue.
type Counts struct {
	Written, Taken, Queued uint64
	Dropped                Drops
}

// tally is what the two positions do not tell.
type tally struct {
	refused Drops // before they passed the tail
	removed Drops // of those that passed the head
	staged  uint64
	// repeated counts the samples that Repeat put in, each of which moved the head back.
	repeated uint64
}

func (t *tally) taken(head uint64) uint64 {
	return head + t.repeated - origin - t.removed.Total() - t.staged
}

// snapshot is all that a queue's counts follow from.
type snapshot struct {
	head, tail uint64
	tally
}

func (q *Queue) refuseSevered() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.shown.refused[Stopped]++
}

// Refuse counts samples that were written, and do not go in. It is for the writer.
func (q *Queue) Refuse(why Reason, n uint64) { q.refuse(why, n, 0) }

func (q *Queue) refuse(why Reason, n uint64, stamp clock.Time) {
	if q.isSevered() {
		return
	}
	q.lock()
	defer q.unlock()
	q.tally.refused[why] += n
	q.noteDrop(why, n, stamp)
}

// Overflows returns how many samples were lost for lack of room. Either side may call it.
func (q *Queue) Overflows() uint64 {
	if q.isSevered() {
		return 0
	}
	q.lock()
	defer q.unlock()
	return q.tally.refused[Overflowed] + q.tally.removed[Overflowed]
}

func (s *snapshot) counts() Counts {
	counts := Counts{
		Written: s.tail - origin + s.repeated + s.refused.Total(),
		Taken:   s.taken(s.head),
		Queued:  s.tail - s.head + s.staged,
	}
	for why := range counts.Dropped {
		counts.Dropped[why] = s.refused[why] + s.removed[why]
	}
	return counts
}

// Publish copies a local queue's counts for Counts. It is for the queue's thread.
func (q *Queue) Publish() {
	if q.isSevered() {
		return
	}
	q.mu.Lock()
	q.shown.head = q.head.position
	q.shown.tail = q.tail.position
	q.shown.tally = q.tally
	q.mu.Unlock()
}

// Counts returns a shared queue's counts, or those that a local one published last. Any goroutine may call it.
func (q *Queue) Counts() Counts {
	q.mu.Lock()
	defer q.mu.Unlock()
	if !q.Shared {
		return q.shown.counts()
	}
	head := q.read(&q.head) // first, so that it is not beyond the tail
	now := snapshot{head: head, tail: q.read(&q.tail), tally: q.tally}
	return now.counts()
}

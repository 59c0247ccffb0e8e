package stream

import (
	"sort"
	"time"
)

// entry is a sample on its way to one reader.
type entry struct {
	*sample
	// sent is how many fragments have gone out once.
	sent            int
	begunAt, sentAt time.Time
	// wanted holds the fragments to send again, of which there are pending. It is nil until the reader asks.
	wanted     bitmap
	pending    int
	repairedAt time.Time
}

func (e *entry) fragments() int { return max(1, (len(e.data)+fragmentSize-1)/fragmentSize) }

func (e *entry) want(fragment int64) {
	if fragment >= int64(e.sent) {
		return
	}
	if e.wanted == nil {
		e.wanted = newBitmap(e.fragments())
	}
	if !e.wanted.has(int(fragment)) {
		e.wanted.add(int(fragment))
		e.pending++
	}
}

// queue is what one reader still needs, in order. The first entries, as many as flown, have been sent in full.
type queue struct {
	entries []entry
	head    int
	flown   int
	// flying is the size of the flown entries.
	flying int
}

func (q *queue) len() int        { return len(q.entries) - q.head }
func (q *queue) at(i int) *entry { return &q.entries[q.head+i] }

func (q *queue) push(e entry) {
	if q.head > 0 && q.head >= q.len() {
		kept := copy(q.entries, q.entries[q.head:])
		clear(q.entries[kept:])
		q.entries = q.entries[:kept]
		q.head = 0
	}
	q.entries = append(q.entries, e)
}

// remove takes out an entry at or near the head.
func (q *queue) remove(i int) *sample {
	removed := q.at(i).sample
	if i < q.flown {
		q.flown--
		q.flying -= len(q.at(i).data)
	}
	copy(q.entries[q.head+1:], q.entries[q.head:q.head+i])
	q.entries[q.head] = entry{}
	q.head++
	return removed
}

// from returns the first entry with at least this sequence number, or nil.
func (q *queue) from(sequence int64) *entry {
	i := sort.Search(q.len(), func(i int) bool { return q.at(i).sequence >= sequence })
	if i == q.len() {
		return nil
	}
	return q.at(i)
}

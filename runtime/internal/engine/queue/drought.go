package queue

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
)

// Drought is a run of samples of which every one was dropped.
type Drought struct {
	Dropped uint64
	// Why and Stamp are those of the last, or of the last that was not merely thinned out.
	Why   Reason
	Stamp clock.Time
	// Taken counts the samples that got through before it.
	Taken uint64
}

// drought is the present one, if any. It is under the queue's lock.
type drought struct {
	Drought
	since  clock.Time
	length time.Duration // up to its last drop
	told   bool
	// longestPause is the longest of the earlier ones that were only a reader's pause between two activations.
	longestPause time.Duration
}

// pausesToWarn is how many times its longest pause so far a reader may pause, and merely be slow.
const pausesToWarn = 3

func (d *drought) begin(taken uint64, now clock.Time) {
	longest := d.longestPause
	if d.Why == Overflowed {
		longest = max(longest, d.length)
	}
	*d = drought{Drought: Drought{Taken: taken}, since: now, longestPause: longest}
}

func (d *drought) unusual() bool {
	return d.Why != Overflowed || d.length >= pausesToWarn*d.longestPause
}

// leastDrought keeps a sample or two that come far apart from counting as a drought.
const leastDrought = 3

func (r Reason) thins() bool { return r == Throttled || r == Thinned }

func (q *Queue) noteDrop(why Reason, n uint64, stamp clock.Time) {
	thinned := why.thins()
	if why == NoFrame { // its gate explains it
		return
	}
	if why == Stopped || thinned && q.Len()+q.tally.staged > 0 { // a reader that is not running, or that has yet to take what has passed
		return
	}
	d := &q.drought
	now := q.ends.Clock()
	if taken := q.tally.taken(q.read(&q.head)); d.Dropped == 0 || taken != d.Taken {
		d.begin(taken, now)
	}
	if d.Dropped == 0 || !thinned || d.Why.thins() { // what was let through and then dropped tells more
		d.Why = why
		d.Stamp = stamp
	}
	d.Dropped += n
	d.length = now.Sub(d.since)
	if d.Dropped >= leastDrought && d.length >= q.Patience && d.unusual() {
		q.tellDrought()
	}
}

func (q *Queue) tellDrought() {
	if !q.drought.told {
		q.drought.told = true
		q.ends.Starving(q.drought.Drought)
	}
}

// EndDrought is for a reader that stops. It tells of a run that was too short to try the queue's patience, if not
// one sample got through in it.
func (q *Queue) EndDrought() {
	if q.isSevered() {
		return
	}
	q.lock()
	defer q.unlock()
	if q.drought.Dropped > 0 && q.tally.taken(q.read(&q.head)) == 0 {
		q.tellDrought()
	}
}

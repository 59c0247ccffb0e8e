package stream

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// Clock relates a peer's timestamps to our time, by samples that came as soon as they were written.
// So the two clocks need not agree.
type Clock struct {
	// stamp is the peer's time, at the latest, at our time seen.
	stamp, seen time.Time
}

// clockLife is how long a reading is trusted, since either clock may be set.
const clockLife = 10 * time.Second

func (c *Clock) valid(now time.Time) bool { return now.Sub(c.seen) < clockLife }

func (c *Clock) local(stamp time.Time) time.Time { return c.seen.Add(stamp.Sub(c.stamp)) }

// observe keeps the reading that was the least delayed.
func (c *Clock) observe(stamp, now time.Time) {
	if !stamp.IsZero() && (now.Sub(c.seen) > clockLife/2 || c.local(stamp).After(now)) {
		*c = Clock{stamp, now}
	}
}

// start is where a writer's history ends and what is new begins.
//
// A writer may offer a volatile reader samples from before the match: Cyclone DDS does while another reader lags.
// New for certain is what follows the first heartbeat, or came unasked before it. The rest of what that heartbeat
// covers is doubtful, since it may also be new and have been lost. It is fetched, and judged by the writer's own clock.
type start struct {
	// skips says that history is not delivered, and known that its end is known.
	skips, known bool
	// offered is the first sample of the first heartbeat, and boundary the first that is new for certain.
	offered, boundary int64
	clock             *Clock
	since             time.Time
	// doubtful waits for a reading of the clock, until expiry.
	doubtful slots
	expiry   time.Time
}

const (
	maxDoubtful = packet.SetSpan
	doubtFor    = time.Second
)

// observe notes a sample that has arrived, which may be the latest that is known of.
func (s *start) observe(m *packet.Submessage, latest bool, now time.Time) {
	// Cyclone DDS names the reader only when it sends a sample again.
	unasked := s.skips && (m.Vendor != packet.VendorCyclone || m.Reader == 0)
	if !s.known && unasked && (s.boundary == 0 || m.Sequence < s.boundary) {
		s.boundary = m.Sequence
	}
	if latest && (s.known || unasked) {
		s.clock.observe(m.Time, now)
	}
}

// settle takes the first heartbeat, and returns the first sample to wait for.
func (s *start) settle(heartbeat *packet.Submessage) int64 {
	s.known = true
	s.offered = heartbeat.Sequence
	if s.boundary == 0 || s.boundary > heartbeat.Last {
		s.boundary = heartbeat.Last + 1
	}
	if s.skips {
		return max(s.offered, s.boundary-maxDoubtful)
	}
	return s.offered
}

func (r *Reader) doubt(w *remoteWriter, d Delivery, now time.Time) {
	s := &w.start
	if kept := s.doubtful.add(d, len(d.Data), 0); kept != nil {
		copy(kept.Data, d.Data)
	} else {
		r.stats.Skipped++
	}
	r.inbox.Recycle(&d)
	if s.expiry.IsZero() {
		s.expiry = now.Add(doubtFor)
		r.wake(w, s.expiry)
	}
	if s.clock.valid(now) {
		r.judge(w, now)
	}
}

// judge delivers the doubtful samples that were written after the reader could have been matched, and skips the rest.
func (r *Reader) judge(w *remoteWriter, now time.Time) {
	s := &w.start
	for len(s.doubtful.all) > 0 {
		d := s.doubtful.take(0).Delivery
		written := s.clock.local(d.Time)
		if s.clock.valid(now) && !d.Time.IsZero() && written.After(s.since) && written.Before(now.Add(doubtFor)) {
			r.accept(d)
		} else {
			r.stats.Skipped++
		}
	}
	s.expiry = time.Time{}
}

func (r *Reader) expireDoubts(w *remoteWriter, now time.Time) {
	if s := &w.start; Reached(s.expiry, now) {
		r.stats.Skipped += uint64(len(s.doubtful.all))
		s.doubtful.clear()
		s.expiry = time.Time{}
	}
}

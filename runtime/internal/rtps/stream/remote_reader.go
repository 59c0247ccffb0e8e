package stream

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// remoteReader is what a writer knows of one matched reader.
type remoteReader struct {
	Remote
	// ready says that the reader is known to have matched us. Until then, samples wait.
	//
	// Cyclone DDS takes all that its first heartbeat covers for history. So a reliable reader
	// is ready once it has answered a heartbeat that covers only what was written before the match.
	ready bool
	// before is the last sample written before the match, covered the last that was sent or declared a gap.
	before, covered int64
	acknowledged    int64
	queue           queue
	pace            pace
	trip            roundTrip
	requests        requests
	heartbeat       heartbeat
	// held is a datagram for which the socket had no room.
	held []byte
	due  time.Time
}

// heartbeat says when the next one goes.
type heartbeat struct {
	owed bool
	last time.Time
	// samples is how many have gone since the last.
	samples int
}

// pooled reports whether the readers of its participant share their state of a writer, so that a gap for one is a gap for all.
func (r *remoteReader) pooled() bool { return r.Vendor == packet.VendorCyclone }

func (r *remoteReader) addressed(to packet.GUID) bool {
	return to == packet.GUID{} || to == r.GUID || to.Prefix == r.GUID.Prefix && (to.Entity == 0 || r.pooled())
}

// window is how many samples may be unacknowledged: as many as the reader keeps beyond a missing one.
func (r *remoteReader) window() int {
	if r.Vendor == packet.VendorCyclone {
		return 128
	}
	return packet.SetSpan
}

func (r *remoteReader) announced() int64 { return max(r.before, r.covered) }

func (r *remoteReader) silent() bool { return r.trip.attempts >= 4 }

func (r *remoteReader) responsive(now time.Time) bool {
	return r.trip.asked.IsZero() || now.Sub(r.trip.asked) < 2*time.Second
}

func (w *Writer) find(guid packet.GUID) *remoteReader {
	for _, r := range w.siblings[guid.Prefix] {
		if r.GUID.Entity == guid.Entity {
			return r
		}
	}
	return nil
}

func (w *Writer) wake(r *remoteReader, at time.Time) {
	r.due = Earliest(r.due, at)
	w.due = Earliest(w.due, at)
}

// Match adds a reader, or notes the new address of one.
func (w *Writer) Match(remote Remote, now time.Time) {
	if r := w.find(remote.GUID); r != nil {
		r.Address = remote.Address
		r.pace.sameHost = remote.SameHost
		return
	}
	r := &remoteReader{Remote: remote, pace: pace{burst: firstBurst, sameHost: remote.SameHost}}
	w.readers = append(w.readers, r)
	w.siblings[remote.GUID.Prefix] = append(w.siblings[remote.GUID.Prefix], r)
	w.begin(r)
	r.heartbeat.owed = true
	w.wake(r, now)
}

// begin queues the history, if the reader is durable.
func (w *Writer) begin(r *remoteReader) {
	r.before = w.last
	r.covered = w.last
	if r.Durable {
		r.covered = w.oldest(nil) - 1
		w.requeue(r, 1, w.last+1)
	}
}

// Unmatch forgets a reader.
func (w *Writer) Unmatch(guid packet.GUID) {
	r := w.find(guid)
	if r == nil {
		return
	}
	w.empty(r)
	same := func(other *remoteReader) bool { return other == r }
	w.readers = slices.DeleteFunc(w.readers, same)
	w.siblings[guid.Prefix] = slices.DeleteFunc(w.siblings[guid.Prefix], same)
	if len(w.siblings[guid.Prefix]) == 0 {
		delete(w.siblings, guid.Prefix)
	}
}

func (w *Writer) empty(r *remoteReader) {
	for r.queue.len() > 0 {
		w.store.release(r.queue.remove(0))
	}
}

// Introduced says that the reader's participant has acknowledged this writer's announcement.
// That is all that will be known of a best-effort reader, and a good moment to ask a reliable one again.
func (w *Writer) Introduced(guid packet.GUID, now time.Time) {
	if r := w.find(guid); r != nil && !r.ready {
		r.ready = !r.Reliable
		r.trip.attempts = 0
		r.heartbeat.owed = true
		w.wake(r, now)
	}
}

// Probe asks a reliable reader for a sign of life.
func (w *Writer) Probe(guid packet.GUID, now time.Time) {
	if r := w.find(guid); r != nil {
		r.heartbeat.owed = true
		w.wake(r, now)
	}
}

// Mutual reports whether a reader is known to have matched this writer.
func (w *Writer) Mutual(guid packet.GUID) bool {
	r := w.find(guid)
	return r != nil && r.ready
}

// Acknowledged returns the sequence number up to which a reader has everything.
func (w *Writer) Acknowledged(guid packet.GUID) int64 {
	if r := w.find(guid); r != nil {
		return r.acknowledged
	}
	return 0
}

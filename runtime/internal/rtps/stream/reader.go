package stream

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// ReaderStats counts a reader's samples.
type ReaderStats struct {
	Received uint64
	// Lost were written after the match and will never come. That includes those meant for another reader alone.
	Lost uint64
	// Skipped were offered, but are history.
	Skipped uint64
}

// Reader puts the samples of its matched writers in order, and asks for what is missing.
type Reader struct {
	// OnSample is for whoever takes this reader's deliveries from the inbox.
	OnSample func(*Delivery)

	id           packet.EntityID
	out          *Outbox
	inbox        *Inbox
	skipsHistory bool
	largest      uint32

	writers map[packet.GUID]*remoteWriter
	// The counts run across writers, so that they still rise for one that was lost and found.
	ackNacks, nackFrags int32
	due                 time.Time
	stats               ReaderStats
}

// remoteWriter is what a reader knows of one matched writer.
type remoteWriter struct {
	Remote
	// next is the first sample that is neither delivered nor given up, and last the latest that is known of.
	next, last int64
	slots      slots
	start      start
	heartbeats counter
	asking     asking
	due        time.Time
}

// NewReader returns a reader that delivers to an inbox.
func NewReader(id packet.EntityID, out *Outbox, inbox *Inbox, skipsHistory bool) *Reader {
	r := &Reader{id: id, out: out, inbox: inbox, skipsHistory: skipsHistory, largest: MaxSample, writers: map[packet.GUID]*remoteWriter{}}
	if id.Builtin() {
		r.largest = 64 << 10
	}
	return r
}

// Stats returns the counts so far.
func (r *Reader) Stats() ReaderStats { return r.stats }

// Due returns when Advance is next needed, or zero.
func (r *Reader) Due() time.Time { return r.due }

// Match adds a writer, or notes the new address of one. What it wrote before since is history, and if that is zero, nothing.
func (r *Reader) Match(remote Remote, clock *Clock, since, now time.Time) {
	if w := r.writers[remote.GUID]; w != nil {
		w.Address = remote.Address
		return
	}
	w := &remoteWriter{Remote: remote, next: 1, slots: slots{inbox: r.inbox}}
	w.start = start{skips: r.skipsHistory && !since.IsZero(), clock: clock, since: since, doubtful: slots{inbox: r.inbox}}
	r.writers[remote.GUID] = w
	if w.Reliable {
		r.askBy(w, now)
	}
}

// Unmatch forgets a writer.
func (r *Reader) Unmatch(guid packet.GUID) {
	if w := r.writers[guid]; w != nil {
		w.slots.clear()
		w.start.doubtful.clear()
		delete(r.writers, guid)
	}
}

// Started reports whether a writer's samples are delivered from now on.
func (r *Reader) Started(guid packet.GUID) bool {
	w := r.writers[guid]
	return w != nil && (w.start.known || !w.Reliable)
}

func (r *Reader) wake(w *remoteWriter, at time.Time) {
	w.due = Earliest(w.due, at)
	r.due = Earliest(r.due, at)
}

// Receive takes a submessage of a writer, and reports whether that has thereby started. Advance sends the answer.
// Deliveries may point into the submessage's payload.
func (r *Reader) Receive(m *packet.Submessage, now time.Time) (started bool) {
	w := r.writers[packet.GUID{Prefix: m.Source, Entity: m.Writer}]
	if w == nil {
		return false
	}
	wasKnown := w.start.known
	switch {
	case m.Kind == packet.Data || m.Kind == packet.DataFrag:
		r.receiveData(w, m, now)
	case !w.Reliable:
	case m.Kind == packet.Heartbeat:
		r.receiveHeartbeat(w, m, now)
	case m.Kind == packet.HeartbeatFrag:
		r.receiveHeartbeatFrag(w, m, now)
	case m.Kind == packet.Gap:
		r.receiveGap(w, m, now)
	}
	return w.Reliable && w.start.known && !wasKnown
}

func (r *Reader) receiveHeartbeat(w *remoteWriter, m *packet.Submessage, now time.Time) {
	if !w.heartbeats.fresh(m.Count, now) {
		return
	}
	first := m.Sequence
	answer := !m.Final || !w.start.known
	if !w.start.known {
		first = w.start.settle(m)
	}
	w.last = max(w.last, m.Last)
	w.asking.sent = max(w.asking.sent, m.Last)
	r.advance(w, first, now)
	switch {
	case answer:
		r.askBy(w, now)
	case w.next <= w.last:
		r.askSoon(w, now)
	}
}

func (r *Reader) receiveHeartbeatFrag(w *remoteWriter, m *packet.Submessage, now time.Time) {
	if s := w.slots.find(m.Sequence); s != nil && s.incomplete() {
		s.pieces.sent = max(s.pieces.sent, int(min(m.Last, int64(s.pieces.count))))
	} else if m.Sequence <= w.last {
		return
	}
	w.last = max(w.last, m.Sequence)
	r.askBy(w, now.Add(retryAfter))
}

func (r *Reader) receiveGap(w *remoteWriter, m *packet.Submessage, now time.Time) {
	r.noteGap(w, m.Sequence, m.Set.Base, now)
	for sequence := range m.Set.All() {
		r.noteGap(w, sequence, sequence+1, now)
	}
	r.followUp(w, now)
}

func (r *Reader) noteGap(w *remoteWriter, first, end int64, now time.Time) {
	if end <= max(first, w.next) {
		return
	}
	w.last = max(w.last, end-1)
	if w.start.known && first <= w.next {
		r.advance(w, end, now)
		return
	}
	s := w.slots.find(first)
	if s == nil {
		if s = w.slots.add(Delivery{Sample: Sample{Sequence: first}}, 0, 0); s != nil {
			s.gapEnd = end
		}
	} else if s.gapEnd != 0 || s.incomplete() {
		s.pieces = pieces{}
		s.gapEnd = max(s.gapEnd, end)
	}
}

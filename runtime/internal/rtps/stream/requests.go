package stream

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// requests is what a reader has asked for.
type requests struct {
	samples, fragments counter
	// open says that an entry may have fragments to send again.
	open bool
	// at is when it last asked for anything.
	at time.Time
	// lastFragments is its last request for fragments, which were of the sample lastFragmented.
	lastFragments  packet.Set
	lastFragmented int64
	// gapStart, unless zero, and gap are the answer about what is not to be had.
	gapStart int64
	gap      packet.Set
}

// Receive takes an AckNack or a NackFrag, and reports whether it made the match mutual. Advance sends the answer.
func (w *Writer) Receive(s *packet.Submessage, now time.Time) (mutual bool) {
	r := w.find(packet.GUID{Prefix: s.Source, Entity: s.Reader})
	if r == nil || !r.Reliable {
		return false
	}
	wasReady := r.ready
	switch {
	case s.Kind == packet.NackFrag:
		if r.ready && r.requests.fragments.fresh(s.Count, now) {
			w.askFragments(r, s, now)
		}
	case !s.Final && s.Set.Base <= 1 && s.Set.Empty():
		// The reader has matched us, but has had no heartbeat.
		r.heartbeat.owed = true
		r.trip.attempts = 0
	case r.requests.samples.fresh(s.Count, now):
		r.ready = true
		r.trip.answer(now, r.reticent(now))
		w.acknowledge(r, s.Set.Base-1)
		w.askSamples(r, s, now)
	}
	w.wake(r, now)
	return r.ready && !wasReady
}

func (w *Writer) acknowledge(r *remoteReader, sequence int64) {
	r.acknowledged = min(sequence, w.last)
	for r.queue.len() > 0 && r.queue.at(0).sequence <= sequence {
		if e := r.queue.at(0); e.wanted == nil {
			r.pace.arrived(len(e.data))
		}
		w.store.release(r.queue.remove(0))
	}
	r.covered = max(r.covered, r.acknowledged)
}

func (w *Writer) askSamples(r *remoteReader, s *packet.Submessage, now time.Time) {
	r.requests.gapStart = 0
	congested := hasRun(&s.Set)
	for sequence := range s.Set.All() {
		e := r.queue.from(sequence)
		switch {
		case sequence < 1 || sequence > r.announced():
		case e != nil && e.sequence == sequence:
			if e.sent == e.fragments() && !r.trip.crossed(e.sentAt, now) {
				r.lose(e, congested || e.fragments() >= overflowRun, now)
				e.wantAll()
			}
		case r.Durable && w.remembers(sequence):
			// The reader had this, but has lost us since and starts again.
			w.rewind(r, sequence)
			return
		default:
			w.deny(r, sequence)
		}
	}
}

func hasRun(lost *packet.Set) bool {
	var start int64
	previous := int64(-1)
	for n := range lost.All() {
		if n != previous+1 {
			start = n
		}
		if n-start+1 >= overflowRun {
			return true
		}
		previous = n
	}
	return false
}

func (r *remoteReader) lose(e *entry, congested bool, now time.Time) {
	r.requests.open = true
	r.requests.at = now
	r.pace.lost()
	if congested {
		r.pace.overflowed(e.begunAt, now)
	}
}

func (e *entry) wantAll() {
	for fragment := range int64(e.sent) {
		e.want(fragment)
	}
}

func (e *entry) wantSome(fragments *packet.Set) {
	for fragment := range fragments.All() {
		e.want(fragment - 1)
	}
}

func (w *Writer) askFragments(r *remoteReader, s *packet.Submessage, now time.Time) {
	r.trip.answer(now, r.reticent(now))
	e := r.queue.from(s.Sequence)
	switch {
	case s.Sequence > w.last:
	case e == nil || e.sequence != s.Sequence:
		r.requests.gapStart = 0
		w.deny(r, s.Sequence)
	case !r.trip.crossed(e.repairedAt, now):
		r.lose(e, hasRun(&s.Set), now)
		r.requests.lastFragments = s.Set
		r.requests.lastFragmented = s.Sequence
		e.wantSome(&s.Set)
	}
}

// reticent reports whether the reader may be holding back its answers.
// Cyclone DDS asks for the same thing only once in 100 ms, and meanwhile answers no heartbeat.
func (r *remoteReader) reticent(now time.Time) bool {
	return r.Vendor == packet.VendorCyclone && now.Sub(r.requests.at) < 200*time.Millisecond
}

// repeat takes a reticent reader's silence to mean that a repair, or its request, was lost.
func (r *remoteReader) repeat(now time.Time) {
	if r.silent() || !r.reticent(now) {
		return
	}
	for i := range r.queue.flown {
		switch e := r.queue.at(i); {
		case e.sequence == r.requests.lastFragmented:
			e.wantSome(&r.requests.lastFragments)
		case e.fragments() == 1 && (i == 0 || e.wanted != nil):
			e.wantAll()
		}
	}
	r.requests.open = true
}

// deny adds a sample to the gap, and with the first one all that follow it and are not to be had either.
func (w *Writer) deny(r *remoteReader, sequence int64) {
	if r.requests.gapStart != 0 && sequence < r.requests.gap.Base {
		return
	}
	sharing := []*remoteReader{r}
	if r.pooled() {
		sharing = w.siblings[r.GUID.Prefix]
	}
	next := r.announced() + 1
	for _, sibling := range sharing {
		if e := sibling.queue.from(sequence); e != nil {
			next = min(next, e.sequence)
		}
	}
	if kept := w.remembered(sequence); kept != nil && r.Durable {
		next = min(next, kept.sequence)
	}
	switch {
	case next <= sequence:
	case r.requests.gapStart == 0:
		r.requests.gapStart = sequence
		r.requests.gap = packet.Set{Base: next}
	default:
		r.requests.gap.Add(sequence)
	}
}

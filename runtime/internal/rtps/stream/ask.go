package stream

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

const (
	// retryAfter is twice what Fast DDS takes to answer a request.
	retryAfter = 10 * time.Millisecond
	// Fast DDS sends a heartbeat every 3 s, and only that reveals a lost last sample. So it is polled when it falls quiet.
	pollAfter = 50 * time.Millisecond
	maxPolls  = 5
	// maxNackFrags bounds one round of requests.
	maxNackFrags = 8
)

// asking says when a reader next speaks to a writer.
type asking struct {
	at, last time.Time
	// retry says that at is only the end of a wait, which progress puts off.
	retry    bool
	attempts int
	// sent is the last sample that a heartbeat has covered, and asked the last that the latest request did.
	sent, asked int64
	// quiet is when to poll.
	quiet time.Time
	polls int
}

func (a *asking) progress(now time.Time) {
	a.attempts = 0
	if a.retry {
		a.at = now.Add(retryAfter)
	}
}

func (r *Reader) askBy(w *remoteWriter, at time.Time) {
	w.asking.at = Earliest(w.asking.at, at)
	w.asking.retry = false
	r.wake(w, at)
}

func (r *Reader) askSoon(w *remoteWriter, now time.Time) {
	if soonest := w.asking.last.Add(beat); soonest.After(now) {
		now = soonest
	}
	r.askBy(w, now)
}

func (r *Reader) retryAt(w *remoteWriter, at time.Time) {
	w.asking.at = at
	w.asking.retry = true
	r.wake(w, at)
}

// followUp asks for what a sample or gap shows to be missing, without waiting for a heartbeat.
func (r *Reader) followUp(w *remoteWriter, now time.Time) {
	a := &w.asking
	if w.Vendor == packet.VendorFastDDS {
		a.quiet = now.Add(pollAfter)
		a.polls = 0
		r.wake(w, a.quiet)
	}
	switch {
	case !w.start.known:
		r.askSoon(w, now)
	case w.next > w.last:
	case w.next > a.asked && w.next < w.last:
		r.askSoon(w, now)
	case a.at.IsZero():
		r.retryAt(w, now.Add(retryAfter))
	}
}

// Advance sends whatever has become due. It delivers nothing.
func (r *Reader) Advance(now time.Time) {
	r.due = time.Time{}
	for _, w := range r.writers {
		if Reached(w.due, now) {
			r.attend(w, now)
		}
		r.due = Earliest(r.due, w.due)
	}
}

func (r *Reader) attend(w *remoteWriter, now time.Time) {
	a := &w.asking
	r.expireDoubts(w, now)
	w.due = Earliest(w.slots.expire(now), w.start.expiry)
	r.out.open(&w.Remote)
	if Reached(a.at, now) {
		r.ask(w, now)
	}
	if Reached(a.quiet, now) {
		r.requestHeartbeat(w)
		a.polls++
		a.quiet = time.Time{}
		if a.polls < maxPolls {
			a.quiet = now.Add(backoff(pollAfter, a.polls))
		}
	}
	r.out.flush()
	w.due = Earliest(w.due, Earliest(a.at, a.quiet))
}

func (r *Reader) ask(w *remoteWriter, now time.Time) {
	a := &w.asking
	stalled := a.retry
	switch {
	case !w.start.known:
		r.requestHeartbeat(w)
	case w.next <= w.last || !stalled:
		r.requestFragments(w, stalled)
		r.requestSamples(w)
	}
	a.last = now
	a.at = time.Time{}
	a.retry = false
	if stalled {
		a.attempts++
	}
	if !w.start.known || w.next <= w.last {
		r.retryAt(w, now.Add(backoff(retryAfter, a.attempts)))
	}
}

// requestHeartbeat sends the empty request by which a vendor's own readers announce themselves.
func (r *Reader) requestHeartbeat(w *remoteWriter) {
	s := packet.Submessage{Kind: packet.AckNack, Reader: r.id, Writer: w.GUID.Entity, Set: packet.Set{Base: 1}}
	if w.Vendor == packet.VendorFastDDS {
		r.ackNacks++
		s.Count = r.ackNacks
		s.Set.Base = 0
	}
	r.out.add(&s, smallDatagram)
}

// requestSamples acknowledges what is in order, and asks for the samples of which nothing is here.
func (r *Reader) requestSamples(w *remoteWriter) {
	r.ackNacks++
	s := packet.Submessage{Kind: packet.AckNack, Reader: r.id, Writer: w.GUID.Entity, Set: packet.Set{Base: w.next}, Count: r.ackNacks, Final: true}
	w.asking.asked = min(w.last, w.next+packet.SetSpan-1)
	rest := w.slots.all
	var heldUntil int64
	for sequence := w.next; sequence <= w.asking.asked; sequence++ {
		if len(rest) > 0 && rest[0].Sequence == sequence {
			heldUntil = max(heldUntil, sequence+1, rest[0].gapEnd)
			rest = rest[1:]
		}
		if sequence >= heldUntil {
			s.Set.Add(sequence)
		}
	}
	r.out.add(&s, smallDatagram)
}

// requestFragments asks for those that have been sent and are not here or, once nothing more comes, for all.
func (r *Reader) requestFragments(w *remoteWriter, stalled bool) {
	left := maxNackFrags
	for _, s := range w.slots.all {
		p := &s.pieces
		end := p.sent
		if stalled || s.Sequence <= w.asking.sent || s.Sequence < w.last {
			end = p.count
		}
		for i := p.whole; i < end && left > 0; {
			if p.have.has(i) {
				i++
				continue
			}
			r.nackFrags++
			m := packet.Submessage{Kind: packet.NackFrag, Reader: r.id, Writer: w.GUID.Entity, Sequence: s.Sequence, Count: r.nackFrags}
			m.Set.Base = int64(i + 1)
			for stop := min(end, i+packet.SetSpan); i < stop; i++ {
				if !p.have.has(i) {
					m.Set.Add(int64(i + 1))
				}
			}
			r.out.add(&m, smallDatagram)
			left--
		}
	}
}

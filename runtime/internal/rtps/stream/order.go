package stream

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

const (
	// bestEffortSlots is how many incomplete samples are kept of a writer that will not repair them.
	bestEffortSlots = 4
	maxFragments    = MaxSample / 256
)

func (r *Reader) receiveData(w *remoteWriter, m *packet.Submessage, now time.Time) {
	if m.Sequence < w.next {
		return
	}
	w.start.observe(m, m.Sequence > w.last, now)
	w.last = max(w.last, m.Sequence)
	d := Delivery{Reader: r, Key: m.Inline.Key, Gone: m.Inline.Gone || m.KeyOnly}
	d.Sample = Sample{Data: m.Payload, Writer: w.GUID, Vendor: w.Vendor, Sequence: m.Sequence, Time: m.Time, Related: m.Inline.Related}
	switch {
	case m.Kind == packet.DataFrag:
		r.receiveFragments(w, m, d, now)
	case !w.Reliable || w.start.known && m.Sequence == w.next:
		w.slots.discardAt(m.Sequence)
		r.reach(w, m.Sequence, now)
		r.deliver(w, d, now)
		r.advance(w, w.next, now)
	case w.slots.find(m.Sequence) == nil:
		if s := w.slots.add(d, len(d.Data), 0); s != nil {
			copy(s.Data, d.Data)
			w.asking.attempts = 0
		}
	}
	if w.Reliable {
		r.followUp(w, now)
	}
}

func (r *Reader) receiveFragments(w *remoteWriter, m *packet.Submessage, d Delivery, now time.Time) {
	r.inbox.repay(len(m.Payload))
	s := w.slots.find(m.Sequence)
	if s == nil {
		s = r.expect(w, m.Fragment, d, now)
	}
	if s == nil || !s.incomplete() || !s.fill(m, now) {
		return
	}
	w.asking.progress(now)
	if s.incomplete() {
		return
	}
	if !w.Reliable {
		r.reach(w, m.Sequence, now)
	}
	if w.start.known {
		r.advance(w, w.next, now)
	}
}

// expect makes the slot for a sample in fragments. One that is too large is a gap, or it would hold up all that follow.
func (r *Reader) expect(w *remoteWriter, f packet.Fragment, d Delivery, now time.Time) *slot {
	count := (int64(f.SampleSize) + int64(f.Size) - 1) / int64(f.Size)
	if f.SampleSize > r.largest || count > maxFragments {
		r.inbox.Refused++
		if w.Reliable {
			r.noteGap(w, d.Sequence, d.Sequence+1, now)
		}
		return nil
	}
	if !r.inbox.lend(int(f.SampleSize)) {
		return nil
	}
	if !w.Reliable && len(w.slots.all) >= bestEffortSlots {
		w.slots.discard(0)
	}
	s := w.slots.add(d, int(f.SampleSize), int(count))
	if s != nil {
		s.pieces = pieces{size: int(f.Size), count: int(count), have: newBitmap(int(count)), missing: int(count), progressed: now}
		r.wake(w, now.Add(abandonAfter))
	}
	return s
}

// reach gives up on what a best-effort writer sent before a sample that is here.
func (r *Reader) reach(w *remoteWriter, sequence int64, now time.Time) {
	if !w.start.known {
		w.start.known = true
		w.start.boundary = sequence
	}
	if sequence > w.next {
		r.advance(w, sequence, now)
	}
}

// advance gives up on what is missing before target, and delivers all that is then in order.
func (r *Reader) advance(w *remoteWriter, target int64, now time.Time) {
	for len(w.slots.all) > 0 {
		s := w.slots.all[0]
		if s.Sequence > max(w.next, target) || s.incomplete() && s.Sequence >= max(w.next, target) {
			break
		}
		r.pass(w, s.Sequence)
		if s.gapEnd != 0 || s.incomplete() {
			target = max(target, s.gapEnd)
			w.slots.discard(0)
		} else {
			r.deliver(w, w.slots.take(0).Delivery, now)
		}
	}
	r.pass(w, target)
}

// pass counts the samples before target as never to come.
func (r *Reader) pass(w *remoteWriter, target int64) {
	if target <= w.next {
		return
	}
	r.stats.Lost += uint64(max(0, target-max(w.next, w.start.boundary)))
	if w.start.skips && w.Reliable {
		r.stats.Skipped += uint64(max(0, min(target, w.start.boundary)-max(w.next, w.start.offered)))
	}
	w.next = target
	w.asking.attempts = 0
}

func (r *Reader) deliver(w *remoteWriter, d Delivery, now time.Time) {
	w.next = d.Sequence + 1
	w.asking.attempts = 0
	if w.start.skips && d.Sequence < w.start.boundary {
		r.doubt(w, d, now)
		return
	}
	r.judge(w, now)
	r.accept(d)
}

func (r *Reader) accept(d Delivery) {
	if !d.Gone {
		r.stats.Received++
	}
	r.inbox.Ready = append(r.inbox.Ready, d)
}

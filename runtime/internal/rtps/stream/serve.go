package stream

import (
	"bytes"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// serve sends a reader what its pace and window allow, repairs first, and settles when to go on.
func (w *Writer) serve(r *remoteReader, now time.Time) {
	r.due = time.Time{}
	if r.held != nil && !w.out.send(r.held, r.Address) {
		w.wake(r, now.Add(beat))
		return
	}
	w.out.open(&r.Remote)
	r.checkPatience(now)
	finished := true
	if r.ready {
		r.pace.refill(now, r.haste())
		finished = w.repair(r, now) && w.sendNew(r, now)
	}
	if r.Reliable {
		w.solicit(r, now)
	}
	w.out.flush()
	r.held = bytes.Clone(w.out.refused)
	if !finished || r.held != nil {
		w.wake(r, now.Add(beat))
	}
}

// haste lets a backlog speed up a best-effort reader, which gives no other hint.
func (r *remoteReader) haste() int {
	if r.Reliable {
		return 1
	}
	return min(max(1, r.queue.len()), 4)
}

// repair reports whether it sent all that was asked for.
func (w *Writer) repair(r *remoteReader, now time.Time) bool {
	if q := &r.requests; q.gapStart != 0 {
		w.sendGap(r, q.gapStart, q.gap)
		q.gapStart = 0
		r.heartbeat.owed = true
	}
	if !r.requests.open {
		return true
	}
	for i := range min(r.queue.flown+1, r.queue.len()) {
		e := r.queue.at(i)
		for fragment := 0; e.pending > 0; fragment++ {
			if !e.wanted.has(fragment) {
				continue
			}
			if !w.sendFragments(r, e, fragment, 1, smallDatagram) {
				return false
			}
			e.wanted.remove(fragment)
			e.pending--
			e.sentAt = now
			e.repairedAt = now
			w.stats.Resent++
		}
	}
	r.requests.open = false
	r.heartbeat.owed = true
	return true
}

// sendNew reports whether it sent all that the window allows.
func (w *Writer) sendNew(r *remoteReader, now time.Time) bool {
	q := &r.queue
	for q.flown < q.len() && q.flown < r.window() && q.flying < r.pace.window() {
		e := q.at(q.flown)
		if r.Reliable && e.sequence > r.covered+1 && w.sendGap(r, r.covered+1, packet.Set{Base: e.sequence}) {
			r.covered = e.sequence - 1
		}
		if e.sent == 0 {
			e.begunAt = now
		}
		limit := r.datagramSize(len(e.data))
		together := max(1, limit/fragmentSize-1)
		for e.sent < e.fragments() {
			count := min(together, e.fragments()-e.sent)
			if !w.sendFragments(r, e, e.sent, count, limit) {
				return false
			}
			e.sent += count
		}
		w.finish(r, e, now)
	}
	return true
}

func (w *Writer) finish(r *remoteReader, e *entry, now time.Time) {
	r.covered = max(r.covered, e.sequence)
	if !r.Reliable {
		w.store.release(r.queue.remove(0))
		return
	}
	e.sentAt = now
	r.queue.flown++
	r.queue.flying += len(e.data)
	r.heartbeat.samples += e.fragments()
	// An acknowledgement for each small sample would double the cost of a quick exchange.
	if r.heartbeat.samples >= r.window()/2 || now.Sub(r.heartbeat.last) >= r.trip.patience() {
		r.heartbeat.owed = true
	}
}

func (w *Writer) sendFragments(r *remoteReader, e *entry, first, count, limit int) bool {
	if r.pace.credit <= 0 {
		return false
	}
	data := e.data
	s := packet.Submessage{Kind: packet.Data, Reader: r.GUID.Entity, Writer: w.id, Sequence: e.sequence, Payload: data, KeyOnly: e.gone}
	s.Time = e.time
	s.Inline = packet.Inline{Related: e.related, Key: e.key, Gone: e.gone}
	if e.fragments() > 1 {
		s.Kind = packet.DataFrag
		s.Payload = data[first*fragmentSize : min((first+count)*fragmentSize, len(data))]
		s.Fragment = packet.Fragment{First: uint32(first + 1), Size: fragmentSize, SampleSize: uint32(len(data))}
	}
	r.pace.credit -= s.Size()
	return w.out.add(&s, limit)
}

func (w *Writer) sendGap(r *remoteReader, start int64, rest packet.Set) bool {
	return w.out.add(&packet.Submessage{Kind: packet.Gap, Reader: r.GUID.Entity, Writer: w.id, Sequence: start, Set: rest}, smallDatagram)
}

// waiting reports whether the reader has yet to acknowledge something.
func (r *remoteReader) waiting() bool {
	return r.Reliable && (!r.ready || r.queue.flown > 0 || r.acknowledged < r.covered)
}

// checkPatience asks again if the reader's answer is overdue, unless repairs are still going out.
func (r *remoteReader) checkPatience(now time.Time) {
	if !r.waiting() || r.requests.open || now.Sub(r.heartbeat.last) < r.trip.patience() {
		return
	}
	r.heartbeat.owed = true
	if !r.trip.asked.IsZero() {
		r.trip.attempts++
		r.repeat(now)
	}
}

// solicit sends a heartbeat if one is owed. It follows the repairs, or the answer would ask for them again.
func (w *Writer) solicit(r *remoteReader, now time.Time) {
	if r.requests.open {
		return
	}
	if r.heartbeat.owed {
		w.sendHeartbeat(r, now)
	}
	if r.waiting() {
		w.wake(r, r.heartbeat.last.Add(r.trip.patience()))
	}
}

// sendHeartbeat offers all that any reader of the participant may need, since Cyclone DDS applies it to them all.
func (w *Writer) sendHeartbeat(r *remoteReader, now time.Time) {
	w.heartbeats++
	last := r.announced()
	first := min(w.oldest(w.siblings[r.GUID.Prefix]), last+1)
	s := packet.Submessage{Kind: packet.Heartbeat, Reader: r.GUID.Entity, Writer: w.id, Sequence: first, Last: last, Count: w.heartbeats}
	limit := smallDatagram
	if len(w.out.builder.Bytes()) > smallDatagram {
		limit = largeDatagram
	}
	w.out.add(&s, limit)
	r.heartbeat = heartbeat{last: now}
	r.trip.ask(now)
}

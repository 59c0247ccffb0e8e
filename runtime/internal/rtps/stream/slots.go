package stream

import (
	"cmp"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// slot is a sample that is incomplete or early, or the start of an early gap.
type slot struct {
	Delivery
	// gapEnd, unless zero, is the first sequence number after the gap.
	gapEnd int64
	pieces pieces
	cost   int
}

// pieces tracks a sample's fragments.
type pieces struct {
	size    int
	count   int
	have    bitmap
	missing int
	// sent is how many the writer is known to have sent, and whole how many from the start are all here.
	sent, whole int
	progressed  time.Time
}

func (s *slot) incomplete() bool { return s.pieces.missing > 0 }

// fill copies fragments in, and reports whether any was new.
func (s *slot) fill(m *packet.Submessage, now time.Time) bool {
	p := &s.pieces
	if int(m.Fragment.Size) != p.size || int(m.Fragment.SampleSize) != len(s.Data) {
		return false
	}
	first := int(m.Fragment.First - 1)
	end := first + (len(m.Payload)+p.size-1)/p.size
	before := p.missing
	for i := first; i < end; i++ {
		if !p.have.has(i) {
			p.have.add(i)
			p.missing--
		}
	}
	if p.missing == before {
		return false
	}
	copy(s.Data[first*p.size:], m.Payload)
	for p.whole < p.count && p.have.has(p.whole) {
		p.whole++
	}
	p.sent = max(p.sent, end)
	p.progressed = now
	// Cyclone DDS sends these with the first fragment alone.
	if !m.Time.IsZero() {
		s.Time = m.Time
	}
	if m.Inline.Related != (packet.Identity{}) {
		s.Related = m.Inline.Related
	}
	return true
}

const maxSlots = 4096

// slots is what a reader keeps of one writer, in order.
type slots struct {
	inbox *Inbox
	all   []*slot
	kept  int
}

func (ss *slots) search(sequence int64) (int, bool) {
	return slices.BinarySearchFunc(ss.all, sequence, func(s *slot, n int64) int { return cmp.Compare(s.Sequence, n) })
}

func (ss *slots) find(sequence int64) *slot {
	if i, found := ss.search(sequence); found {
		return ss.all[i]
	}
	return nil
}

// add makes a slot with room for a sample, if need be at the expense of later ones. It returns nil if there is no room.
func (ss *slots) add(d Delivery, size, fragments int) *slot {
	cost := size + fragments/8 + slotOverhead
	for len(ss.all) >= maxSlots || ss.kept+cost > maxKeptOfOne || ss.inbox.kept+cost > maxKept {
		ss.inbox.Refused++
		last := len(ss.all) - 1
		if last < 0 || ss.all[last].Sequence < d.Sequence {
			return nil
		}
		ss.discard(last)
	}
	s := &slot{Delivery: d, cost: cost}
	s.Data = ss.inbox.buffer(size)
	s.owned = true
	place, _ := ss.search(d.Sequence)
	ss.all = slices.Insert(ss.all, place, s)
	ss.charge(cost)
	return s
}

func (ss *slots) charge(cost int) {
	ss.kept += cost
	ss.inbox.kept += cost
}

func (ss *slots) take(i int) *slot {
	s := ss.all[i]
	ss.charge(-s.cost)
	if i == 0 {
		ss.all[0] = nil
		ss.all = ss.all[1:]
	} else {
		ss.all = slices.Delete(ss.all, i, i+1)
	}
	return s
}

func (ss *slots) discard(i int) { ss.inbox.Recycle(&ss.take(i).Delivery) }

func (ss *slots) discardAt(sequence int64) {
	if i, found := ss.search(sequence); found {
		ss.discard(i)
	}
}

func (ss *slots) clear() {
	for len(ss.all) > 0 {
		ss.discard(0)
	}
}

// abandonAfter is how long an incomplete sample keeps its memory without a new fragment.
const abandonAfter = 30 * time.Second

// expire returns when to call it again, or zero.
func (ss *slots) expire(now time.Time) (next time.Time) {
	for i := len(ss.all) - 1; i >= 0; i-- {
		s := ss.all[i]
		if !s.incomplete() {
			continue
		}
		if end := s.pieces.progressed.Add(abandonAfter); now.Before(end) {
			next = Earliest(next, end)
		} else {
			ss.discard(i)
		}
	}
	return next
}

package stream

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// WriterStats counts a writer's samples.
type WriterStats struct {
	Written uint64
	// Dropped left the history while a reader had not been sent them, had asked for them again, or had fallen silent.
	Dropped uint64
	// Resent counts submessages, each with a sample or some of its fragments.
	Resent uint64
}

// Writer sends samples to its matched readers, to each at its own pace.
type Writer struct {
	id      packet.EntityID
	out     *Outbox
	depth   int
	durable bool

	last  int64
	store store
	// history is what a durable reader gets when it is matched.
	history []*sample
	readers []*remoteReader
	// siblings groups the readers by their participant.
	siblings   map[packet.Prefix][]*remoteReader
	heartbeats int32
	due        time.Time
	stats      WriterStats
}

// NewWriter returns a writer that keeps depth samples for each reader and, if it is durable, for those to come.
func NewWriter(id packet.EntityID, out *Outbox, depth int, durable bool) *Writer {
	return &Writer{id: id, out: out, depth: depth, durable: durable, siblings: map[packet.Prefix][]*remoteReader{}}
}

// Stats returns the counts so far.
func (w *Writer) Stats() WriterStats { return w.stats }

// Due returns when Advance is next needed, or zero.
func (w *Writer) Due() time.Time { return w.due }

// Write queues a copy of a sample, sends what it may, and returns the sequence number.
func (w *Writer) Write(m *Message, now time.Time) int64 {
	s := w.number(m, now)
	return w.publish(s, m.To, w.durable && m.To == packet.GUID{}, now)
}

// Replace writes a sample in place of the history's one with the same key. If gone, it takes no place there itself.
func (w *Writer) Replace(key packet.GUID, data []byte, gone bool, now time.Time) int64 {
	if i := slices.IndexFunc(w.history, func(s *sample) bool { return s.key == key }); i >= 0 {
		w.store.release(w.history[i])
		w.history = slices.Delete(w.history, i, i+1)
	}
	s := w.number(&Message{Data: data}, now)
	s.key = key
	s.gone = gone
	return w.publish(s, packet.GUID{}, !gone, now)
}

func (w *Writer) number(m *Message, now time.Time) *sample {
	w.last++
	w.stats.Written++
	return w.store.copy(m, w.last, now)
}

func (w *Writer) publish(s *sample, to packet.GUID, keep bool, now time.Time) int64 {
	if keep {
		w.history = append(w.history, w.store.hold(s))
		if len(w.history) > w.depth {
			w.forgetOldest()
		}
	}
	for _, r := range w.readers {
		if r.addressed(to) {
			w.enqueue(r, s)
			w.trim(r, now)
			w.serve(r, now)
		}
	}
	w.store.release(s)
	for w.store.bytes > maxStored {
		w.dropOldest()
	}
	return w.last
}

func (w *Writer) enqueue(r *remoteReader, s *sample) {
	r.queue.push(entry{sample: w.store.hold(s)})
}

func (w *Writer) forgetOldest() {
	w.store.release(w.history[0])
	w.history[0] = nil
	w.history = w.history[1:]
}

// trim keeps a reader's queue to the depth, apart from a large sample that is under way: else a slow link would finish none.
func (w *Writer) trim(r *remoteReader, now time.Time) {
	if r.queue.len() <= w.depth {
		return
	}
	spared := 0
	if head := r.queue.at(0); head.sent > 0 && head.fragments() > 1 && r.responsive(now) {
		spared = 1
	}
	for r.queue.len()-spared > w.depth {
		w.drop(r, spared)
	}
}

func (w *Writer) drop(r *remoteReader, i int) {
	e := r.queue.at(i)
	if missed := i >= r.queue.flown || e.wanted != nil || r.silent(); missed && !e.dropped {
		e.dropped = true
		w.stats.Dropped++
	}
	w.store.release(r.queue.remove(i))
}

func (w *Writer) dropOldest() {
	oldest := w.oldest(w.readers)
	if len(w.history) > 0 && w.history[0].sequence == oldest {
		w.forgetOldest()
	}
	for _, r := range w.readers {
		if r.queue.len() > 0 && r.queue.at(0).sequence == oldest {
			w.drop(r, 0)
		}
	}
}

// oldest returns the first sequence number that the history or one of these readers holds.
func (w *Writer) oldest(readers []*remoteReader) int64 {
	oldest := w.last + 1
	if len(w.history) > 0 {
		oldest = w.history[0].sequence
	}
	for _, r := range readers {
		if r.queue.len() > 0 {
			oldest = min(oldest, r.queue.at(0).sequence)
		}
	}
	return oldest
}

// Advance sends whatever has become due.
func (w *Writer) Advance(now time.Time) {
	w.due = time.Time{}
	for _, r := range w.readers {
		if Reached(r.due, now) {
			w.serve(r, now)
		}
		w.due = Earliest(w.due, r.due)
	}
}

// Flushed reports whether no reader needs anything more.
func (w *Writer) Flushed() bool {
	return !slices.ContainsFunc(w.readers, func(r *remoteReader) bool { return r.queue.len() > 0 || r.held != nil })
}

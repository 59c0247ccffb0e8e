package stream

import "sort"

// remembered returns the history's first sample with at least this sequence number, or nil.
func (w *Writer) remembered(sequence int64) *sample {
	i := sort.Search(len(w.history), func(i int) bool { return w.history[i].sequence >= sequence })
	if i == len(w.history) {
		return nil
	}
	return w.history[i]
}

func (w *Writer) remembers(sequence int64) bool {
	s := w.remembered(sequence)
	return s != nil && s.sequence == sequence
}

// rewind puts the history from a sequence number on back before what a reader's queue still holds.
func (w *Writer) rewind(r *remoteReader, from int64) {
	rest := r.queue
	r.queue = queue{}
	r.before = r.announced()
	r.covered = from - 1
	for i := range rest.len() {
		s := rest.at(i).sample
		w.requeue(r, from, s.sequence)
		r.queue.push(entry{sample: s})
		from = max(from, s.sequence+1)
	}
	w.requeue(r, from, w.last+1)
}

func (w *Writer) requeue(r *remoteReader, from, before int64) {
	for s := w.remembered(from); s != nil && s.sequence < before; s = w.remembered(s.sequence + 1) {
		w.enqueue(r, s)
	}
}

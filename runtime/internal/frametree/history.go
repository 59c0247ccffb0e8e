package frametree

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/pose"
)

// Past these limits a link forgets its oldest samples early. A sample takes 72 bytes.
const (
	minLinkSamples = 16
	maxLinkSamples = 1 << 16
	maxTreeSamples = 1 << 20
)

type sample struct {
	stamp clock.Time
	// parent is an index, so that the garbage collector need not read the samples.
	parent int
	at     pose.Transform
}

// series are samples with rising stamps.
type series []sample

func (s series) oldest() clock.Time { return s[0].stamp }

func (s series) newest() clock.Time { return s[len(s)-1].stamp }

func (s series) covers(stamp clock.Time) bool {
	return len(s) > 0 && s.oldest() <= stamp && stamp <= s.newest()
}

// search returns the index of the first sample that is not before a stamp, or the length.
func (s series) search(stamp clock.Time) int {
	// Most stamps are recent, so the range grows from the newest end before it is halved.
	low, high := len(s), len(s)
	for step := 1; low > 0 && s[low-1].stamp >= stamp; step *= 4 {
		high = low - 1
		low = max(high-step, 0)
	}
	for low < high {
		if middle := (low + high) / 2; s[middle].stamp < stamp {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// around returns the samples on both sides of a stamp that the series covers, or twice the one that decides alone.
func (s series) around(stamp clock.Time) (before, after *sample) {
	i := s.search(stamp)
	switch {
	case s[i].stamp == stamp:
		return &s[i], &s[i]
	case s[i].parent != s[i-1].parent:
		// As in tf2, a frame stays where it was in its old parent until its first sample in the new.
		return &s[i-1], &s[i-1]
	}
	return &s[i-1], &s[i]
}

// room is how many more samples the histories of a tree may make space for.
type room int

// history is a series that slides along its storage, so that it allocates only to grow.
type history struct {
	series
	storage []sample
}

// insert puts a sample in its place, and reports whether it replaced one with the same stamp.
func (h *history) insert(s sample, room *room) (replaced bool) {
	i := h.search(s.stamp)
	if i < len(h.series) && h.series[i].stamp == s.stamp {
		h.series[i] = s
		return true
	}
	if len(h.series) == cap(h.series) {
		h.makeSpace(room)
		i = h.search(s.stamp)
	}
	h.series = slices.Insert(h.series, i, s)
	return false
}

// makeSpace frees at least a quarter of the storage, which spreads the cost of the copy.
func (h *history) makeSpace(free *room) {
	size := len(h.storage)
	kept := h.series
	switch {
	case size == 0:
		h.storage = make([]sample, minLinkSamples)
	case len(kept) <= size*3/4:
	case size < maxLinkSamples && room(size) <= *free:
		h.storage = make([]sample, 2*size)
		*free -= room(size)
	default:
		kept = kept[len(kept)-size*3/4:]
	}
	h.series = h.storage[:copy(h.storage, kept)]
}

// release gives back what makeSpace took.
func (h *history) release(free *room) { *free += room(len(h.storage) - minLinkSamples) }

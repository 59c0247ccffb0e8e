package tracker

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
)

// standstill is how long a writer may repeat a stamp. A localizer does so from one scan to the next.
const standstill = 2 * time.Second

// writers warns of what no single transform shows: two writers of one frame, and stamps that stand still.
// It keeps only frames that the tree has taken, and so has its limits.
type writers struct {
	leaf Leaf
	// writer and now are those of the sample that is being read.
	writer string
	now    clock.Time

	moving map[string]*movingFrame
	static map[string]string // the last writer, by frame
	stuck  map[string]bool   // the writers whose stamps have had their warning
	mixed  clock.Limiter
}

type movingFrame struct {
	authors []author
	last    int // the index of the one who wrote last
}

// author is one writer of one frame.
type author struct {
	name  string
	heard clock.Time
	stamp clock.Time
	// repeating means that it has said stamp again, first at since.
	repeating bool
	since     clock.Time
}

func (w *writers) reset(leaf Leaf) {
	*w = writers{leaf: leaf, moving: map[string]*movingFrame{}, static: map[string]string{}, stuck: map[string]bool{}, mixed: w.mixed}
}

func (w *writers) begin(writer string) {
	w.writer = writer
	w.now = w.leaf.Clock()
}

// noteMoving lets one writer take over from another. They mix only if the first comes back while its samples are kept.
func (w *writers) noteMoving(frame string, stamp clock.Time) {
	f := w.moving[frame]
	if f == nil {
		f = new(movingFrame)
		w.moving[frame] = f
	}
	i := slices.IndexFunc(f.authors, func(a author) bool { return a.name == w.writer })
	if i < 0 {
		f.last = len(f.authors)
		f.authors = append(f.authors, author{name: w.writer, heard: w.now, stamp: stamp})
		return
	}
	a := &f.authors[i]
	if i != f.last && w.now.Sub(a.heard) <= w.leaf.Spec().Frames.Kept() {
		w.warnOfMix(frame, f.authors[f.last].name)
	}
	f.last = i
	a.heard = w.now
	w.checkStamp(frame, a, stamp)
}

func (w *writers) checkStamp(frame string, a *author, stamp clock.Time) {
	switch {
	case stamp != a.stamp:
		a.stamp = stamp
		a.repeating = false
	case !a.repeating:
		a.repeating = true
		a.since = w.now
	case w.now.Sub(a.since) >= standstill && !w.stuck[a.name]:
		w.stuck[a.name] = true
		w.leaf.Log().Warn("the stamps of transforms do not advance, so each replaces the last", "frame", frame, "writer", a.name,
			"stamp", stamp.String(), "hint", "fill in header.stamp, or take them as static")
	}
}

// noteStatic lets several writers say the same.
func (w *writers) noteStatic(frame string, changed bool) {
	if other, known := w.static[frame]; known && changed && other != w.writer {
		w.warnOfMix(frame, other)
	}
	w.static[frame] = w.writer
}

func (w *writers) warnOfMix(frame, other string) {
	if w.mixed.Allow(w.now) {
		w.leaf.Log().Warn("two writers place one frame, so look-ups mix them", "frame", frame, "writer", w.writer, "other", other,
			"hint", "connect only one, or give their frames different names")
	}
}

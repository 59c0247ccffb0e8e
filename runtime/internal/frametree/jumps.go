package frametree

import "github.com/robogen/robogen/runtime/internal/engine/clock"

// landing is where time last jumped back to, as one link proved. The others mostly share its clock. A slow one would
// need seconds for a proof of its own, and until then it would blend two runs.
type landing struct {
	count uint64
	stamp clock.Time
}

// expects reports whether a link that goes back to a stamp makes the same jump, with its first sample since.
func (g landing) expects(l *movingLink, stamp clock.Time) bool {
	return l.landings != g.count && distance(stamp, g.stamp) <= uint64(l.keep)
}

// move gives a link a sample, and returns how many earlier ones have turned out to be strays.
func (t *Tree) move(l *movingLink, s sample) int {
	expected := t.landing.expects(l, s.stamp)
	l.landings = t.landing.count
	strays, jumped := l.add(s, expected, &t.room)
	if !jumped {
		return strays
	}
	t.jumps++
	if !expected {
		t.land(s.stamp)
		l.landings = t.landing.count
	}
	return strays
}

// land notes a jump, and takes along the links whose samples have gone back already.
func (t *Tree) land(stamp clock.Time) {
	t.landing = landing{count: t.landing.count + 1, stamp: stamp}
	for _, f := range t.frames {
		if l := f.moving; l != nil && l.trial.pace == behind && t.landing.expects(l, l.trial.newest()) {
			l.adopt(&t.room)
			l.landings = t.landing.count
			t.jumps++
		}
	}
}

// tail is the newest part of a history, which a jump back has cut off. A burst from a second writer that is late looks
// like a jump, until the first writer goes on. Without its tail, the link would then interpolate across the hole.
type tail struct{ series }

// set keeps a copy of the samples, or none where the tree has no room for it.
func (t *tail) set(samples series, free *room) {
	t.series = t.series[:0]
	if more := room(len(samples) - cap(t.series)); more > 0 {
		if more > *free {
			return
		}
		*free -= more
		t.series = make(series, 0, len(samples))
	}
	t.series = append(t.series, samples...)
}

// resumedBy reports whether a stamp goes on from the tail's end, by a leap over several of its samples.
func (t *tail) resumedBy(stamp clock.Time, held series) bool {
	leapt := len(t.series) - proofPlainJump
	return leapt >= 0 && held.newest() < t.series[leapt].stamp &&
		stamp > t.newest() && distance(stamp, t.newest()) <= uint64(disorder) &&
		distance(stamp, held.newest()) > uint64(disorder)
}

// restore appends the samples that are newer than all of the history.
func (t *tail) restore(to *history, free *room) {
	for _, s := range t.series[t.search(to.newest()+1):] {
		to.insert(s, free)
	}
	t.series = t.series[:0]
}

// release gives back what set took.
func (t *tail) release(free *room) { *free += room(cap(t.series)) }

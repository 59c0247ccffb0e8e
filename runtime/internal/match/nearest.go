package match

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"
)

const never = math.MaxUint64

// choice is how far a lane's two best samples lie from the pivot.
type choice struct {
	below, above uint64
	// open means that no sample lies above yet, but one may still come.
	open bool
}

// tightest looks for the best set around the pivot, and discards what is older than that set.
// It is undecided while a later arrival could do better.
func (m *Matcher) tightest(pivot key) (found, decided bool) {
	m.choices = m.choices[:0]
	for i := range m.lanes {
		m.choices = append(m.choices, m.choose(&m.lanes[i], pivot))
	}
	slices.SortFunc(m.choices, func(a, b choice) int { return cmp.Compare(b.below, a.below) })
	span, below := m.bestWindow(false)
	if hoped, _ := m.bestWindow(true); hoped < span && hoped <= m.tolerance {
		return false, false
	}
	if span > m.tolerance {
		m.miss = time.Duration(min(span, math.MaxInt64))
		return false, true
	}
	start := pivot.stamp - int64(below)
	for i := range m.lanes {
		for m.lanes[i].keys.At(0).stamp < start {
			m.discard(i)
		}
	}
	return true, true
}

// choose finds a lane's samples next to the pivot. Its oldest is never after the pivot.
func (m *Matcher) choose(l *lane, pivot key) choice {
	n := l.keys.Len()
	next := sort.Search(n, func(i int) bool { return pivot.before(*l.keys.At(i)) })
	c := choice{below: distance(l.keys.At(next-1).stamp, pivot.stamp), above: never, open: next == n && !m.ended}
	if next < n && l.keys.At(next).epoch == pivot.epoch {
		c.above = distance(pivot.stamp, l.keys.At(next).stamp)
	}
	return c
}

// bestWindow returns the narrowest window around the pivot that holds a sample of every lane, and how far
// below the pivot it starts. With hope, each open lane counts as getting a sample right on the pivot.
//
// The choices are sorted, furthest below first. A window that starts at one of them takes those before it
// from above, and the first of equally narrow windows is the earliest.
func (m *Matcher) bestWindow(hope bool) (span, below uint64) {
	span = never
	var above uint64
	for _, c := range m.choices {
		if hope && c.open {
			continue
		}
		if width := c.below + above; width >= above && width < span {
			span, below = width, c.below
		}
		above = max(above, c.above)
	}
	if hope {
		span = min(span, above) // the window that starts at the pivot, whose own lane may be open
	}
	return span, below
}

// Package match forms sets of samples with close stamps, one from each of several lanes. It sees only the
// stamps; the samples stay in a Store.
package match

import (
	"math"
	"time"

	"github.com/robogen/robogen/runtime/internal/ring"
)

// Store holds each lane's samples in the order in which they were added.
type Store interface {
	// Unmatched removes a lane's oldest sample, which can join no set.
	Unmatched(lane int)
	// Late removes a sample that came out of order: the newest if back is 0, the one before it if 1.
	Late(lane, back int)
}

// epochJump is how far back stamps must go to be a new start and not a late sample.
const epochJump = uint64(time.Second)

type key struct {
	epoch int
	stamp int64
}

func (k key) before(other key) bool {
	return k.epoch < other.epoch || k.epoch == other.epoch && k.stamp < other.stamp
}

// distance returns to - from, where from <= to, without overflow.
func distance(from, to int64) uint64 { return uint64(to) - uint64(from) }

type lane struct {
	keys ring.Ring[key]
	last key
	// jump is the stamp of a sample far before last, which waits for the next one to confirm it.
	jump    int64
	jumping bool
}

// Matcher finds sets.
type Matcher struct {
	lanes     []lane
	store     Store
	tolerance uint64
	nearest   bool
	ended     bool
	empty     int // how many lanes are
	choices   []choice
	miss      time.Duration
}

// New returns a matcher that takes the first set within tolerance or, if nearest is set, the tightest.
func New(lanes int, tolerance time.Duration, nearest bool, store Store) *Matcher {
	m := &Matcher{lanes: make([]lane, lanes), store: store, tolerance: uint64(tolerance), nearest: nearest, empty: lanes}
	for i := range m.lanes {
		m.lanes[i].last.stamp = math.MinInt64
	}
	return m
}

// Len returns how many samples of a lane can be matched.
func (m *Matcher) Len(lane int) int { return m.lanes[lane].keys.Len() }

// Epoch returns how often a lane's stamps have started again.
func (m *Matcher) Epoch(lane int) int { return m.lanes[lane].last.epoch }

// Miss returns how far apart the oldest samples were when one was last discarded for that.
func (m *Matcher) Miss() time.Duration { return m.miss }

// Add takes note of the sample that was just appended to a lane of the store.
func (m *Matcher) Add(lane int, stamp int64) {
	l := &m.lanes[lane]
	if l.jumping {
		l.jumping = false
		if stamp >= l.jump && stamp < l.last.stamp && distance(l.jump, stamp) <= distance(stamp, l.last.stamp) {
			m.append(l, key{l.last.epoch + 1, l.jump})
		} else {
			m.store.Late(lane, 1)
		}
	}
	switch {
	case stamp >= l.last.stamp:
		m.append(l, key{l.last.epoch, stamp})
	case distance(stamp, l.last.stamp) > epochJump:
		l.jump, l.jumping = stamp, true
	default:
		m.store.Late(lane, 0)
	}
}

func (m *Matcher) append(l *lane, k key) {
	if l.keys.Len() == 0 {
		m.empty--
	}
	*l.keys.Append(), l.last = k, k
}

// Forget removes a lane's oldest stamp, whose sample the caller removes from the store.
func (m *Matcher) Forget(lane int) {
	keys := &m.lanes[lane].keys
	if keys.SkipOldest(); keys.Len() == 0 {
		m.empty++
	}
}

func (m *Matcher) discard(lane int) {
	m.Forget(lane)
	m.store.Unmatched(lane)
}

// End says that nothing more will arrive, so that no set is held back for a better one.
func (m *Matcher) End() { m.ended = true }

// Next reports whether there is a set. If so, it is the oldest sample of each lane.
func (m *Matcher) Next() bool {
	for m.empty == 0 {
		oldest, latest := m.extremes()
		low, high := *m.lanes[oldest].keys.At(0), *m.lanes[latest].keys.At(0)
		span := distance(low.stamp, high.stamp)
		switch {
		case low.epoch != high.epoch:
			m.discard(oldest)
		case span == 0, !m.nearest && span <= m.tolerance:
			return true
		case !m.nearest:
			m.miss = time.Duration(span)
			m.discard(oldest)
		default:
			if found, decided := m.tightest(high); found || !decided {
				return found
			}
			m.discard(latest)
		}
	}
	return false
}

// extremes returns the lanes with the oldest and the latest of the oldest samples.
func (m *Matcher) extremes() (oldest, latest int) {
	low := *m.lanes[0].keys.At(0)
	high := low
	for i := 1; i < len(m.lanes); i++ {
		if k := *m.lanes[i].keys.At(0); k.before(low) {
			oldest, low = i, k
		} else if high.before(k) {
			latest, high = i, k
		}
	}
	return oldest, latest
}

// Realign is for a lane that overflows. If it has started an epoch that another lane has not, yet that lane's
// stamps lie among its own or just ahead, the two are on one clock after all: a single stamp far in the future, or a writer
// that joined after a restart, would otherwise keep them apart for good. It reports whether it changed anything.
func (m *Matcher) Realign(lane int) (changed bool) {
	full := &m.lanes[lane]
	from, to := *full.keys.At(0), full.last
	for i := range m.lanes {
		l := &m.lanes[i]
		near := from.stamp <= l.last.stamp && distance(from.stamp, l.last.stamp)/2 <= distance(from.stamp, to.stamp)
		if near && from.epoch == to.epoch && l.last.epoch < from.epoch && l.keys.Len() == 0 {
			l.last.epoch, changed = from.epoch, true
		}
	}
	return changed
}

package queue

import (
	"math"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
)

// Throttle applies min_period.
type Throttle struct {
	period time.Duration
	passed clock.Time
}

// NewThrottle returns one that passes a sample each period, by stamp, or every sample where that is 0.
func NewThrottle(period time.Duration) Throttle { return Throttle{period, math.MinInt64} }

// TooSoon reports whether a sample is to be dropped. A stamp far in the past is a new start, not a late sample.
func (t *Throttle) TooSoon(stamp clock.Time) bool {
	if t.period > 0 && stamp < t.passed.Add(t.period) && t.passed.Sub(stamp) <= max(t.period, time.Second) {
		return true
	}
	t.passed = stamp
	return false
}

// Thinner applies max_rate. Each sample that passes uses up a period of a schedule that runs by stamps. One that
// comes late leaves the rest of its period to the next, and one may come a quarter of a period early. So the rate
// holds on average, and jitter costs nothing.
type Thinner struct {
	period time.Duration
	begun  bool
	due    clock.Time
}

// NewThinner returns one that passes a sample each period on average, or every sample where that is 0.
func NewThinner(period time.Duration) Thinner { return Thinner{period: period} }

// TooSoon reports whether a sample is to be dropped.
func (t *Thinner) TooSoon(stamp clock.Time) bool {
	if t.period == 0 {
		return false
	}
	switch early := t.due.Sub(stamp); {
	case !t.begun || early <= -t.period || early > 2*t.period+time.Second: // after a pause, or a new start
		t.begun = true
		t.due = stamp
	case early > t.period/4:
		return true
	}
	t.due = t.due.Add(t.period)
	return false
}

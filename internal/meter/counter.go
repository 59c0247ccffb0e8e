package meter

import "time"

// window is how far back a rate looks, unless samples are rarer than that.
const window = 3 * time.Second

// counter follows a number that only grows, unless its process restarts.
type counter struct {
	changes []change // the first is where watching began, until it leaves the window
	grown   bool
}

type change struct {
	at    time.Duration
	count uint64
}

func (c *counter) last() change { return c.changes[len(c.changes)-1] }

func (c *counter) note(now time.Duration, count uint64) {
	switch {
	case len(c.changes) == 0 || count < c.last().count || now < c.last().at:
		*c = counter{changes: []change{{now, count}}}
	case count > c.last().count:
		c.changes, c.grown = append(c.changes, change{now, count}), true
	}
	for len(c.changes) > 2 && now-c.changes[1].at >= window {
		c.changes = c.changes[1:]
	}
}

// quiet returns how long the number has stood still.
func (c *counter) quiet(now time.Duration) time.Duration { return now - c.last().at }

// rate measures between changes, so that a slow port does not flicker. It is zero once the next is long overdue.
func (c *counter) rate(now time.Duration) float64 {
	first, last := c.changes[0], c.last()
	if last.at == first.at {
		return 0
	}
	if usual := (last.at - first.at) / time.Duration(last.count-first.count); c.quiet(now) > max(2*usual, time.Second) {
		return 0
	}
	return float64(last.count-first.count) / (last.at - first.at).Seconds()
}

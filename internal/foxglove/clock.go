package foxglove

import (
	"sync"
	"time"
)

const (
	// clockStep is the least that the viewer's time moves by. It redraws for each.
	clockStep = int64(10 * time.Millisecond)
	// maxLead is how far stamps may move the time past the program's last answer, so that a wrong one does little harm.
	maxLead = int64(2 * pollPeriod)
)

// clock gives a viewer the program's time, which is not the wall clock's in a replay or on another machine.
// The program is asked for it now and then, and in between it follows the stamps of the samples.
type clock struct {
	send func(now int64)

	mu       sync.Mutex
	started  bool
	answered int64
	shown    int64
}

// set takes the program's answer. A viewer clears its panels when time goes back, so only the program's own can.
func (c *clock) set(now int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.started || now > c.shown || now < c.answered-maxLead {
		c.show(now)
	}
	c.started = true
	c.answered = now
}

func (c *clock) follow(stamp int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if now := min(stamp, c.answered+maxLead); now >= c.shown+clockStep {
		c.show(now)
	}
}

func (c *clock) now() int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.shown
}

func (c *clock) show(now int64) {
	c.shown = now
	c.send(now)
}

package engine

import (
	"math"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/internal/alarm"
	"github.com/robogen/robogen/runtime/internal/minheap"
)

const forever = Time(math.MaxInt64)

// clock is live or virtual time.
type clock interface {
	// now is for any goroutine.
	now() Time
	// schedule has a leaf's thread run an errand at a time.
	schedule(due Time, l *Leaf, e timedErrand)
	// begin is called once the run's origin and end are known.
	begin()
	// idle is called by a thread that has nothing to do, and reports whether it now has.
	idle() bool
	// checkProgress is called now and then by a thread that is busy.
	checkProgress()
	close()
}

// timedErrand is an errand that may have lost its purpose by the time it is due.
type timedErrand interface {
	errand
	wanted() bool
}

type appointment struct {
	due    Time
	leaf   *Leaf
	errand timedErrand
}

// newAgenda orders appointments by time, and upstream first.
func newAgenda() minheap.Heap[appointment] {
	return minheap.New(func(a, b appointment) bool {
		return a.due < b.due || a.due == b.due && a.leaf.rank < b.leaf.rank
	})
}

// liveClock is Unix time at its creation plus monotonic time since. One goroutine and one timer serve all leaves.
type liveClock struct {
	program *Program
	created time.Time
	epoch   Time
	done    sync.WaitGroup

	mu     sync.Mutex
	timer  alarm.Timer
	agenda minheap.Heap[appointment]
	end    Time
}

func newLiveClock(p *Program) *liveClock {
	now := time.Now()
	return &liveClock{program: p, created: now, epoch: Time(now.UnixNano()), agenda: newAgenda(), end: forever}
}

func (c *liveClock) now() Time { return c.epoch.Add(time.Since(c.created)) }

func (c *liveClock) schedule(due Time, l *Leaf, e timedErrand) {
	c.mu.Lock()
	defer c.mu.Unlock()
	earliest := due < c.nextDue()
	if c.agenda.Push(appointment{due, l, e}); earliest {
		c.setTimer()
	}
}

func (c *liveClock) begin() {
	c.mu.Lock()
	defer c.mu.Unlock()
	timer := alarm.Precise
	if c.program.options.PortableTimer {
		timer = alarm.Portable
	}
	c.end, c.timer = c.program.end, timer()
	c.setTimer()
	wait := c.timer.Wait
	c.done.Go(func() {
		for wait() {
			c.announce()
		}
	})
}

func (c *liveClock) nextDue() Time {
	if c.agenda.Len() == 0 {
		return c.end
	}
	return min(c.agenda.Top().due, c.end)
}

func (c *liveClock) setTimer() {
	if due := c.nextDue(); due != forever && c.timer != nil {
		c.timer.Set(due.Sub(c.now()))
	}
}

func (c *liveClock) announce() {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.now()
	for c.agenda.Len() > 0 && c.agenda.Top().due <= now {
		if a := c.agenda.Pop(); a.errand.wanted() {
			a.leaf.thread.send(a.errand)
		}
	}
	if c.end <= now {
		c.end = forever
		c.program.enter(phaseDraining)
	}
	c.setTimer()
}

func (c *liveClock) idle() bool     { return false }
func (c *liveClock) checkProgress() {}

func (c *liveClock) close() {
	c.mu.Lock()
	if c.timer != nil {
		c.timer.Close()
	}
	c.timer = nil
	c.mu.Unlock()
	c.done.Wait()
}

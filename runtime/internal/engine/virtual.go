package engine

import (
	"fmt"

	"github.com/robogen/robogen/runtime/internal/minheap"
)

const (
	livelockCheckInterval = 1 << 16
	// livelockLimit is how many samples may go round loops while virtual time stands still.
	livelockLimit = 10_000_000
)

// virtualClock jumps from one appointment to the next whenever the only thread is idle.
type virtualClock struct {
	program *Program
	time    gauge
	agenda  minheap.Heap[appointment]
	// horizon is as far as it may go for now.
	horizon Time

	// What checkProgress saw first at the present time.
	checked bool
	looped  uint64
}

func (c *virtualClock) now() Time { return Time(c.time.get()) }

func (c *virtualClock) schedule(due Time, l *Leaf, e timedErrand) {
	c.agenda.Push(appointment{due, l, e})
}

func (c *virtualClock) idle() bool {
	p := c.program
	c.checked = false
	for c.agenda.Len() > 0 && c.agenda.Top().due <= min(c.horizon, p.end) {
		if a := c.agenda.Pop(); a.errand.wanted() {
			c.time.set(uint64(max(a.due, c.now())))
			a.errand.run()
			return true
		}
	}
	// A program in which nothing more can happen ends where it stands.
	waiting := p.currentPhase() == phaseRunning && p.drivers.Load() > 0 || c.agenda.Len() > 0 && c.agenda.Top().errand.wanted()
	if p.end != forever && waiting {
		c.time.set(uint64(p.end))
		p.enter(phaseDraining)
		return true
	}
	return false
}

// checkProgress deals with a loop that never settles, for which time would stand still for ever.
func (c *virtualClock) checkProgress() {
	p := c.program
	var looped uint64
	var busiest *link
	for _, k := range p.feedback {
		if looped += k.countTaken(); busiest == nil || k.countTaken() > busiest.countTaken() {
			busiest = k
		}
	}
	switch {
	case !c.checked:
		c.checked, c.looped = true, looped
	case looped-c.looped < livelockLimit:
	case p.currentPhase() != phaseRunning:
		p.cutLoops()
	case c.agenda.Len() > 0 || p.end != forever:
		err := fmt.Errorf("virtual time stands still at %s: samples keep going round the loop through %s, and no leaf in it waits for a tick", c.now(), busiest.route)
		p.log.Error(err.Error())
		p.fail(err)
	}
}

func (c *virtualClock) begin() {}
func (c *virtualClock) close() {}

// Do runs work on the thread of a program in virtual time, and waits for all that it causes.
func (p *Program) Do(work func()) {
	p.threads[0].call(work)
	p.settle()
}

// AdvanceTo moves the clock of a stepped program, running every tick on the way.
func (p *Program) AdvanceTo(time Time) {
	p.Do(func() { p.virtual.horizon = time })
	p.Do(func() { p.virtual.time.set(uint64(max(time, p.virtual.now()))) })
}

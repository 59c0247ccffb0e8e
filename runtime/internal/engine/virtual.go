package engine

import (
	"fmt"
	"time"

	"github.com/robogen/robogen/runtime/internal/minheap"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const (
	livelockCheckInterval = 1 << 16
	// livelockLimit is how many samples may go round loops while virtual time stands still.
	livelockLimit = 10_000_000
)

// Feed is a recording that is played into a program's inlets, on its thread.
type Feed interface {
	// Due returns the time of the next message, or false after the last.
	Due() (Time, bool)
	Deliver()
	// Answer returns the next response that a caller got, by the port that carries its responses to taps.
	Answer(reply *spec.Port) ([]byte, error)
}

// virtualClock jumps from one appointment to the next whenever the only thread is idle.
type virtualClock struct {
	program *Program
	time    gauge
	agenda  minheap.Heap[appointment]
	// horizon is as far as it may go for now.
	horizon Time
	fed     bool // the feed has ended
	began   time.Time
	pacer   *time.Timer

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
	for c.agenda.Len() > 0 && !c.agenda.Top().errand.wanted() {
		c.agenda.Pop()
	}
	due, work := forever, func() { c.agenda.Pop().errand.run() }
	if c.agenda.Len() > 0 {
		due = c.agenda.Top().due
	}
	if feed := p.options.Feed; feed != nil && !c.fed && !p.Ending() {
		switch next, more := feed.Due(); {
		case more && next <= due: // first, as what is upstream of all
			due, work = next, feed.Deliver
		case !more && due > c.now():
			c.fed = true
			p.countDriver(false)
			return true
		}
	}
	if due != forever && due <= min(c.horizon, p.end) {
		if c.tooEarly(due) {
			return false
		}
		c.time.set(uint64(max(due, c.now())))
		work()
		return true
	}
	// A program in which nothing more can happen ends where it stands.
	waiting := p.currentPhase() == phaseRunning && p.drivers.Load() > 0 || c.agenda.Len() > 0
	if p.end != forever && waiting && !c.tooEarly(p.end) {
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

// tooEarly reports whether a paced clock must wait before it jumps, and if so has the thread roused in time.
func (c *virtualClock) tooEarly(due Time) bool {
	p := c.program
	if p.options.Speed == 0 || p.Ending() {
		return false
	}
	if c.pacer == nil {
		c.began, c.pacer = time.Now(), time.AfterFunc(time.Hour, func() { p.threads[0].send(errandFunc(func() {})) })
	}
	wait := time.Duration(min(float64(due.Sub(p.origin))/p.options.Speed, float64(forever)/2)) - time.Since(c.began)
	if wait > 0 {
		c.pacer.Reset(wait)
	}
	return wait > 0
}

func (c *virtualClock) begin() {}

func (c *virtualClock) close() {
	if c.pacer != nil {
		c.pacer.Stop()
	}
}

// Do runs work on the thread of a program in virtual time, and waits for all that it causes.
func (p *Program) Do(work func()) {
	p.threads[0].call(work)
	p.settle()
}

// AdvanceTo moves the clock of a stepped program, running every tick on the way.
func (p *Program) AdvanceTo(t Time) {
	p.Do(func() { p.virtual.horizon = t })
	p.Do(func() { p.virtual.time.set(uint64(max(t, p.virtual.now()))) })
}

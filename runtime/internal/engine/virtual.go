package engine

import (
	"fmt"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// livelockLimit is how many samples may go round loops while virtual time stands still.
const livelockLimit = 10_000_000

// goalLivelockLimit is the same for the turns that goals take, which cost more.
const goalLivelockLimit = 1_000_000

// Feed is a recording that is played into a program's inlets, on its thread.
type Feed interface {
	// Due returns the time of the next message, or false after the last.
	Due() (clock.Time, bool)
	Deliver()
	// Answer returns the next response that a caller got, by the port that carries its responses to taps.
	Answer(reply *spec.Port) ([]byte, error)
}

// virtualTime moves the clock from one event to the next whenever the only thread is idle. It is for that thread.
type virtualTime struct {
	program *Program
	clock   *clock.Virtual
	// horizon is as far as it may go for now.
	horizon clock.Time
	fed     bool // the feed has ended

	// Of a paced run.
	began time.Time
	pacer *time.Timer

	// What checkProgress saw first at the present time.
	checked  bool
	looped   uint64
	attended uint64
}

func newVirtualTime(p *Program) *virtualTime {
	v := &virtualTime{program: p, clock: clock.NewVirtual(p.options.Epoch), horizon: clock.Forever}
	if p.options.Stepped {
		v.horizon = p.options.Epoch
	}
	return v
}

// moveOn makes the next thing happen, and reports whether there was any.
func (v *virtualTime) moveOn() bool {
	p := v.program
	v.checked = false
	alarm := v.clock.Next()
	if feed := p.options.Feed; feed != nil && !v.fed && !p.Ending() {
		switch message, more := feed.Due(); {
		case more && message <= alarm && v.inReach(message): // first, as what is upstream of all
			return v.jump(message, feed.Deliver)
		case !more && alarm > v.clock.Now():
			v.endFeed()
			return true
		}
	}
	if v.inReach(alarm) {
		return v.jump(alarm, v.clock.RingNext)
	}
	// A program in which nothing more can happen ends where it stands.
	waiting := !p.Ending() && p.course.Driven() || alarm != clock.Forever
	if end := p.world.Span.End; end != clock.Forever && waiting {
		return v.jump(end, func() { p.course.Enter(course.Draining) })
	}
	return false
}

// endFeed lets the run end, and names what keeps it from that.
func (v *virtualTime) endFeed() {
	p := v.program
	v.fed = true
	for _, l := range p.threads[0].leaves {
		if l.Drives() {
			p.Log().Warn("the recording is over, and the replay waits for a leaf's goroutine; --replace the leaf to end without it", "instance", l.Spec().Name())
		}
	}
	p.course.RemoveDriver()
}

func (v *virtualTime) inReach(due clock.Time) bool {
	return due != clock.Forever && due <= min(v.horizon, v.program.world.Span.End)
}

func (v *virtualTime) jump(due clock.Time, event func()) bool {
	if v.tooEarly(due) {
		return false
	}
	v.clock.Set(max(due, v.clock.Now()))
	event()
	return true
}

// tooEarly reports whether a paced clock must wait before it jumps, and if so has the thread roused in time.
func (v *virtualTime) tooEarly(due clock.Time) bool {
	p := v.program
	if p.options.Speed == 0 || p.Ending() {
		return false
	}
	if v.pacer == nil {
		v.began = time.Now()
		v.pacer = time.AfterFunc(time.Hour, p.crew.Alert)
	}
	paced := min(float64(due.Sub(p.world.Span.Origin))/p.options.Speed, float64(clock.Forever)/2)
	wait := time.Duration(paced) - time.Since(v.began)
	if wait > 0 {
		v.pacer.Reset(wait)
	}
	return wait > 0
}

// checkProgress deals with a loop that never settles, for which time would stand still for ever.
func (v *virtualTime) checkProgress() {
	p := v.program
	looped, busiest := countLooped(p.loops)
	attended, leaf := countAttended(p.attended)
	switch {
	case !v.checked:
		v.checked = true
		v.looped = looped
		v.attended = attended
	case looped-v.looped < livelockLimit && attended-v.attended < goalLivelockLimit:
	case p.Ending():
		p.cutLoops()
	case p.options.Stepped || v.clock.Next() != clock.Forever || p.world.Span.End != clock.Forever:
		err := fmt.Errorf("virtual time stands still at %s: samples keep going round the loop through %s, and no leaf in it waits for a tick", v.clock.Now(), busiest)
		if attended-v.attended >= goalLivelockLimit {
			err = fmt.Errorf("virtual time stands still at %s: each goal at %s ends at once, and another follows; send it from a tick or a timer", v.clock.Now(), leaf.Spec().Name())
		}
		p.Abort(err)
	}
}

// countLooped returns how many samples have been taken from some links, and the link with the most.
func countLooped(loops []*ports.Link) (total uint64, busiest *spec.Route) {
	var most uint64
	for _, k := range loops {
		k.Queue().Publish()
		taken := k.Queue().Counts().Taken
		total += taken
		if taken > most {
			most = taken
			busiest = k.Route()
		}
	}
	return total, busiest
}

func (v *virtualTime) close() {
	if v.pacer != nil {
		v.pacer.Stop()
	}
}

// Do runs work on the thread of a program in virtual time, and waits for all that it causes.
func (p *Program) Do(work func()) {
	p.threads[0].Call(work)
	p.settle()
}

// AdvanceTo moves the clock of a stepped program, running every tick on the way.
func (p *Program) AdvanceTo(t clock.Time) {
	v := p.virtual
	p.Do(func() { v.horizon = t })
	p.Do(func() { v.clock.Set(max(t, v.clock.Now())) })
}

package engine

import "github.com/robogen/robogen/runtime/rules/spec"

// ticker is a leaf's place in the sequence of its ticks.
type ticker struct {
	period  spec.Period
	done    uint64 // the last tick that was run or skipped
	due     bool
	awaited Time // the appointment that stands, if any
	missed  gauge
}

type tickErrand struct{ *Leaf }

func (e tickErrand) run() {
	e.ticks.due, e.ticks.awaited = true, 0
	e.markReady()
}

func (e tickErrand) wanted() bool {
	return (e.alive() || e.is(leafIdle)) && e.program.currentPhase() == phaseRunning
}

func (l *Leaf) dueTime(tick uint64) Time { return l.program.origin.Add(l.ticks.period.Due(tick)) }

// latestTick returns the last tick that is due by now and within the run.
func (l *Leaf) latestTick(now Time) uint64 {
	return l.ticks.period.Latest(min(now, l.program.end).Sub(l.program.origin))
}

func (l *Leaf) latestTickIfAny(now Time) uint64 {
	if l.ticks.period.IsZero() {
		return 0
	}
	return l.latestTick(now)
}

// awaitTick arranges for the next tick.
func (l *Leaf) awaitTick() {
	if due := l.dueTime(l.ticks.done + 1); l.alive() && !l.ticks.period.IsZero() && due <= l.program.end && due != l.ticks.awaited {
		l.ticks.awaited = due
		l.program.clock.schedule(due, l, tickErrand{l})
	}
}

// skipTicks counts the ticks up to the given one as missed.
func (l *Leaf) skipTicks(last uint64) {
	if last > l.ticks.done {
		l.ticks.missed.add(last - l.ticks.done)
		l.ticks.done = last
	}
}

// tick runs the latest tick that is due.
func (l *Leaf) tick() {
	l.ticks.due = false
	l.begin()
	phase, tick := l.program.currentPhase(), l.latestTick(l.Now())
	if phase != phaseRunning && phase != phaseDraining {
		return
	}
	if tick <= l.ticks.done { // it was skipped after it was announced
		l.awaitTick()
		return
	}
	l.skipTicks(tick - 1)
	l.ticks.done, l.tickTurn, l.stamp = tick, l.turn, l.dueTime(tick)
	l.activations.add(1)
	defer l.afterTick(l.Now())
	if l.spec.Policy() != spec.Periodic || l.gather(l.stamp) {
		l.step()
	}
}

// afterTick skips the ticks that an overrun has passed, and one that would follow at once, so that the
// leaf's inputs and its thread's other leaves get time.
func (l *Leaf) afterTick(began Time) {
	if l.abandoned.Load() {
		return
	}
	if now, period := l.Clock(), l.ticks.period.Due(1); now.Sub(began) >= period {
		l.skipTicks(l.latestTick(now.Add(period / 8)))
	}
	l.awaitTick()
}

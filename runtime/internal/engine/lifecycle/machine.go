package lifecycle

import (
	"fmt"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
)

// Machine is a leaf's state machine, as its life cycle sees it.
type Machine interface {
	// Elapse is the leaf's code for the timer that SetTimer has named.
	Elapse() error
	// Halt is the leaf's code for a Halt, after which the machine answers no event. Running is true from Start to there.
	Halt() error
	Running() bool
	// MarkRaised comes before a callback that may reject something. DropRaised discards the events that have been raised
	// since, and HoldRaised puts them off until ReleaseRaised.
	MarkRaised() (mark int)
	DropRaised(mark int)
	HoldRaised(mark int)
	ReleaseRaised()
	// Publish copies what Stats returns, which any goroutine may call.
	Publish()
	Stats() *observe.MachineStats
	// Taken counts how often each transition was taken.
	Taken() []uint64
}

// machine is a leaf's Machine, with the timer that stands for all of its own.
type machine struct {
	Machine
	callback invoke.Callback
	falls    clock.Time // Forever while no timer runs

	alarm *clock.Alarm
	// rings are the times for which the alarm is set, the earliest last. It is set anew only for an earlier one, so
	// that leaving a state costs nothing here.
	rings []clock.Time
	// backlog is the count of activations at which the samples from before the last ring have been handled.
	backlog uint64
	// due means that the next turn must look at the timer.
	due bool
	// failedLater is what FailLater was given in a reenactment.
	failedLater error
}

// SetMachine gives the leaf a state machine, whose timers answer to a callback's name. It comes after SetAttendant,
// and before Place.
func (l *Leaf) SetMachine(m Machine, callback invoke.Callback) {
	l.machine = &machine{Machine: m, callback: callback, falls: clock.Forever}
	var inner sched.Worker = (*worker)(l)
	if l.Attendant() != nil {
		inner = attendedWorker{(*worker)(l)}
	}
	l.seat.Init(machineWorker{(*worker)(l), inner})
}

// machineWorker stands in for the worker of a leaf with a machine, so that no other leaf's turn costs more.
type machineWorker struct {
	*worker
	inner sched.Worker
}

func (w machineWorker) Publish() {
	w.worker.Publish()
	w.machine.Publish()
}

func (w machineWorker) TakeTurn() {
	if w.machine.due && !w.ports.Held() {
		w.leaf().checkTimer()
	}
	w.inner.TakeTurn()
	if w.machine.due && w.leaf().State() == Running && !w.ports.Held() {
		w.seat.MarkReady()
	}
}

// Machine returns what SetMachine was given, or nil.
func (l *Leaf) Machine() Machine {
	if l.machine == nil {
		return nil
	}
	return l.machine.Machine
}

// SetTimer says when the machine's next timer falls, or Forever. It is for the leaf's code.
func (l *Leaf) SetTimer(falls clock.Time) {
	ran := l.timerRuns()
	l.machine.falls = falls
	drives := l.driver.counts && l.timerRuns() != ran
	if l.Absent() || !drives && !l.machine.needsRing() {
		return
	}
	l.seat.StepOut(func() { // the clock and the course are not the leaf's alone
		l.setTimerAlarm()
		l.updateDriving()
	})
}

// runsByTimers reports whether nothing but timers moves its machine. The run then waits for those, as for a source.
func (l *Leaf) runsByTimers() bool {
	return l.machine != nil && !l.fed() && len(l.instance.Provides) == 0 && l.Attendant() == nil
}

func (l *Leaf) timerRuns() bool { return l.machine != nil && l.machine.falls != clock.Forever }

func (m *machine) needsRing() bool {
	return m.falls != clock.Forever && (len(m.rings) == 0 || m.falls < m.rings[len(m.rings)-1])
}

func (l *Leaf) setTimerAlarm() {
	m := l.machine
	if !m.needsRing() {
		return
	}
	if m.alarm == nil {
		m.alarm = l.newAlarm(l.wantsTimer, l.announceTimer)
	}
	m.rings = append(m.rings, m.falls)
	l.world.Clock.Schedule(m.falls, m.alarm)
}

// wantsTimer keeps virtual time from moving on for a state that has been left. A live clock asks on its own
// goroutine, and rings in vain instead.
func (l *Leaf) wantsTimer() bool {
	if l.world.Course.Ending() {
		return false
	}
	if _, live := l.world.Clock.(*clock.Live); live || l.State() == Running && l.timerRuns() {
		return true
	}
	l.machine.dropRing()
	return false
}

func (m *machine) dropRing() { m.rings = m.rings[:len(m.rings)-1] }

func (l *Leaf) announceTimer() {
	m := l.machine
	m.dropRing()
	if m.due {
		return
	}
	m.backlog = l.activator.Activations().Count()
	for _, k := range l.ports.Incoming() {
		if k.Route().To.Activates() {
			m.backlog += k.Queue().Len()
		}
	}
	m.due = true
	l.seat.MarkReady()
}

// checkTimer runs the timer if it has fallen. As with a deadline, the samples that came before it go first.
func (l *Leaf) checkTimer() {
	m := l.machine
	switch {
	case l.State() != Running || l.world.Course.Ending():
		m.due = false
	case m.falls > l.runner.Clock():
		m.due = false
		l.setTimerAlarm()
	case l.activator.Activations().Count() < m.backlog && l.activator.Waiting():
	default:
		l.check(l.elapse())
		m.due = l.State() == Running // the next may have fallen too
	}
}

func (l *Leaf) elapse() error {
	occasion := l.runner.Occasion(journal.Timer, l.machine.callback)
	occasion.Stamp = l.machine.falls
	return l.runner.Run(occasion, l.machine.Elapse)
}

// ReenactTimer runs the timer that falls next. If that is not the recorded one, the transitions differ.
func (l *Leaf) ReenactTimer() error {
	if !l.timerRuns() {
		return nil
	}
	return l.elapse()
}

// haltMachine comes before the leaf's goals are ended, whose callbacks must not move the machine.
func (l *Leaf) haltMachine() {
	if l.machine != nil && l.machine.Running() {
		l.check(l.halt())
	}
}

func (l *Leaf) halt() error {
	return l.runner.Run(l.runner.Occasion(journal.Halt, invoke.Stop), l.machine.Halt)
}

// ReenactHalt halts the machine, if the leaf still has one.
func (l *Leaf) ReenactHalt() error {
	if l.machine == nil {
		return nil
	}
	return l.halt()
}

// FailLater is Fail for the leaf's code. It takes effect once that has returned.
func (l *Leaf) FailLater(callback invoke.Callback, err error) {
	if l.Absent() {
		l.machine.failedLater = fmt.Errorf("%s: %w", l.runner.Name(callback), err)
		return
	}
	l.runner.Remark(journal.Entry{Kind: journal.EffectFailed, Error: err.Error()})
	l.seat.Send(func() { l.Fail(callback, err) })
}

// TakeLateFailure returns what FailLater was given in the entry that has just been reenacted, or nil.
func (l *Leaf) TakeLateFailure() error {
	if l.machine == nil {
		return nil
	}
	err := l.machine.failedLater
	l.machine.failedLater = nil
	return err
}

// NextTimer returns when the machine's next timer falls, or Forever.
func (l *Leaf) NextTimer() clock.Time {
	if l.machine == nil {
		return clock.Forever
	}
	return l.machine.falls
}

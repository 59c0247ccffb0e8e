// Package fsm is what generated state machines call. Hand-written code has no need of it.
//
// Generated code chooses each transition, and spells out its exits, effects and entries. This package keeps what
// lasts in between: the active states, the raised events, the timers and the goals that states own. Only a program
// with a machine links it. Everything is for the leaf's own code.
//
// What a release has generated keeps working with it. Nothing is promised to other callers.
package fsm

import (
	"errors"
	"fmt"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// none is no state, transition or member.
const none = -1

// Machine is a machine whose states are the enum S. It only converts, since Go compiles it again for each S.
type Machine[S ~int32] struct{ Core }

// State returns the innermost active state. While there is none, it is the last, or else the first to come.
func (m *Machine[S]) State() S { return S(m.innermost()) }

// In reports whether a state is active.
func (m *Machine[S]) In(s S) bool { return uint(s) < uint(len(m.states)) && m.states[s].active }

// Enter makes a state active. Its parent is already.
func (m *Machine[S]) Enter(s S) { m.enter(int32(s)) }

// Leave ends the innermost active state, with its timers and its goals.
func (m *Machine[S]) Leave(s S) { m.leave(int32(s)) }

// Last returns the innermost state that s was last in, or at first the one that it starts in.
func (m *Machine[S]) Last(s S) S { return S(m.states[s].last) }

// Code is a leaf's code, and the generated code of its machine.
type Code struct {
	Leaf interface {
		Start() error
		Step() error
		Stop() error
	}
	// Enter enters the initial states, and Exit leaves the active ones.
	Enter, Exit func()
	// Raised answers a raised event, and Elapsed a timer. Each is nil where there are none.
	Raised, Elapsed func(int)
	// Events names the raised events.
	Events []string
	// Methods names the guards and effects.
	Methods []string
	// Publish, if set, shows the state.
	Publish func()
}

// host is the engine. An interface keeps its types out of a component's package.
type host interface {
	now() clock.Time
	// setTimer says when the next timer falls.
	setTimer(clock.Time)
	// noteTimer tells a recording when the next timer falls, where no transition does.
	noteTimer(clock.Time)
	// note tells of a transition between two innermost states, and the member of a bank that caused it.
	note(transition, member, from, to int32)
	// blame makes an error that of a method, and failLater makes it the leaf's once the present callback is over.
	blame(method string)
	failLater(error)
	panicked(value any) error
}

// state is what a machine knows of one state.
type state struct {
	parent int32
	// first is the innermost state that it starts in, and last the one that it was last in.
	first, last int32
	active      bool
}

// Core is a Machine without its type parameter.
type Core struct {
	code   Code
	host   host
	states []state
	// current is the innermost active state, and settled the one that the last transition ended in.
	current, settled int32
	phase            phase
	// taking is the transition that has begun, and member the one of a bank whose event is being answered.
	taking, member int32
	// unsettled means that there are raised events, or errors of effects.
	unsettled bool

	failure failure
	events  events
	timers  timers
	goals   goals
	chart   *spec.Machine
}

// failure is the errors of effects, which wait until the machine has settled.
type failure struct {
	err    error
	method string // of the first
}

func statesOf(chart *spec.Machine) []state {
	states := make([]state, len(chart.States))
	for i := len(states) - 1; i >= 0; i-- {
		states[i] = state{parent: int32(chart.Index(chart.States[i].Parent)), first: int32(i)}
		if next := i + 1; next < len(states) && states[next].parent == int32(i) {
			states[i].first = states[next].first
		}
	}
	return states
}

// reset readies the machine for a fresh struct.
func (m *Core) reset() {
	for i := range m.states {
		m.states[i].active = false
		m.states[i].last = m.states[i].first
	}
	m.current = none
	m.settled = m.states[0].first
	m.phase = starting
	m.taking = none
	m.failure = failure{}
	m.events.clear()
	m.timers.clear()
	m.goals.clear()
}

func (m *Core) innermost() int32 {
	if m.current == none {
		return m.settled
	}
	return m.current
}

func (m *Core) enter(s int32) {
	m.states[s].active = true
	m.current = s
}

func (m *Core) leave(s int32) {
	left := &m.states[s]
	left.active = false
	left.last = m.settled
	m.current = left.parent
	m.timers.stop(s)
	if m.goals.watched {
		m.goals.cancel(s)
	}
}

// Take begins a transition, by its place in the chart.
func (m *Core) Take(transition int) { m.taking = int32(transition) }

// finish ends the transition that has begun, if any.
func (m *Core) finish() {
	if m.taking == none {
		return
	}
	m.host.note(m.taking, m.member, m.settled, m.current)
	m.taking = none
	if m.current != m.settled {
		m.settled = m.current
		m.publish()
	}
	m.reviewTimers()
}

func (m *Core) publish() {
	if m.code.Publish != nil {
		m.code.Publish()
	}
}

// Do runs an effect. As in SCXML, an error does not stop the transition, and nor does a panic: the machine would
// otherwise be in no state.
func (m *Core) Do(method string, effect func() error) {
	defer func() {
		if value := recover(); value != nil {
			m.fail(method, m.host.panicked(value))
		}
	}()
	if err := effect(); err != nil {
		m.fail(method, err)
	}
}

// If asks a guard. One that panics says no, and its error waits as an effect's does.
func (m *Core) If(method string, guard func() bool) bool {
	defer func() {
		if value := recover(); value != nil {
			m.fail(method, m.host.panicked(value))
		}
	}()
	return guard()
}

func (m *Core) fail(method string, err error) {
	m.unsettled = true
	if m.failure.err == nil {
		m.failure = failure{err, method}
	} else if method != m.failure.method {
		m.failure.err = errors.Join(m.failure.err, fmt.Errorf("%s: %w", method, err))
	}
}

// takeFailure returns a callback's error, with those of the effects that have followed it.
func (m *Core) takeFailure(err error) error {
	failed := m.failure
	m.failure = failure{}
	switch {
	case failed.err == nil:
		return err
	case err != nil:
		return errors.Join(err, fmt.Errorf("%s: %w", failed.method, failed.err))
	}
	m.host.blame(failed.method)
	return failed.err
}

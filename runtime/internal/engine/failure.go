package engine

import (
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// A leaf or a process restarts after FirstBackoff, then after twice as long each time, and gives up at MaxRestarts.
// Running for HealthyAfter wipes the slate.
const (
	FirstBackoff = 100 * time.Millisecond
	MaxRestarts  = 5
	HealthyAfter = 10 * time.Second
)

type restarts struct {
	inARow int
	last   Time
	total  gauge
}

type panicError struct {
	message string
	stack   []byte
}

func newPanicError(value any) error {
	return &panicError{message: fmt.Sprint("panic: ", value), stack: debug.Stack()}
}

func (e *panicError) Error() string { return e.message }

// fail reports an error of user code and follows on_error.
func (l *Leaf) fail(id callbackID, err error) {
	onError, ending := l.spec.Run.OnError, l.program.currentPhase() >= phaseDraining
	switch {
	case l.absent: // in a reenactment, only outputs count
	case onError == spec.Restart && l.is(leafRunning) && !ending && !l.final:
		l.backOff(id, err)
	case onError == spec.Continue || onError == spec.Restart:
		l.errors.add(1)
		if errors := l.errors.get(); l.errorLog.allow(l.Clock()) || errors <= loggedErrors {
			l.logFailure(id, err, "errors", errors)
		}
	default:
		l.failProgram(id, err)
	}
}

// loggedErrors is how many errors of a leaf that carries on are logged before they are rate-limited.
const loggedErrors = 10

func (l *Leaf) failProgram(id callbackID, err error) {
	l.errors.add(1)
	l.logFailure(id, err)
	l.program.fail(fmt.Errorf("%s: %s: %w", l.spec.Name(), l.callbackName(id), err))
	l.retire(leafFailed)
}

func (l *Leaf) logFailure(id callbackID, err error, attrs ...any) {
	l.lastError.Store(new(l.callbackName(id) + ": " + err.Error()))
	l.Log().Error(l.callbackName(id)+" failed", append([]any{"error", err.Error()}, attrs...)...)
	if panicked, ok := errors.AsType[*panicError](err); ok {
		l.program.logText(panicked.stack)
	}
}

// backOff stops a leaf that failed, and arranges its next Start.
func (l *Leaf) backOff(id callbackID, err error) {
	r, now := &l.restarts, l.Clock()
	if now.Sub(r.last) >= HealthyAfter {
		r.inARow = 0
	}
	if r.inARow == MaxRestarts {
		l.failProgram(id, fmt.Errorf("giving up after %d restarts: %w", MaxRestarts, err))
		return
	}
	delay := FirstBackoff << r.inARow
	r.inARow++
	l.errors.add(1)
	l.logFailure(id, err, "restart_in", delay)
	l.become(leafRestarting)
	l.final = true
	l.stop()
	l.final = false
	l.program.restarting.Add(1)
	l.program.clock.schedule(l.Clock().Add(delay), l, restartErrand{l})
}

type restartErrand struct{ *Leaf }

func (e restartErrand) wanted() bool { return e.program.currentPhase() < phaseDraining }

func (e restartErrand) run() {
	l := e.Leaf
	if l.program.restarting.Add(-1); !l.is(leafRestarting) || !e.wanted() {
		return
	}
	l.restarts.total.add(1)
	l.restarts.last = l.Clock()
	if err := l.startAfresh(); err != nil {
		l.backOff(callbackStart, err)
		return
	}
	l.skipTicks(l.latestTickIfAny(l.Clock() - 1)) // those that fell due while it was down
}

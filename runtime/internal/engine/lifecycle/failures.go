package lifecycle

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// A leaf or a process restarts after FirstBackoff, then after twice as long each time, and gives up at MaxRestarts.
// Running for HealthyAfter wipes the slate.
const (
	FirstBackoff = 100 * time.Millisecond
	MaxRestarts  = 5
	HealthyAfter = 10 * time.Second
)

// loggedErrors is how many errors of a leaf that carries on are logged before they are rate-limited.
const loggedErrors = 10

// failures is a leaf's errors so far, and the restarts that they have caused.
type failures struct {
	count    atomic.Uint64
	last     atomic.Pointer[string]
	warnings clock.Limiter

	restarts    atomic.Uint64
	inARow      int
	restartedAt clock.Time
}

// check follows code that may have failed, in the callback that it entered last.
func (l *Leaf) check(err error) {
	if err != nil {
		l.Fail(l.runner.Current(), err)
	}
}

// Fail reports an error of user code and follows on_error.
func (l *Leaf) Fail(callback invoke.Callback, err error) {
	switch onError := l.instance.Run.OnError; {
	case l.Absent(): // in a reenactment, only outputs count
	case onError == spec.Restart && l.mayRestart():
		l.backOff(callback, err)
	case onError == spec.Continue || onError == spec.Restart:
		l.carryOn(callback, err)
	default:
		l.failProgram(callback, err)
	}
}

func (l *Leaf) mayRestart() bool {
	return l.State() == Running && l.world.Course.Phase() < course.Draining && l.ports.Mode() != ports.Final
}

func (l *Leaf) carryOn(callback invoke.Callback, err error) {
	count := l.failures.count.Add(1)
	if l.failures.warnings.Allow(l.runner.Clock()) || count <= loggedErrors {
		l.logFailure(callback, err, "errors", count)
	}
}

func (l *Leaf) failProgram(callback invoke.Callback, err error) {
	l.failures.count.Add(1)
	first, rest, _ := strings.Cut(strings.Trim(err.Error(), "\n"), "\n")
	l.logSummary(callback, err, first)
	l.logLines(rest)
	l.logPanic(err)
	l.world.Course.Fail(fmt.Errorf("%s: %s: %w", l.instance.Name(), l.runner.Name(callback), err))
	l.retire(Failed)
}

func (l *Leaf) logFailure(callback invoke.Callback, err error, attrs ...any) {
	l.logSummary(callback, err, err.Error(), attrs...)
	l.logPanic(err)
}

func (l *Leaf) logSummary(callback invoke.Callback, err error, summary string, attrs ...any) {
	name := l.runner.Name(callback)
	l.failures.last.Store(new(name + ": " + err.Error()))
	l.Log().Error(name+" failed", append([]any{"error", summary}, attrs...)...)
}

// logLines indents its lines and makes them printable, so that none passes for an entry of the log or steers a terminal.
func (l *Leaf) logLines(text string) {
	var lines strings.Builder
	for line := range strings.Lines(text) {
		lines.WriteString("    " + diag.Printable(strings.TrimRight(line, "\r\n")) + "\n")
	}
	if lines.Len() > 0 {
		_, _ = io.WriteString(l.world.Stacks, lines.String())
	}
}

func (l *Leaf) logPanic(err error) {
	if panicked, ok := errors.AsType[*invoke.PanicError](err); ok {
		l.logStack(panicked.Stack)
	}
}

func (l *Leaf) logStack(stack string) { _, _ = io.WriteString(l.world.Stacks, stack) }

// backOff stops a leaf that failed, and arranges its next Start.
func (l *Leaf) backOff(callback invoke.Callback, err error) {
	f := &l.failures
	if l.runner.Clock().Sub(f.restartedAt) >= HealthyAfter {
		f.inARow = 0
	}
	if f.inARow == MaxRestarts {
		l.failProgram(callback, fmt.Errorf("giving up after %d restarts: %w", MaxRestarts, err))
		return
	}
	delay := FirstBackoff << f.inARow
	f.inARow++
	f.count.Add(1)
	l.logFailure(callback, err, "restart_in", delay)
	l.become(Restarting)
	l.stop(ports.Final)
	l.world.Course.CountRestarting(1)
	l.world.Clock.Schedule(l.runner.Clock().Add(delay), l.newAlarm(l.wantsRestart, l.restart))
}

func (l *Leaf) wantsRestart() bool { return l.world.Course.Phase() < course.Draining }

func (l *Leaf) restart() {
	l.world.Course.CountRestarting(-1)
	if l.State() != Restarting || !l.wantsRestart() {
		return
	}
	l.failures.restarts.Add(1)
	l.failures.restartedAt = l.runner.Clock()
	if err := l.startLate(); err != nil {
		l.backOff(invoke.Start, err)
		return
	}
	l.ticker.Skip(l.runner.Clock() - 1) // those that fell due while it was down
}

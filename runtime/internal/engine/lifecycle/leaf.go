// Package lifecycle sees a leaf from its Start to its Stop: through its turns, its errors and restarts, and the
// coming and going of its readers.
//
// Unless a comment says otherwise, a leaf's methods are for its thread, and not for use within its code.
package lifecycle

import (
	"context"
	"io"
	"log/slog"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/engine/activation"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
	"github.com/robogen/robogen/runtime/internal/engine/tasks"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Code is the part of a leaf's user code that does not depend on its ports.
type Code interface {
	Start() error
	Step() error
	Stop() error
}

// Surroundings are what all leaves of a program share.
type Surroundings struct {
	Course *course.Course
	Clock  clock.Clock
	Span   *clock.Span
	Log    *slog.Logger
	// Stacks gets lines that would be unreadable as the value of an attribute.
	Stacks io.Writer
	// Open means that readers may come from outside, so that an idle source has not finished.
	Open bool
	// Replaying means that a recording stands in for the sources, and the run ends with it.
	Replaying bool
	// AbsentReadersChanged says that a leaf that does not run here has gained or lost a reader that does.
	AbsentReadersChanged func()
}

// Place is where a leaf stands in its program.
type Place struct {
	Thread *sched.Thread
	// Rank orders all leaves, upstream first.
	Rank int
	// Absent means that it runs in another process, or that a recording stands in for it.
	Absent bool
}

// Leaf is a running instance of a leaf component. It holds the parts that each do one job for it.
type Leaf struct {
	instance *spec.Instance
	world    *Surroundings
	place    Place

	seat      *sched.Seat
	runner    *invoke.Runner
	ports     *ports.Set
	activator *activation.Activator
	ticker    *clock.Ticker
	tasks     *tasks.Group

	life       life
	turns      turns
	deadlines  deadlines
	driver     driver
	demand     demand
	failures   failures
	attendance attendance
	machine    *machine                    // nil without one
	log        atomic.Pointer[slog.Logger] // nil until it is needed
}

// New returns a leaf to add ports to. reset gives its code a fresh struct. Place and Prepare must follow.
func New(instance *spec.Instance, code Code, reset func()) *Leaf {
	l := &Leaf{instance: instance}
	l.life.code = code
	l.life.reset = reset
	l.runner = invoke.NewRunner((*worker)(l))
	l.seat = l.runner.Seat()
	l.tasks = tasks.NewGroup((*taskOwner)(l))
	l.ports = ports.NewSet(l, l.runner, l.tasks)
	return l
}

// Place seats the leaf. It comes before its links are made.
func (l *Leaf) Place(world *Surroundings, place Place) {
	l.world = world
	l.place = place
	l.runner.SetClock(world.Clock)
	place.Thread.Add(l.seat)
}

// Prepare comes after the links of all leaves have been made.
func (l *Leaf) Prepare() {
	l.activator = activation.New(l.instance, l, l.life.code, l.runner, l.ports)
	l.ticker = clock.NewTicker(l.instance.Run.Period, l.world.Clock, l.world.Span, l.newAlarm(l.wantsTick, l.announceTick))
	l.turns.length = l.turnLength()
	l.turns.hearTasks = l.hearTasks
	l.prepareDeadlines()
}

// newAlarm returns an alarm that has the leaf's thread do some work.
func (l *Leaf) newAlarm(wanted func() bool, work func()) *clock.Alarm {
	alarm := &clock.Alarm{Rank: l.place.Rank, Wanted: wanted, Ring: work}
	if _, live := l.world.Clock.(*clock.Live); live {
		alarm.Ring = func() { l.seat.Send(work) }
	}
	return alarm
}

// SetJournal has record called with each of the leaf's entries, on its thread. It comes before Start.
func (l *Leaf) SetJournal(record func(*journal.Entry)) {
	l.runner.SetJournal(journal.New(l.ports.Journalled(), record))
}

// Any goroutine may call the methods from here on, also within the leaf's code.

// Spec describes the leaf.
func (l *Leaf) Spec() *spec.Instance { return l.instance }

// Absent reports whether its code does not run by itself here.
func (l *Leaf) Absent() bool { return l.place.Absent }

// RunsHere reports whether it has been placed, which a disabled leaf is not, and is not absent.
func (l *Leaf) RunsHere() bool { return l.world != nil && !l.Absent() }

// Seat returns its place in its thread.
func (l *Leaf) Seat() *sched.Seat { return l.seat }

// Runner returns what runs its code.
func (l *Leaf) Runner() *invoke.Runner { return l.runner }

// Ports returns its ports.
func (l *Leaf) Ports() *ports.Set { return l.ports }

// Log returns a logger that names the instance.
func (l *Leaf) Log() *slog.Logger {
	if l.log.Load() == nil {
		l.log.CompareAndSwap(nil, l.world.Log.With("instance", l.instance.Name()))
	}
	return l.log.Load()
}

// Now reads the run's clock once in an invocation. It and Ticked are for the leaf's code alone.
func (l *Leaf) Now() clock.Time { return l.runner.Now() }

// Ticked reports whether a tick caused the invocation.
func (l *Leaf) Ticked() bool { return l.runner.Ticked() }

// Clock reads the run's clock.
func (l *Leaf) Clock() clock.Time { return l.runner.Clock() }

// Halted implements activation.Leaf.
func (l *Leaf) Halted() bool { return l.world.Course.Halted() }

// Go runs work in a supervised goroutine.
func (l *Leaf) Go(work func(ctx context.Context) error) { l.tasks.Go(work) }

// Finish ends the leaf's activations after the current one.
func (l *Leaf) Finish() { l.tasks.Finish() }

// Shutdown stops the program.
func (l *Leaf) Shutdown() {
	if !l.Absent() {
		l.world.Course.HaltAll()
	}
}

// Stats returns its counters.
func (l *Leaf) Stats() observe.InstanceStats {
	stats := observe.InstanceStats{
		Path:            l.instance.Name(),
		State:           l.State().String(),
		Activations:     l.activator.Activations().Published(),
		MissedTicks:     l.ticker.Missed(),
		MissedDeadlines: l.deadlines.missed.Load(),
		Overdue:         l.overdue(),
		Errors:          l.failures.count.Load(),
		Restarts:        l.failures.restarts.Load(),
		LatePosts:       l.tasks.LatePosts(),
		Callbacks:       l.runner.CallbackStats(),
	}
	if a := l.Attendant(); a != nil {
		stats.Goals = a.Stats()
	}
	if l.machine != nil {
		stats.Machine = l.machine.Stats()
	}
	if frames := l.ports.Frames(); frames != nil {
		stats.RefusedTransforms = frames.Refusals()
	}
	if last := l.failures.last.Load(); last != nil {
		stats.LastError = *last
	}
	return stats
}

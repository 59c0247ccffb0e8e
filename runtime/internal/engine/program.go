// Package engine joins a system's leaves and runs them, from the first Start to the last Stop. The packages beneath
// it each do one job, and depend on one another in the order that docs/architecture.md gives. Packages rt and wire
// are its typed faces to user code and to generated code.
package engine

import (
	"io"
	"log/slog"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// DefaultStopTimeout is how long a callback may take once the program is ending.
const DefaultStopTimeout = 5 * time.Second

// Options say how a program runs.
type Options struct {
	Virtual bool
	// Stepped is virtual time that moves only by AdvanceTo, in a program that does not end by itself.
	Stepped bool
	// For ends the run after this long, unless it is nil.
	For         *time.Duration
	StopTimeout time.Duration
	Log         io.Writer
	// Epoch is where virtual time starts.
	Epoch clock.Time
	// Speed paces virtual time at this many seconds for each real one, unless it is 0.
	Speed float64
	// Feed stands in for the absent leaves in virtual time, unless it is nil. The run ends with it.
	Feed Feed
	// Absent reports whether a leaf is not to run here. Its readers get their samples through inlets.
	Absent func(*spec.Instance) bool
	// Peers run the absent leaves, unless it is nil.
	Peers Peers
	// Bridge stands in for the ROS names, unless it is nil.
	Bridge Bridge
	// Open means that readers may come from outside, so that an idle source has not finished.
	Open bool
	// PortableTimer is for tests under testing/synctest, whose clock only Go's timers follow.
	PortableTimer bool
}

// Program is a system's leaves, joined and run.
type Program struct {
	registry
	options Options
	world   lifecycle.Surroundings
	course  *course.Course
	crew    *sched.Crew

	order   order
	threads []*thread
	links   []*ports.Link
	loops   []*ports.Link // the links that lead back upstream
	inlets  []*ports.Inlet
	// mirrors are the inlets that only taps see.
	mirrors []*ports.Inlet
	// attended are the leaves with action ports that run here.
	attended []*lifecycle.Leaf

	// One of these is the clock.
	live    *clock.Live
	virtual *virtualTime

	beginning  beginning
	supervisor *supervisor
	// changed tells the goroutine in Wait to look again.
	changed chan struct{}
}

// NewProgram returns a program to add leaves to.
func NewProgram() *Program {
	p := &Program{registry: newRegistry(), changed: make(chan struct{}, 1)}
	p.course = course.New((*courseListener)(p))
	p.crew = sched.NewCrew(func() { nudge(p.changed) })
	p.supervisor = newSupervisor(p)
	return p
}

func nudge(listener chan<- struct{}) {
	select {
	case listener <- struct{}{}:
	default:
	}
}

// Any goroutine may call these, once the program has been assembled.

// Now reads its clock.
func (p *Program) Now() clock.Time { return p.world.Clock.Now() }

// CatchUp moves its live clock past a time for which the machine slept.
func (p *Program) CatchUp(slept time.Duration) {
	if p.live != nil {
		p.live.CatchUp(slept)
	}
}

// Log returns its logger.
func (p *Program) Log() *slog.Logger { return p.world.Log }

// Shutdown stops it without working through its backlogs.
func (p *Program) Shutdown() { p.course.Halt() }

// Ending reports whether the run is over, or about to be.
func (p *Program) Ending() bool { return p.course.Ending() }

// Err returns what has made the run fail so far. Each of these errors has been logged.
func (p *Program) Err() error { return p.course.Err() }

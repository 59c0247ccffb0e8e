package engine

import (
	"io"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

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
	Epoch Time
	// Speed paces virtual time at this many seconds for each real one, unless it is 0.
	Speed float64
	// Feed stands in for the absent leaves in virtual time, unless it is nil. The run ends with it.
	Feed Feed
	// Absent reports whether a leaf is not to run here. Its readers get their samples through inlets.
	Absent func(*spec.Instance) bool
	// Peers run the absent leaves, unless it is nil.
	Peers Peers
	// Open means that readers may come from outside, so that an idle source has not finished.
	Open bool
	// PortableTimer is for tests under testing/synctest, whose clock only Go's timers follow.
	PortableTimer bool
}

// Program is a system's leaves, joined and run.
type Program struct {
	leafOf    map[*spec.Instance]*Leaf
	inputs    map[*spec.Port]inputPort
	outputs   map[*spec.Port]outputPort
	providers map[*spec.Port]Provider
	callers   map[*spec.Port]caller
	inletOf   map[inletKey]inletPort
	inlets    []Inlet
	peers     Peers

	options    Options
	leaves     []*Leaf // in model order
	byRank     []*Leaf
	startOrder []*Leaf
	stopOrder  []*Leaf
	links      []*link
	feedback   []*link // those that close a loop
	threads    []*thread
	clock      clock
	virtual    *virtualClock // the clock, unless it is live
	log        *slog.Logger
	logOutput  *lockedWriter

	// Set once, between the last Start and the first activation.
	began       bool
	originKnown atomic.Bool
	hasSources  atomic.Bool
	origin, end Time

	phase   atomic.Int32
	halted  atomic.Bool
	stopAll atomic.Bool
	drivers atomic.Int64
	// awake counts the threads that are not asleep, and restarting the leaves that wait for their next Start.
	awake, restarting atomic.Int64
	settling          atomic.Bool // someone waits for awake to reach zero
	// The goroutine in Wait listens to changed, and the supervisor to phaseChanged.
	changed, phaseChanged chan struct{}
	stopSupervisor        func()
	threadsDone           sync.WaitGroup

	mu       sync.Mutex
	failures []error
}

// NewProgram returns a program to add leaves to.
func NewProgram() *Program {
	return &Program{
		leafOf:       map[*spec.Instance]*Leaf{},
		inputs:       map[*spec.Port]inputPort{},
		outputs:      map[*spec.Port]outputPort{},
		providers:    map[*spec.Port]Provider{},
		callers:      map[*spec.Port]caller{},
		inletOf:      map[inletKey]inletPort{},
		end:          forever,
		changed:      make(chan struct{}, 1),
		phaseChanged: make(chan struct{}, 1),
	}
}

func (p *Program) openClock() {
	switch {
	case p.options.Virtual:
		p.virtual = &virtualClock{program: p, agenda: newAgenda(), horizon: forever}
		p.virtual.time.set(uint64(p.options.Epoch))
		if p.clock = p.virtual; p.options.Stepped {
			p.virtual.horizon = p.options.Epoch
		}
	default:
		p.clock = newLiveClock(p)
	}
}

// Now reads the clock of a program that has been assembled.
func (p *Program) Now() Time { return p.clock.now() }

// Origin returns when tick 0 was due, once that is known. Any goroutine may call it.
func (p *Program) Origin() (Time, bool) {
	if !p.originKnown.Load() {
		return 0, false
	}
	return p.origin, true
}

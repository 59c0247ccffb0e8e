package engine

import (
	"log/slog"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Code is the part of a leaf's user code that does not depend on its ports.
type Code interface {
	Start() error
	Step() error
	Stop() error
}

type leafState uint64

const (
	leafNew leafState = iota
	leafRunning
	leafRestarting
	leafFinished
	leafFailed
	leafStopped
	leafIdle // it runs on demand, and there is none
)

var stateNames = [...]string{"new", "running", "restarting", "finished", "failed", "stopped", "idle"}

// callbackID numbers a leaf's callbacks. Those of its inputs follow these.
type callbackID uint32

const (
	callbackStart callbackID = iota
	callbackStep
	callbackStop
	callbackGo
	callbackPost
	callbackTune
	firstInputCallback
)

var callbackNames = [...]string{"Start", "Step", "Stop", "Go", "Post", "ParamsChanged"}

// Leaf is a running instance of a leaf component.
type Leaf struct {
	program   *Program
	spec      *spec.Instance
	code      Code
	reset     func()
	thread    *thread
	rank      int     // among all leaves, upstream first
	seat      int     // among those of its thread
	tag       uint64  // its half of what a thread is doing
	readyWord *uint64 // with readyBit, its place in the thread's set of ready leaves
	readyBit  uint64
	inputs    []inputPort
	outputs   []outputPort
	links     []*link // into it

	inputCallbacks []string
	// absent means that it runs in another process, or that a recording stands in for it.
	absent                bool
	neighbours            []*Leaf // connected to it, either way
	startPlace, stopPlace int

	journal     func(*Entry)
	entry       Entry
	entryOpen   bool
	entryCauses int
	script      *script
	muted       bool // what it writes goes nowhere

	// How it activates. Samples come from causes, or else from the synchronizer.
	causes   merger
	sync     *synchronizer
	gathered []inputPort // inputs that cause no activation
	ticks    ticker
	// way is what advances it: express while nothing is out of the ordinary, or else the leaf itself.
	way, express advancer
	batches      bool

	// The current activation.
	turn              uint64
	stamp             Time
	now               Time
	nowTurn, tickTurn uint64 // the last turns in which the clock was read, and that a tick caused
	fault             error

	state    gauge
	holds    int // full blocking links to readers in its thread
	postsDue bool
	claimed  bool // its signal has reached the thread
	started  bool // Start succeeded, and Stop is owed
	final    bool // it is stopping, and what it writes must not be dropped
	counts   bool // whether the program's life depends on it
	driving  bool // counts, and can cause work by itself
	restarts restarts
	used     bool // its struct has been started before
	reading  bool // its writers count it as a reader
	demand   atomic.Int64

	activations, errors gauge
	errorLog            limiter
	lastError           atomic.Pointer[string]
	stepTiming          timing

	// troubled is set where fault or abandoned is, so that the usual path checks one flag.
	troubled  atomic.Bool
	abandoned atomic.Bool

	logOnce sync.Once
	log     *slog.Logger
	tasks   tasks

	_ cacheLine
	// Writers in other threads touch these.
	fedByOthers   bool
	listening     atomic.Bool // it has not been signalled since it last rested
	nextSignalled *Leaf
	arrivals      gauge
	_             cacheLine
}

// AddLeaf adds a leaf. reset gives its code a fresh struct.
func (p *Program) AddLeaf(instance *spec.Instance, code Code, reset func()) *Leaf {
	l := &Leaf{program: p, spec: instance, code: code, reset: reset}
	l.tasks.changed.L = &l.tasks.mu
	p.leafOf[instance] = l
	return l
}

func (l *Leaf) addCallback(name string) callbackID {
	l.inputCallbacks = append(l.inputCallbacks, name)
	return firstInputCallback + callbackID(len(l.inputCallbacks)-1)
}

func (l *Leaf) callbackName(id callbackID) string {
	if id < firstInputCallback {
		return callbackNames[id]
	}
	return l.inputCallbacks[id-firstInputCallback]
}

// Now returns the run's clock, which it reads once in an activation.
func (l *Leaf) Now() Time {
	if l.nowTurn != l.turn {
		l.now, l.nowTurn = l.program.clock.now(), l.turn
	}
	return l.now
}

// Clock reads the run's clock. Any goroutine may call it.
func (l *Leaf) Clock() Time { return l.program.clock.now() }

// Ticked reports whether the period caused the activation.
func (l *Leaf) Ticked() bool { return l.tickTurn == l.turn }

// Shutdown stops the program. Any goroutine may call it.
func (l *Leaf) Shutdown() {
	if !l.absent {
		l.program.stopAll.Store(true)
		l.program.Shutdown()
	}
}

// Log returns a logger that names the instance. Any goroutine may call it.
func (l *Leaf) Log() *slog.Logger {
	l.logOnce.Do(func() { l.log = l.program.log.With("instance", l.spec.Name()) })
	return l.log
}

func (l *Leaf) is(state leafState) bool { return l.state.get() == uint64(state) }

func (l *Leaf) become(state leafState) {
	l.state.set(uint64(state))
	l.chooseWay()
	l.updateReading()
}

func (l *Leaf) alive() bool { return l.is(leafRunning) || l.is(leafRestarting) }

func (l *Leaf) nextArrival() uint64 {
	if l.fedByOthers {
		return l.arrivals.next()
	}
	l.arrivals.add(1)
	return l.arrivals.get()
}

// enter says which callback is about to run, for the sake of a panic or the stop deadline.
func (l *Leaf) enter(id callbackID) { l.thread.doing.set(l.tag | uint64(id)) }

// leave takes a callback's result, and reports whether the activation goes on.
func (l *Leaf) leave(err error) bool {
	return err == nil && !l.troubled.Load() || l.leaveInTrouble(err)
}

func (l *Leaf) leaveInTrouble(err error) bool {
	err = l.withFault(err)
	_, id := l.thread.current()
	if id != callbackPost {
		l.closeEntry(err)
	}
	l.fail(id, err)
	return false
}

// noteFault makes an error of the current activation that its callback does not return.
func (l *Leaf) noteFault(err error) {
	if l.fault == nil {
		l.fault = err
	}
	l.troubled.Store(true)
}

// withFault returns a callback's error, or else the fault noted during it.
func (l *Leaf) withFault(err error) error {
	if l.troubled.Store(false); l.abandoned.Load() {
		l.troubled.Store(true)
		l.quit()
	}
	if err == nil {
		err = l.fault
	}
	l.fault = nil
	return err
}

// quit ends a goroutine that comes back after its leaf was given up on: its thread has a new one.
func (l *Leaf) quit() { runtime.Goexit() }

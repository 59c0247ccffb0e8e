package lifecycle

import (
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
)

// State is where a leaf stands in its life.
type State int32

// The states.
const (
	Unstarted State = iota
	Running
	Restarting
	Finished
	Failed
	Stopped
	Idle // it runs on demand, and there is none
)

var stateNames = [...]string{"new", "running", "restarting", "finished", "failed", "stopped", "idle"}

func (s State) String() string { return stateNames[s] }

// life is a leaf's code, and how far that has come.
type life struct {
	code    Code
	reset   func()
	state   atomic.Int32
	used    bool // its struct has been started before
	started bool // Start has succeeded, and Stop is owed
}

// State returns the leaf's state. Any goroutine may call it.
func (l *Leaf) State() State { return State(l.life.state.Load()) }

func (l *Leaf) alive() bool {
	state := l.State()
	return state == Running || state == Restarting
}

func (l *Leaf) become(state State) {
	l.life.state.Store(int32(state))
	l.updateReading()
}

// Start is the leaf's part in the start of the program.
func (l *Leaf) Start() {
	if l.instance.OnDemand && !l.demanded() {
		l.retire(Idle)
	} else if err := l.startAfresh(); err != nil {
		l.failProgram(invoke.Start, err)
	}
}

// startAfresh runs Start on a struct that has not been started before. If that fails, it ends the goroutines that
// Start began.
func (l *Leaf) startAfresh() error {
	if l.life.used {
		l.renew()
	}
	l.life.used = true
	l.activator.ResetFrames()
	l.openAttendance()
	err := l.runner.Run(l.runner.Occasion(journal.Start, invoke.Start), l.life.code.Start)
	l.life.started = err == nil
	if l.life.started {
		l.become(Running)
	} else {
		l.tasks.End()
		l.closeAttendance()
		l.awaitTasks()
	}
	l.updateDriving()
	l.seat.MarkReady()
	return err
}

// startLate is startAfresh in a run that is under way.
func (l *Leaf) startLate() error {
	if err := l.startAfresh(); err != nil {
		return err
	}
	l.catchUp()
	return nil
}

func (l *Leaf) renew() {
	l.life.reset()
	l.tasks.Reopen()
	for _, in := range l.ports.Inputs() {
		in.Forget()
	}
}

// stop cancels the goroutines and the goals, runs Stop, which may close what they wait on, and waits for them. What the leaf
// writes meanwhile is treated as mode says.
func (l *Leaf) stop(mode ports.Mode) {
	before := l.ports.Mode()
	l.ports.SetMode(mode)
	l.tasks.End()
	l.closeAttendance()
	if l.life.started {
		if err := l.runStop(); err != nil {
			l.Fail(invoke.Stop, err)
		}
	}
	l.awaitTasks()
	l.ports.SetMode(before)
}

func (l *Leaf) runStop() error {
	l.life.started = false
	return l.runner.Run(l.runner.Occasion(journal.Stop, invoke.Stop), l.life.code.Stop)
}

// retire ends a leaf's activations, and lets its writers go on.
func (l *Leaf) retire(state State) {
	l.become(state)
	for _, k := range l.ports.Incoming() {
		k.Queue().Close()
	}
	l.updateDriving()
}

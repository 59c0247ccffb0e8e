// Package journal notes all that a leaf's code got from the runtime, so that it can be run again in the same way.
package journal

import (
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
)

// Kind is why a leaf's code ran. Recordings hold these numbers.
type Kind uint8

// The kinds.
const (
	Activation Kind = iota
	Start
	Stop
	Serve
	Tune
	// Missed is a deadline's callback. StillMissed runs no code: the input went stale again in the same silence.
	Missed
	StillMissed
	// Accept and Cancel are for a goal at its provider, Feedback and Done at its caller.
	Accept
	Cancel
	Feedback
	Done
	// Timer is an after of a state machine.
	Timer
	// Halt tells a state machine that its leaf is about to end its goals, and to stop.
	Halt
	// The next two are remarks: no code runs for them, and they say more of the leaf's next entry.

	// EffectFailed has the Error of a machine's effect or guard, where that is not the error of the invocation.
	EffectFailed
	// NextTimer has as its Now when the next timer falls, after one that has led to no transition.
	NextTimer

	// Transforms is no remark. It is the callback for a sample that feeds the leaf's frames and causes no activation.
	Transforms
)

// Entry is what a leaf's code got in one invocation, and how much it wrote.
type Entry struct {
	Kind            Kind
	Number          uint64 // among the leaf's entries, from 1
	Stamp, Now      clock.Time
	NowRead, Ticked bool
	Name, Value     string  // the port, or the parameter with its new value
	Taken           []Taken // in the order of their callbacks
	Calls           []Call
	Answers         []bool // of Connected
	Wrote           []Wrote
	Error           string
}

// Taken names a sample.
type Taken struct {
	Port, Source string
	Seq          uint64
	Stamp        clock.Time
}

// Call is a call that the leaf made, or a goal that it sent. Of that, Reply has only the port and the number.
type Call struct {
	Outcome outcome.Outcome
	Reply   Taken
}

// Wrote names the samples that went to one output.
type Wrote struct {
	Port         string
	First, Count uint64
}

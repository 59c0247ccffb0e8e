package observe

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// MachineStats say where a leaf's state machine stands.
type MachineStats struct {
	// State is the innermost one, or "" while the machine does not run.
	State string
	// Recent are its last transitions, the oldest first.
	Recent []Taken
}

// Taken is a transition that was taken some times in a row, with the stamp of the last.
type Taken struct {
	Transition
	Index int // in the machine's description, or -1 for its start and its end
	Stamp clock.Time
	Times uint64
}

// Transition is a value of spec.TransitionType.
type Transition struct {
	From, To, Cause string
	Stayed          bool
	NextTimer       clock.Time
}

// Encode writes it.
func (t *Transition) Encode(e *cdr.Encoder) {
	cdr.PutString(e, t.From)
	cdr.PutString(e, t.To)
	cdr.PutString(e, t.Cause)
	cdr.PutBool(e, t.Stayed)
	cdr.Put(e, t.NextTimer)
}

// Decode reads it.
func (t *Transition) Decode(d *cdr.Decoder) {
	cdr.GetString(d, &t.From, 0)
	cdr.GetString(d, &t.To, 0)
	cdr.GetString(d, &t.Cause, 0)
	cdr.GetBool(d, &t.Stayed)
	cdr.Get(d, &t.NextTimer)
}

// ReadTransition decodes a whole payload.
func ReadTransition(payload []byte) (t Transition, err error) {
	var d cdr.Decoder
	d.Reset(payload)
	t.Decode(&d)
	return t, d.Err()
}

// Move says where it leads, without its cause.
func (t Transition) Move() string {
	switch {
	case t.Stayed:
		return "stays in " + t.From
	case t.From == "":
		return "enters " + t.To
	case t.To == "":
		return "leaves " + t.From
	}
	return t.From + " -> " + t.To
}

// IsTransitions reports whether a port is the one that shows the transitions of a machine.
func IsTransitions(port *spec.Port) bool { return port.Name == spec.TransitionsPort }

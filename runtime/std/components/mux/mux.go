package mux

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

// Mux: Passes on the commands of the first source that has not fallen silent. It commands a stop when that one
// does, for a command that is not finite, while it is locked, and when the program ends.
type Mux struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Mux) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnSource handles a sample from the input source.
// The lower its number, the higher its priority.
func (c *Mux) OnSource(i int, msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.source
	return nil
	// End of user code
}

// MissedSource runs once for each silence in which the input source misses its deadline.
func (c *Mux) MissedSource(i int) error {
	// Start of user code missed.source
	return nil
	// End of user code
}

// OnLock handles a sample from the input lock.
// Its deadline matters only with lock_heartbeat.
func (c *Mux) OnLock(msg rt.Msg[bool]) error {
	// Start of user code on.lock
	return nil
	// End of user code
}

// MissedLock runs once for each silence in which the input lock misses its deadline.
func (c *Mux) MissedLock() error {
	// Start of user code missed.lock
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Mux) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Mux) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

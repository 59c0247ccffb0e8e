package limiter

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

// Limiter: Follows the wanted motion in the plane, within limits on speed and acceleration. A motion that is too fast
// is slowed as a whole, so it keeps its curve. After silence, or a command that is not finite, it brakes to
// rest and falls silent too. When the program ends it commands a stop at once.
type Limiter struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Limiter) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnWanted handles a sample from the input wanted.
// Only linear.x, linear.y and angular.z count.
func (c *Limiter) OnWanted(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.wanted
	return nil
	// End of user code
}

// MissedWanted runs once for each silence in which the input wanted misses its deadline.
func (c *Limiter) MissedWanted() error {
	// Start of user code missed.wanted
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Limiter) ParamsChanged(old Params) error {
	// Start of user code params
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Limiter) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Limiter) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package winch

import (
	"time"

	rt "github.com/robogen/robogen/runtime"

	"robot.local/winches/datatypes"
)

// Winch is a leaf component of the model.
type Winch struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	goal   *rt.Goal[datatypes.Rope, float64, time.Duration]
	began  rt.Time
	length float64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Winch) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// AcceptPayOut takes on a goal at the port pay_out, to be ended now or later; an error rejects it.
func (c *Winch) AcceptPayOut(goal *rt.Goal[datatypes.Rope, float64, time.Duration]) error {
	// Start of user code accept.pay_out
	c.goal = goal
	c.began = c.Now()
	return nil
	// End of user code
}

// CancelPayOut stops the work on a goal at the port pay_out, which then ends.
func (c *Winch) CancelPayOut(goal *rt.Goal[datatypes.Rope, float64, time.Duration]) error {
	// Start of user code cancel.pay_out
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Winch) ParamsChanged(old Params) error {
	// Start of user code params
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Winch) Step() error {
	// Start of user code step
	if c.goal.Active() {
		c.length = min(c.length+c.Params.Step, c.goal.Data.Length)
		c.goal.Feedback(c.length)
		if c.length == c.goal.Data.Length {
			c.goal.Succeed(c.Now().Sub(c.began))
		}
	}
	c.Out.Rope.Write(datatypes.Rope{Length: c.length})
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Winch) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

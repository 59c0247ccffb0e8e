package operator

import (
	"fmt"

	"time"

	rt "github.com/robogen/robogen/runtime"
	winchestypes "robot.local/winches/datatypes"
)

// Operator is a leaf component of the model.
type Operator struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	lengths [2]float64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Operator) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnRope handles a sample from the input rope.
func (c *Operator) OnRope(i int, msg rt.Msg[winchestypes.Rope]) error {
	// Start of user code on.rope
	c.lengths[i] = msg.Data.Length
	return nil
	// End of user code
}

// OnWind handles a sample from the input wind.
func (c *Operator) OnWind(msg rt.Msg[float64]) error {
	// Start of user code on.wind
	return nil
	// End of user code
}

// MissedWind runs once for each silence in which the input wind misses its deadline.
func (c *Operator) MissedWind() error {
	// Start of user code missed.wind
	return nil
	// End of user code
}

// FeedbackPayOut handles feedback on the current goal of the port pay_out.
func (c *Operator) FeedbackPayOut(i int, msg rt.Msg[float64]) error {
	// Start of user code feedback.pay_out
	return nil
	// End of user code
}

// DonePayOut runs once for each goal of the port pay_out, when that has ended.
func (c *Operator) DonePayOut(i int, result rt.Result[time.Duration]) error {
	// Start of user code done.pay_out
	return nil
	// End of user code
}

// DoLower is the effect lower of the state machine.
func (c *Operator) DoLower() error {
	// Start of user code do.lower
	for i := range c.Goal.PayOut {
		c.Goal.PayOut[i].Send(winchestypes.Rope{Length: c.lengths[i] + 1})
	}
	return nil
	// End of user code
}

// DoPark is the effect park of the state machine.
func (c *Operator) DoPark() error {
	// Start of user code do.park
	fmt.Printf("parked with %.1f m of the main rope out\n", c.lengths[RopeMain])
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Operator) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Operator) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

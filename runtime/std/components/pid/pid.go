package pid

import (
	"fmt"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// PID is a controller that acts on each measurement, and takes the time between them from their stamps. While either
// input is silent or not finite, and when the program ends, the effort is 0 and the integral is forgotten.
type PID struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	controller controller
	invalid    sanity.Warning
	stamps     sanity.Stamps
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *PID) Start() error {
	// Start of user code start
	return c.checkParams()
	// End of user code
}

// OnSetpoint handles a sample from the input setpoint.
func (c *PID) OnSetpoint(msg rt.Msg[float64]) error {
	// Start of user code on.setpoint
	if !sanity.Finite(msg.Data) {
		c.refuse("setpoint", msg.Data)
	}
	return nil
	// End of user code
}

// MissedSetpoint runs once for each silence in which the input setpoint misses its deadline.
func (c *PID) MissedSetpoint() error {
	// Start of user code missed.setpoint
	c.rest()
	return nil
	// End of user code
}

// OnMeasured handles a sample from the input measured.
func (c *PID) OnMeasured(msg rt.Msg[float64]) error {
	// Start of user code on.measured
	setpoint, status := c.In.Setpoint.Read()
	switch {
	case !sanity.Finite(msg.Data):
		c.refuse("measured", msg.Data)
	case status == rt.NoData || status == rt.StaleData || !sanity.Finite(setpoint.Data):
		c.rest()
	default:
		c.control(setpoint.Data, msg)
	}
	return nil
	// End of user code
}

// MissedMeasured runs once for each silence in which the input measured misses its deadline.
func (c *PID) MissedMeasured() error {
	// Start of user code missed.measured
	c.rest()
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *PID) ParamsChanged(old Params) error {
	// Start of user code params
	return c.checkParams()
	// End of user code
}

// Step runs at the end of each activation.
func (c *PID) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *PID) Stop() error {
	// Start of user code stop
	c.rest()
	return nil
	// End of user code
}

// Start of user code helpers

func (c *PID) checkParams() error {
	p := &c.Params
	if !sanity.Finite(p.Kp, p.Ki, p.Kd, p.MinEffort, p.MaxEffort) {
		return fmt.Errorf("kp %v, ki %v, kd %v, min_effort %v and max_effort %v must all be finite", p.Kp, p.Ki, p.Kd, p.MinEffort, p.MaxEffort)
	}
	if p.MinEffort >= p.MaxEffort {
		return fmt.Errorf("min_effort %v must be less than max_effort %v", p.MinEffort, p.MaxEffort)
	}
	return nil
}

func (c *PID) control(setpoint float64, measured rt.Msg[float64]) {
	if c.Params.Ki != 0 || c.Params.Kd != 0 {
		c.stamps.Watch(c.Instance, measured.Stamp, measured.Source, "the stamps of measured do not advance, so ki and kd have no effect")
	}
	effort := c.controller.update(&c.Params, setpoint, measured.Data, measured.Stamp)
	if sanity.Finite(effort, c.controller.integral, c.controller.slope) {
		c.Out.Effort.Write(effort)
	} else {
		c.refuse("measured", measured.Data)
	}
}

func (c *PID) refuse(input string, value float64) {
	c.invalid.Log(c.Instance, "a value is not finite or far too large, so the effort is 0", input, value)
	c.rest()
}

func (c *PID) rest() {
	c.controller = controller{}
	c.Out.Effort.Write(0)
}

// End of user code

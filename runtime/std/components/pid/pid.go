package pid

import (
	rt "github.com/robogen/robogen/runtime"
)

// PID: A controller that acts on each measurement, and takes the time between them from their stamps. While either
// input is silent or not finite, and when the program ends, the effort is 0 and the integral is forgotten.
type PID struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *PID) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnSetpoint handles a sample from the input setpoint.
func (c *PID) OnSetpoint(msg rt.Msg[float64]) error {
	// Start of user code on.setpoint
	return nil
	// End of user code
}

// MissedSetpoint runs once for each silence in which the input setpoint misses its deadline.
func (c *PID) MissedSetpoint() error {
	// Start of user code missed.setpoint
	return nil
	// End of user code
}

// OnMeasured handles a sample from the input measured.
func (c *PID) OnMeasured(msg rt.Msg[float64]) error {
	// Start of user code on.measured
	return nil
	// End of user code
}

// MissedMeasured runs once for each silence in which the input measured misses its deadline.
func (c *PID) MissedMeasured() error {
	// Start of user code missed.measured
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *PID) ParamsChanged(old Params) error {
	// Start of user code params
	return nil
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
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

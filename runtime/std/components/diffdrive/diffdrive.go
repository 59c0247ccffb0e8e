package diffdrive

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

// DiffDrive: Turns commands into the speeds of two wheels, and their encoders into odometry. The wheels stop when
// either input falls silent, for a command that is not finite, and when the program ends.
type DiffDrive struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *DiffDrive) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnCommand handles a sample from the input command.
// Only linear.x and angular.z count.
func (c *DiffDrive) OnCommand(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.command
	return nil
	// End of user code
}

// MissedCommand runs once for each silence in which the input command misses its deadline.
func (c *DiffDrive) MissedCommand() error {
	// Start of user code missed.command
	return nil
	// End of user code
}

// OnEncoders handles a sample from the input encoders.
// A counter must move by less than half its range between samples.
func (c *DiffDrive) OnEncoders(msg rt.Msg[datatypes.WheelCounts]) error {
	// Start of user code on.encoders
	return nil
	// End of user code
}

// MissedEncoders runs once for each silence in which the input encoders misses its deadline.
func (c *DiffDrive) MissedEncoders() error {
	// Start of user code missed.encoders
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *DiffDrive) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *DiffDrive) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

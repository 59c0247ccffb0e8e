package bodymotors

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// BodyMotors puts a Body into the World, and passes on the speeds of its wheels. It is for Body alone, and may change.
type BodyMotors struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	invalid sanity.Warning
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *BodyMotors) Start() error {
	// Start of user code start
	if c.Params.StartAnywhere && c.Params.Start != (geometrymsgs.Pose2D{}) {
		c.Log().Warn("start is ignored, since start_anywhere is true", "hint", "set start_anywhere to false")
	}
	c.Out.Mount.Write(c.Params.Name)
	c.request(datatypes.WheelSpeeds{})
	return nil
	// End of user code
}

// OnWheels handles a sample from the input wheels.
func (c *BodyMotors) OnWheels(msg rt.Msg[datatypes.WheelSpeeds]) error {
	// Start of user code on.wheels
	if !sanity.Finite(msg.Data.Left, msg.Data.Right) {
		c.invalid.Log(c.Instance, "wheel speeds that are not finite count as a stop", "from", msg.Source)
	}
	c.request(msg.Data)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *BodyMotors) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *BodyMotors) Stop() error {
	// Start of user code stop
	c.request(datatypes.WheelSpeeds{})
	return nil
	// End of user code
}

// Start of user code helpers
// request repeats what the body is, so that a World that starts late or again needs only the last one.
func (c *BodyMotors) request(wheels datatypes.WheelSpeeds) {
	c.Out.Request.Write(datatypes.BodyRequest{
		Name:            c.Params.Name,
		Start:           c.Params.Start,
		StartAnywhere:   c.Params.StartAnywhere,
		Radius:          c.Params.Radius,
		WheelRadius:     c.Params.WheelRadius,
		WheelSeparation: c.Params.WheelSeparation,
		Wheels:          wheels,
		Timeout:         c.Params.CommandTimeout,
	})
}

// End of user code

package bodyencoders

import (
	"math"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/sim"
)

// BodyEncoders counts the turns of a Body's wheels. It is for Body alone, and may change.
type BodyEncoders struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sensor      sim.Sensor
	left, right sim.Encoder
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *BodyEncoders) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnMount handles a sample from the input mount.
// From its body.
func (c *BodyEncoders) OnMount(msg rt.Msg[string]) error {
	// Start of user code on.mount
	c.sensor.MountOn(msg, "encoders")
	return nil
	// End of user code
}

// OnScene handles a sample from the input scene.
// From the World.
func (c *BodyEncoders) OnScene(msg rt.Msg[datatypes.Scene]) error {
	// Start of user code on.scene
	body := c.sensor.Due(&msg, c.Params.EncoderPeriod)
	if body == nil {
		return nil
	}
	perMetre := c.Params.CountsPerTurn / (2 * math.Pi * body.WheelRadius)
	left := c.left.Measure(body.Left, c.Params.Slip, c.sensor.Noise())
	right := c.right.Measure(body.Right, c.Params.Slip, c.sensor.Noise())
	c.Out.Encoders.Write(datatypes.WheelCounts{
		Left:  sim.Wrap(left*perMetre, c.Params.CounterBits),
		Right: sim.Wrap(right*perMetre, c.Params.CounterBits),
	})
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *BodyEncoders) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *BodyEncoders) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package bodybumper

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/sim"
)

// BodyBumper feels all round a Body. It is for Body alone, and may change.
type BodyBumper struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sensor sim.Sensor
	bumps  uint32 // the body's, at the last reading
	begun  bool
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *BodyBumper) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnMount handles a sample from the input mount.
// From its body.
func (c *BodyBumper) OnMount(msg rt.Msg[string]) error {
	// Start of user code on.mount
	c.sensor.MountOn(msg, "bumper")
	return nil
	// End of user code
}

// OnScene handles a sample from the input scene.
// From the World.
func (c *BodyBumper) OnScene(msg rt.Msg[datatypes.Scene]) error {
	// Start of user code on.scene
	body := c.sensor.Due(&msg, c.Params.BumperPeriod)
	if body == nil {
		return nil
	}
	touched := body.Touching || c.begun && body.Bumps != c.bumps
	c.bumps = body.Bumps
	c.begun = true
	wrong := c.sensor.Noise().Float64() < c.Params.BumperNoise
	c.Out.Bumper.Write(touched != wrong)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *BodyBumper) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *BodyBumper) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package bodytracker

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
	"github.com/robogen/robogen/runtime/std/internal/sim"
)

// BodyTracker tells where a Body truly is. It is for Body alone, and may change.
type BodyTracker struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sensor sim.Sensor
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *BodyTracker) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnMount handles a sample from the input mount.
// From its body.
func (c *BodyTracker) OnMount(msg rt.Msg[string]) error {
	// Start of user code on.mount
	c.sensor.MountOn(msg, "tracker")
	return nil
	// End of user code
}

// OnScene handles a sample from the input scene.
// From the World.
func (c *BodyTracker) OnScene(msg rt.Msg[datatypes.Scene]) error {
	// Start of user code on.scene
	body := c.sensor.Due(&msg, c.Params.TruthPeriod)
	if body == nil {
		return nil
	}
	truth := navmsgs.Odometry{ChildFrameID: c.Params.BaseFrame}
	truth.Header.FrameID = msg.Data.FrameID
	truth.Header.Stamp = msg.Stamp
	truth.Pose.Pose = pose.ToPose[geometrymsgs.Pose](pose.FromPose2D(body.Pose).Transform())
	truth.Twist.Twist.Linear.X = body.Speed
	truth.Twist.Twist.Angular.Z = body.TurnRate
	c.Out.Truth.Write(truth)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *BodyTracker) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *BodyTracker) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

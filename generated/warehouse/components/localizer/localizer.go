package localizer

import (
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/warehouse/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/tf2msgs"
	"github.com/robogen/robogen/runtime/pose"
)

// Localizer corrects the odometry's drift. It is told the truth, where a real one would match scans to the map.
type Localizer struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Localizer) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnTruth handles a sample from the input truth.
func (c *Localizer) OnTruth(msg rt.Msg[navmsgs.Odometry]) error {
	// Start of user code on.truth
	return nil
	// End of user code
}

// OnOdometry handles a sample from the input odometry.
func (c *Localizer) OnOdometry(msg rt.Msg[navmsgs.Odometry]) error {
	// Start of user code on.odometry
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Localizer) Step() error {
	// Start of user code step
	truth, _ := c.In.Truth.Read()
	odometry, _ := c.In.Odometry.Read()
	correction := pose.FromPose(truth.Data.Pose.Pose).Compose(pose.FromPose(odometry.Data.Pose.Pose).Inverse())
	c.Out.Tf.Write(tf2msgs.TFMessage{Transforms: []geometrymsgs.TransformStamped{{
		Header:       truth.Data.Header,
		ChildFrameID: odometry.Data.Header.FrameID,
		Transform:    pose.ToTransform[geometrymsgs.Transform](correction),
	}}})
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Localizer) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

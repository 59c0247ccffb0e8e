package spotter

import (
	"github.com/robogen/robogen/runtime/pose"

	rt "github.com/robogen/robogen/runtime"

	"robot.local/crane/datatypes/geometrymsgs"
	"robot.local/crane/datatypes/tf2msgs"
)

// Spotter is a leaf component of the model.
type Spotter struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Spotter) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnTf handles a sample from the input tf.
func (c *Spotter) OnTf(msg rt.Msg[tf2msgs.TFMessage]) error {
	// Start of user code on.tf
	return nil
	// End of user code
}

// OnLoad handles a sample from the input load.
func (c *Spotter) OnLoad(msg rt.Msg[geometrymsgs.PointStamped]) error {
	// Start of user code on.load
	t, err := c.Frames.Lookup("ground", msg.Data.Header.FrameID, msg.Data.Header.Stamp)
	if err != nil {
		return err
	}
	c.Out.Position.Write(pose.ToPoint[geometrymsgs.Point](t.Apply(pose.FromPoint(msg.Data.Point))))
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Spotter) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Spotter) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

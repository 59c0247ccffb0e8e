package slew

import (
	"robot.local/crane/datatypes/geometrymsgs"
	"robot.local/crane/datatypes/sensormsgs"
	"robot.local/crane/datatypes/stdmsgs"
)

// Slew is a leaf component of the model.
type Slew struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	angle float64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Slew) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Slew) Step() error {
	// Start of user code step
	c.angle += 0.01
	header := stdmsgs.Header{Stamp: c.Now(), FrameID: "hook"}
	c.Out.Load.Write(geometrymsgs.PointStamped{Header: header, Point: geometrymsgs.Point{Z: -1}})
	c.Out.Joints.Write(sensormsgs.JointState{Header: header, Name: []string{"slew"}, Position: []float64{c.angle}})
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Slew) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package average

import (
	rt "github.com/robogen/robogen/runtime"

	"robot.local/pump/datatypes"
)

// Average is a leaf component of the model.
type Average struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Average) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnLeft handles a sample from the input left.
func (c *Average) OnLeft(msg rt.Msg[datatypes.Level]) error {
	// Start of user code on.left
	return nil
	// End of user code
}

// OnRight handles a sample from the input right.
func (c *Average) OnRight(msg rt.Msg[datatypes.Level]) error {
	// Start of user code on.right
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Average) Step() error {
	// Start of user code step
	left, _ := c.In.Left.Read()
	right, _ := c.In.Right.Read()
	c.Out.Mean.WriteAt(mean(left.Data.Litres, right.Data.Litres), left.Stamp)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Average) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

func mean(a, b float64) float64 { return (a + b) / 2 }

// End of user code

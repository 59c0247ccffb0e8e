package camera

import (
	"github.com/robogen/robogen/internal/bench/probe"
	rt "github.com/robogen/robogen/runtime"
)

// Camera is a leaf component of the model.
type Camera struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Camera) Start() error {
	// Start of user code start
	c.Out.Again.Write(true)
	return nil
	// End of user code
}

// OnAgain handles a sample from the input again.
func (c *Camera) OnAgain(msg rt.Msg[bool]) error {
	// Start of user code on.again
	frame := c.Out.Frame.Loan()
	if frame.Pixels == nil {
		frame.Pixels = make([]uint8, c.Params.Size)
	}
	frame.Pixels[len(frame.Pixels)-1] = uint8(msg.Seq)
	c.Out.Frame.Commit(frame)
	if probe.Count(msg.Seq); msg.Seq < c.Params.Count {
		c.Out.Again.Write(true)
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Camera) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Camera) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package talker

import (
	"bytes"

	"github.com/robogen/robogen/internal/e2e/generated/datatypes/sensormsgs"
)

// Talker is a leaf component of the model.
type Talker struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	count int64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Talker) Start() error {
	// Start of user code start
	c.Out.Map.Write("the map")
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Talker) Step() error {
	// Start of user code step
	if c.count++; c.count == 1 && c.Params.Image > 0 {
		c.Out.Image.Write(sensormsgs.Image{Data: bytes.Repeat([]byte{1, 2, 3}, int(c.Params.Image)/3)})
	}
	if c.Out.Count.Write(c.count); c.count == c.Params.Last {
		c.Finish()
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Talker) Stop() error {
	// Start of user code stop
	c.Out.Count.Write(-1)
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

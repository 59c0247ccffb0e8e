package navigator

import (
	"fmt"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/compass/datatypes"
)

// Navigator calibrates the compass after its third reading, and finishes after some more.
type Navigator struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Navigator) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnHeading handles a sample from the input heading.
func (c *Navigator) OnHeading(msg rt.Msg[datatypes.Degrees]) error {
	// Start of user code on.heading
	fmt.Printf("heading %.0f\n", msg.Data)
	if msg.Seq == 3 {
		correction, err := c.Call.Calibrate(90)
		if err != nil {
			return err
		}
		fmt.Printf("calibrated by %.0f\n", correction)
	}
	if msg.Seq == c.Params.Readings {
		c.Finish()
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Navigator) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Navigator) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package valve

import (
	"fmt"

	rt "github.com/robogen/robogen/runtime"

	"robot.local/pump/datatypes"
)

// Valve is a leaf component of the model.
type Valve struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	mode datatypes.Mode
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Valve) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnFlow handles a sample from the input flow.
func (c *Valve) OnFlow(msg rt.Msg[float64]) error {
	// Start of user code on.flow
	if msg.Seq == 1 {
		fmt.Println("first flow from", msg.Source)
	}
	return nil
	// End of user code
}

// ServeSetMode answers a request to the service port set_mode.
func (c *Valve) ServeSetMode(req datatypes.Mode) (bool, error) {
	// Start of user code serve.set_mode
	c.mode = req
	return req == datatypes.ModeFill, nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Valve) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Valve) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

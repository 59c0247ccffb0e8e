package oddlistener

import (
	rt "github.com/robogen/robogen/runtime"
)

// OddListener is a leaf component of the model.
type OddListener struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *OddListener) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnCount handles a sample from the input count.
func (c *OddListener) OnCount(msg rt.Msg[float64]) error {
	// Start of user code on.count
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *OddListener) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *OddListener) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

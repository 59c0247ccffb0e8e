package serial

import (
	rt "github.com/robogen/robogen/runtime"
)

// Serial: A serial port, which is opened again whenever it fails or is missing. Bytes that it cannot send in time are
// dropped with a warning, and never reach a later connection.
type Serial struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Serial) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnSend handles a sample from the input send.
func (c *Serial) OnSend(msg rt.Msg[[]byte]) error {
	// Start of user code on.send
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Serial) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Serial) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package gauge

import (
	"fmt"
)

// Gauge is a leaf component of the model.
type Gauge struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Gauge) Start() error {
	// Start of user code start
	fmt.Println("gauge on")
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Gauge) Step() error {
	// Start of user code step
	c.Out.Level.Write(1)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Gauge) Stop() error {
	// Start of user code stop
	fmt.Println("gauge off")
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

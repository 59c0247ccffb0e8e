package beacon

import (
	"fmt"
)

// Beacon writes two texts at its start, of which a late reader gets the second.
type Beacon struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Beacon) Start() error {
	// Start of user code start
	c.Out.Text.Write("stale")
	c.Out.Text.Write("current")
	fmt.Println("beacon is lit")
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Beacon) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Beacon) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

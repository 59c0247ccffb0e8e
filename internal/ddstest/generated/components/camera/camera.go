package camera

import (
	"github.com/robogen/robogen/internal/ddstest/pattern"
)

// Camera writes one image of 6 MB when it gets a reader.
type Camera struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Camera) Start() error {
	// Start of user code start
	c.Out.Image.Write(pattern.Image(7, 6_000_000))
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

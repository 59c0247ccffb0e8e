package stopwatch

import (
	"github.com/robogen/robogen/internal/bench/probe"
	rt "github.com/robogen/robogen/runtime"
)

// Stopwatch is a leaf component of the model.
type Stopwatch struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Stopwatch) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnBegan handles a sample from the input began.
func (c *Stopwatch) OnBegan(msg rt.Msg[rt.Time]) error {
	// Start of user code on.began
	probe.Lateness(msg.Data.Sub(msg.Stamp))
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Stopwatch) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Stopwatch) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

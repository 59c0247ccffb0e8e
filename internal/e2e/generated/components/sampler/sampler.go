package sampler

import (
	"github.com/robogen/robogen/internal/e2e/generated/datatypes/stdmsgs"
	"github.com/robogen/robogen/internal/e2e/generated/examples"
)

// Sampler is a leaf component of the model.
type Sampler struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	n int
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Sampler) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Sampler) Step() error {
	// Start of user code step
	c.Out.Everything.Write(examples.Everything(c.n))
	c.Out.Nothing.Write(stdmsgs.Empty{})
	c.Out.Number.Write(float64(c.n) / 4)
	c.Out.Words.Write([]string{"=1+1", "désirée 速度"})
	if c.n++; c.n == examples.Count {
		c.Finish()
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Sampler) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

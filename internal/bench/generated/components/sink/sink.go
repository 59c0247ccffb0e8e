package sink

import (
	"fmt"

	"github.com/robogen/robogen/internal/bench/generated/datatypes"
	"github.com/robogen/robogen/internal/bench/probe"
	rt "github.com/robogen/robogen/runtime"
)

// Sink fails unless it gets every sample of each writer, in order.
type Sink struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	samples, sum, disorder uint64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Sink) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnIn handles a sample from the input in.
func (c *Sink) OnIn(msg rt.Msg[datatypes.Sample]) error {
	// Start of user code on.in
	c.samples++
	c.sum += msg.Data.Values[0]
	c.disorder |= msg.Data.Values[0] ^ msg.Seq
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Sink) Step() error {
	// Start of user code step
	probe.Count(c.samples)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Sink) Stop() error {
	// Start of user code stop
	if n := c.Params.Count; c.samples != n*c.Params.Writers || c.sum != n*(n+1)/2*c.Params.Writers || c.disorder != 0 {
		return fmt.Errorf("got %d samples, whose numbers add up to %d, with the disorder %d", c.samples, c.sum, c.disorder)
	}
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

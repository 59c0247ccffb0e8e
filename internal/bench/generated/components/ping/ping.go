package ping

import (
	"github.com/robogen/robogen/internal/bench/generated/datatypes"
	"github.com/robogen/robogen/internal/bench/probe"
	rt "github.com/robogen/robogen/runtime"
)

// Ping is a leaf component of the model.
type Ping struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Ping) Start() error {
	// Start of user code start
	c.Out.Out.Write(datatypes.Sample{})
	return nil
	// End of user code
}

// OnBack handles a sample from the input back.
func (c *Ping) OnBack(msg rt.Msg[datatypes.Sample]) error {
	// Start of user code on.back
	if probe.Count(msg.Seq); msg.Seq < c.Params.Count {
		c.Out.Out.Write(msg.Data)
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Ping) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Ping) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

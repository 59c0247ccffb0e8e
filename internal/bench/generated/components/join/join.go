package join

import (
	"fmt"

	"github.com/robogen/robogen/internal/bench/generated/datatypes"
	"github.com/robogen/robogen/internal/bench/probe"
	rt "github.com/robogen/robogen/runtime"
)

// Join is a leaf component of the model.
type Join struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sets uint64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Join) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnLeft handles a sample from the input left.
func (c *Join) OnLeft(msg rt.Msg[datatypes.Sample]) error {
	// Start of user code on.left
	return nil
	// End of user code
}

// OnRight handles a sample from the input right.
func (c *Join) OnRight(msg rt.Msg[datatypes.Sample]) error {
	// Start of user code on.right
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Join) Step() error {
	// Start of user code step
	c.sets++
	probe.Count(c.sets)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Join) Stop() error {
	// Start of user code stop
	if c.sets != c.Params.Count {
		return fmt.Errorf("got %d sets", c.sets)
	}
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

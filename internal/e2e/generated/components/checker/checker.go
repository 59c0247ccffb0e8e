package checker

import (
	"fmt"

	"github.com/robogen/robogen/internal/e2e/generated/datatypes"
	"github.com/robogen/robogen/internal/e2e/generated/datatypes/stdmsgs"
	"github.com/robogen/robogen/internal/e2e/generated/examples"
	rt "github.com/robogen/robogen/runtime"
)

// Checker fails on a sample that Sampler would not have written.
type Checker struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	samples, empty int
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Checker) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnEverything handles a sample from the input everything.
func (c *Checker) OnEverything(msg rt.Msg[datatypes.Everything]) error {
	// Start of user code on.everything
	if got, want := fmt.Sprintf("%+v", msg.Data), fmt.Sprintf("%+v", examples.Everything(c.samples)); got != want {
		return fmt.Errorf("got %s, want %s", got, want)
	}
	c.samples++
	return nil
	// End of user code
}

// OnNothing handles a sample from the input nothing.
func (c *Checker) OnNothing(msg rt.Msg[stdmsgs.Empty]) error {
	// Start of user code on.nothing
	c.empty++
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Checker) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Checker) Stop() error {
	// Start of user code stop
	fmt.Println("checked", c.samples, "and", c.empty)
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

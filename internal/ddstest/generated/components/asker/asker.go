package asker

import (
	"fmt"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/exampleinterfaces"
)

// Asker has 100 added to one number after another.
type Asker struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	asked int64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Asker) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Asker) Step() error {
	// Start of user code step
	if c.asked == c.Params.Calls {
		return nil
	}
	c.asked++
	if response, err := c.Call.Add(exampleinterfaces.AddTwoIntsRequest{A: c.asked, B: 100}); err == nil {
		fmt.Printf("%s: %d + 100 = %d\n", c.Params.Name, c.asked, response.Sum)
	} else {
		fmt.Printf("%s: %d failed: %v\n", c.Params.Name, c.asked, err)
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Asker) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

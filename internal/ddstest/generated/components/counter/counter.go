package counter

import (
	"fmt"
)

// Counter counts from its first number while it has a reader.
type Counter struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	next int64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Counter) Start() error {
	// Start of user code start
	fmt.Println("counter starts")
	c.next = c.Params.First
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Counter) Step() error {
	// Start of user code step
	for range c.Params.Burst {
		if c.Params.Last == 0 || c.next <= c.Params.Last {
			c.Out.Number.Write(c.next)
			c.next++
		}
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Counter) Stop() error {
	// Start of user code stop
	fmt.Println("counter stops")
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

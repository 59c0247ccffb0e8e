// A header that a user put here.

package gauge

import (
	"math/rand/v2"

	"robot.local/pump/datatypes"
)

// Gauge reads a tank that fills.
type Gauge struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	litres float64
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Gauge) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Gauge) Step() error {
	// Start of user code step
	c.litres++
	level := c.Out.Level.Loan()
	*level = datatypes.Level{Litres: c.litres + c.Params.Noise*rand.Float64(), Recent: []float32{1, 2}}
	level.Header.Stamp = c.Now()
	c.Out.Level.Commit(level)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Gauge) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

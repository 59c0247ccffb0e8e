package gps

import (
	"math/rand/v2"

	"github.com/robogen/robogen/generated/fusion/track"
)

// GPS is a leaf component of the model.
type GPS struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	clock  track.Clock
	random *rand.Rand
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *GPS) Start() error {
	// Start of user code start
	c.clock, c.random = track.NewClock(c.Now()), track.Noise(1)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *GPS) Step() error {
	// Start of user code step
	stamp := c.Now().Add(-c.Params.Latency)
	position := c.clock.Position(stamp)
	position.X += c.Params.Noise * c.random.NormFloat64()
	position.Y += c.Params.Noise * c.random.NormFloat64()
	fix, variance := track.Fix(position), c.Params.Noise*c.Params.Noise
	fix.Header.Stamp, fix.PositionCovariance = stamp, [9]float64{0: variance, 4: variance}
	c.Out.Fix.WriteAt(fix, stamp)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *GPS) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package wheels

import (
	"math/rand/v2"

	"github.com/robogen/robogen/generated/fusion/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/fusion/track"
)

// Wheels is a leaf component of the model.
type Wheels struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	random *rand.Rand
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Wheels) Start() error {
	// Start of user code start
	c.random = track.Noise(3)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Wheels) Step() error {
	// Start of user code step
	const wear, noise = 1.01, 0.1
	var speed geometrymsgs.Twist
	speed.Linear.X = wear*track.Speed + noise*c.random.NormFloat64()
	c.Out.Speed.WriteAt(speed, c.Now().Add(-c.Params.Latency))
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Wheels) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

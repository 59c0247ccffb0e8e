package deadreckoner

import (
	"math"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/fusion/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/fusion/datatypes/sensormsgs"
)

// DeadReckoner adds up speeds and rates of turn. The result is smooth, and drifts.
type DeadReckoner struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	position geometrymsgs.Point
	heading  float64
	last     rt.Time
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *DeadReckoner) Start() error {
	// Start of user code start
	c.last = c.Now()
	return nil
	// End of user code
}

// OnImu handles a sample from the input imu.
func (c *DeadReckoner) OnImu(msg rt.Msg[sensormsgs.Imu]) error {
	// Start of user code on.imu
	return nil
	// End of user code
}

// OnSpeed handles a sample from the input speed.
func (c *DeadReckoner) OnSpeed(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.speed
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *DeadReckoner) Step() error {
	// Start of user code step
	imu, _ := c.In.Imu.Read()
	speed, _ := c.In.Speed.Read()
	seconds := speed.Stamp.Sub(c.last).Seconds()
	turn := imu.Data.AngularVelocity.Z * seconds
	sin, cos := math.Sincos(c.heading + turn/2)
	c.position.X += speed.Data.Linear.X * seconds * cos
	c.position.Y += speed.Data.Linear.X * seconds * sin
	c.heading, c.last = c.heading+turn, speed.Stamp
	c.Out.Travelled.WriteAt(c.position, speed.Stamp)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *DeadReckoner) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package imu

import (
	"math/rand/v2"

	"github.com/robogen/robogen/generated/fusion/datatypes/sensormsgs"
	"github.com/robogen/robogen/generated/fusion/track"
)

// IMU is a leaf component of the model.
type IMU struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	random *rand.Rand
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *IMU) Start() error {
	// Start of user code start
	c.random = track.Noise(2)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *IMU) Step() error {
	// Start of user code step
	const bias, noise = 0.001, 0.02
	imu := sensormsgs.NewImu()
	imu.Header.Stamp = c.Now().Add(-c.Params.Latency)
	imu.AngularVelocity.Z = track.TurnRate + bias + noise*c.random.NormFloat64()
	c.Out.Imu.WriteAt(imu, imu.Header.Stamp)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *IMU) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

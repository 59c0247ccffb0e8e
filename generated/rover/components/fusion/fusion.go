package fusion

import (
	"math"

	"github.com/robogen/robogen/generated/rover/datatypes"
	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/rover/plane"
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/rover/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/sensormsgs"
)

// Fusion places each scan at the pose that was measured at the same time.
type Fusion struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	seen datatypes.Surroundings
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Fusion) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnScan handles a sample from the input scan.
func (c *Fusion) OnScan(msg rt.Msg[sensormsgs.LaserScan]) error {
	// Start of user code on.scan
	return nil
	// End of user code
}

// OnOdometry handles a sample from the input odometry.
func (c *Fusion) OnOdometry(msg rt.Msg[navmsgs.Odometry]) error {
	// Start of user code on.odometry
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Fusion) Step() error {
	// Start of user code step
	scan, _ := c.In.Scan.Read()
	odometry, _ := c.In.Odometry.Read()
	pose := plane.Flatten(odometry.Data.Pose.Pose)
	c.seen.Pose, c.seen.Obstacles = pose, c.seen.Obstacles[:0]
	for i, distance := range scan.Data.Ranges {
		sin, cos := math.Sincos(pose.Theta + float64(scan.Data.AngleMin+float32(i)*scan.Data.AngleIncrement))
		c.seen.Obstacles = append(c.seen.Obstacles, geometrymsgs.Point{X: pose.X + float64(distance)*cos, Y: pose.Y + float64(distance)*sin})
	}
	c.Out.Surroundings.Write(c.seen)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Fusion) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

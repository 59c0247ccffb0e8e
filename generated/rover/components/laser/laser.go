package laser

import (
	"math"
	"math/rand/v2"

	"github.com/robogen/robogen/generated/rover/datatypes/sensormsgs"
	"github.com/robogen/robogen/generated/rover/plane"
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
)

// Laser reports what it saw a moment ago.
type Laser struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	scan   sensormsgs.LaserScan
	random *rand.Rand
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Laser) Start() error {
	// Start of user code start
	c.random = rand.New(rand.NewPCG(1, 2))
	c.scan = sensormsgs.LaserScan{
		AngleMin: -fieldOfView / 2, AngleMax: fieldOfView / 2, AngleIncrement: fieldOfView / (beams - 1),
		ScanTime: 0.1, RangeMax: 12, Ranges: make([]float32, beams),
	}
	c.scan.Header.FrameID = "base_link"
	return nil
	// End of user code
}

// OnTruth handles a sample from the input truth.
func (c *Laser) OnTruth(msg rt.Msg[geometrymsgs.Pose2D]) error {
	// Start of user code on.truth
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Laser) ParamsChanged(old Params) error {
	// Start of user code params
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Laser) Step() error {
	// Start of user code step
	stamp := c.Now().Add(-c.Params.Latency)
	pose, err := c.In.Truth.Interpolate(stamp, plane.Blend)
	if err != nil {
		return nil //nolint:nilerr // the run is younger than the latency
	}
	for i := range c.scan.Ranges {
		ray := pose
		ray.Theta += float64(c.scan.AngleMin + float32(i)*c.scan.AngleIncrement)
		c.scan.Ranges[i] = float32(plane.Cast(c.Params.Room, ray) + c.Params.Noise*c.random.NormFloat64())
	}
	c.scan.Header.Stamp = stamp
	c.Out.Scan.WriteAt(c.scan, stamp)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Laser) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

const (
	beams       = 181
	fieldOfView = 1.5 * math.Pi
)

// End of user code

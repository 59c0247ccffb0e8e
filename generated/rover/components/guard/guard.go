package guard

import (
	"math"
	"time"

	"github.com/robogen/robogen/generated/rover/plane"
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/sensormsgs"
)

// Guard slows the rover down so that it can always stop short of what lies ahead.
type Guard struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	free float64 // how far ahead nothing is in the way
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Guard) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnScan handles a sample from the input scan.
func (c *Guard) OnScan(msg rt.Msg[sensormsgs.LaserScan]) error {
	// Start of user code on.scan
	c.free = float64(msg.Data.RangeMax)
	for i, distance := range msg.Data.Ranges {
		sin, cos := math.Sincos(float64(msg.Data.AngleMin + float32(i)*msg.Data.AngleIncrement))
		if cos > 0 && math.Abs(float64(distance)*sin) < plane.Radius+0.05 {
			c.free = min(c.free, float64(distance)*cos)
		}
	}
	return nil
	// End of user code
}

// OnWanted handles a sample from the input wanted.
func (c *Guard) OnWanted(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.wanted
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Guard) ParamsChanged(old Params) error {
	// Start of user code params
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Guard) Step() error {
	// Start of user code step
	// Here and not in OnScan, so that the controller's last command passes without a scan.
	wanted, _ := c.In.Wanted.Read()
	safe := wanted.Data
	safe.Linear.X = min(safe.Linear.X, max(0, c.free-c.Params.Margin)/timeToStop.Seconds())
	c.Out.Safe.Write(safe)
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Guard) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

// timeToStop allows for the age of a scan and the time until the next.
const timeToStop = 500 * time.Millisecond

// End of user code

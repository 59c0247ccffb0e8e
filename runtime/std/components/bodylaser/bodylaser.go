package bodylaser

import (
	"fmt"
	"math"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/internal/floor"
	"github.com/robogen/robogen/runtime/std/internal/sim"
)

// BodyLaser measures the distances from a Body to the walls and to other bodies.
type BodyLaser struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sensor sim.Sensor
	laser  sim.Laser
	walls  *floor.Floor
	scan   sensormsgs.LaserScan
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *BodyLaser) Start() error {
	// Start of user code start
	p := &c.Params
	if p.RangeMin >= p.RangeMax {
		return fmt.Errorf("range_min, %g, must be below range_max, %g", p.RangeMin, p.RangeMax)
	}
	c.laser = sim.Laser{Min: p.RangeMin, Max: p.RangeMax, Deviation: p.RangeNoise}
	first, increment := c.laser.Spread(int(p.Beams), p.FieldOfView)
	c.scan = sensormsgs.LaserScan{
		AngleMin:       float32(first),
		AngleMax:       float32(first + increment*float64(p.Beams-1)),
		AngleIncrement: float32(increment),
		ScanTime:       float32(p.ScanPeriod.Seconds()),
		RangeMin:       float32(p.RangeMin),
		RangeMax:       float32(p.RangeMax),
		Ranges:         make([]float32, p.Beams),
	}
	c.scan.Header.FrameID = p.LaserFrame
	return c.place()
	// End of user code
}

// OnMount handles a sample from the input mount.
// From its body.
func (c *BodyLaser) OnMount(msg rt.Msg[string]) error {
	// Start of user code on.mount
	c.sensor.MountOn(msg, "laser "+c.Params.LaserFrame)
	return nil
	// End of user code
}

// OnScene handles a sample from the input scene.
// From the World.
func (c *BodyLaser) OnScene(msg rt.Msg[datatypes.Scene]) error {
	// Start of user code on.scene
	if c.walls == nil {
		return nil
	}
	body := c.sensor.Due(&msg, c.Params.ScanPeriod)
	if body == nil {
		return nil
	}
	c.scan.Header.Stamp = msg.Stamp
	c.laser.Scan(c.scan.Ranges, c.walls, &msg.Data, body, c.sensor.Noise())
	c.Out.Scan.Write(c.scan)
	return nil
	// End of user code
}

// OnMap handles a sample from the input map.
// Cells of 50 and more are walls, and so is the map's edge.
func (c *BodyLaser) OnMap(msg rt.Msg[navmsgs.OccupancyGrid]) error {
	// Start of user code on.map
	walls, err := floor.New(msg.Data)
	if err != nil {
		return err
	}
	c.walls = walls
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *BodyLaser) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *BodyLaser) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// place puts the laser where the program's frames say that it is on the body.
func (c *BodyLaser) place() error {
	mount, err := c.Frames.Latest(c.Params.BaseFrame, c.Params.LaserFrame)
	if err != nil {
		return fmt.Errorf("laser_frame must be fixed to base_frame, under frames or in a URDF: %w", err)
	}
	up := mount.Rotation.Apply(pose.Vector{Z: 1})
	if tilt := math.Acos(min(math.Abs(up.Z), 1)); tilt > mostTilt {
		return fmt.Errorf("the frame %q is tilted by %.2f rad, but the world is flat", c.Params.LaserFrame, tilt)
	}
	c.laser.Offset = floor.Point{X: mount.Translation.X, Y: mount.Translation.Y}
	c.laser.Yaw = mount.Rotation.Yaw()
	c.laser.UpsideDown = up.Z < 0
	return nil
}

// mostTilt, in radians, allows for a calibration, or for 3.14 in place of π.
const mostTilt = 0.05

// End of user code

package collisionguard

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/tf2msgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// CollisionGuard slows a round robot along its curve, so that it can stop before what a laser sees. It commands a stop when
// either input falls silent, for a scan that is of no use, for a command that is not finite, and when the
// program ends.
type CollisionGuard struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	view    view
	scanned rt.Time // when the view was measured

	wanted, sent     geometrymsgs.Twist
	blocked          bool
	invalid, useless sanity.Warning
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *CollisionGuard) Start() error {
	// Start of user code start
	if c.Params.BaseFrame == "" {
		return errors.New("base_frame is empty; name the frame of the commands")
	}
	c.Out.Blocked.Write(false)
	return nil
	// End of user code
}

// OnWanted handles a sample from the input wanted.
func (c *CollisionGuard) OnWanted(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.wanted
	c.wanted = sanity.Command(c.Instance, &c.invalid, msg.Data)
	c.send(c.allowed())
	return nil
	// End of user code
}

// MissedWanted runs once for each silence in which the input wanted misses its deadline.
func (c *CollisionGuard) MissedWanted() error {
	// Start of user code missed.wanted
	c.halt()
	return nil
	// End of user code
}

// OnScan handles a sample from the input scan.
// From one laser, in any frame that is known at its header's stamp.
func (c *CollisionGuard) OnScan(msg rt.Msg[sensormsgs.LaserScan]) error {
	// Start of user code on.scan
	if err := c.look(&msg); err != nil {
		c.useless.Log(c.Instance, "a scan is of no use, so the robot stops", "error", err)
	}
	c.reconsider()
	return nil
	// End of user code
}

// MissedScan runs once for each silence in which the input scan misses its deadline.
func (c *CollisionGuard) MissedScan() error {
	// Start of user code missed.scan
	c.Log().Warn("the input scan has missed its deadline, so the robot stops")
	c.view.clear()
	c.reconsider()
	return nil
	// End of user code
}

// OnTf handles a sample from the input tf.
// For a laser that moves on the robot.
func (c *CollisionGuard) OnTf(msg rt.Msg[tf2msgs.TFMessage]) error {
	// Start of user code on.tf
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *CollisionGuard) ParamsChanged(old Params) error {
	// Start of user code params
	c.reconsider()
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *CollisionGuard) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *CollisionGuard) Stop() error {
	// Start of user code stop
	c.halt()
	return nil
	// End of user code
}

// Start of user code helpers

// creep is the speed in m/s below which the robot is stopped, since it would approach for ever.
const creep = 0.01

// look makes a scan the view, or says why it is of no use.
func (c *CollisionGuard) look(msg *rt.Msg[sensormsgs.LaserScan]) error {
	scan := &msg.Data
	c.view.clear()
	// A stamp from a clock that is ahead must not make the scan seem to grow younger.
	c.scanned = min(cmp.Or(scan.Header.Stamp, msg.Stamp), c.Now())
	if c.scanned < c.Now().Add(-c.Params.MaxScanAge) {
		return fmt.Errorf("its stamp is %s at %s, beyond max_scan_age; it is late, or its clock is behind", c.scanned, c.Now())
	}
	laser, err := c.Frames.Lookup(c.Params.BaseFrame, scan.Header.FrameID, scan.Header.Stamp)
	if err != nil {
		return err
	}
	c.view.take(scan, laser)
	if len(c.view.beams) == 0 {
		return fmt.Errorf("it has no usable beam between range_min %v and range_max %v", scan.RangeMin, scan.RangeMax)
	}
	return nil
}

// allowed returns as much of the wanted motion as is safe.
func (c *CollisionGuard) allowed() geometrymsgs.Twist {
	if len(c.view.beams) == 0 {
		return geometrymsgs.Twist{}
	}
	linear, angular := pose.FromVector3(c.wanted.Linear), pose.FromVector3(c.wanted.Angular)
	speed := math.Hypot(linear.X, linear.Y)
	if speed == 0 {
		return c.wanted // a round robot can always turn
	}
	switch limit := c.limitAlong(path{pose.Vector{X: linear.X / speed, Y: linear.Y / speed}, angular.Z / speed}); {
	case speed <= limit:
		return c.wanted
	case limit >= creep:
		return geometrymsgs.Twist{
			Linear:  pose.ToVector3[geometrymsgs.Vector3](linear.Scale(limit / speed)),
			Angular: pose.ToVector3[geometrymsgs.Vector3](angular.Scale(limit / speed)),
		}
	}
	return geometrymsgs.Twist{}
}

// limitAlong returns the highest safe speed. The robot has gone on since the scan, so its age adds to the reaction.
func (c *CollisionGuard) limitAlong(way path) float64 {
	p := &c.Params
	free, seen := c.view.ahead(way, p.Radius+p.Margin)
	limit := stoppable(min(free, horizon), (p.Reaction + c.Now().Sub(c.scanned)).Seconds(), p.Deceleration)
	if !seen {
		return min(limit, p.BlindSpeed)
	}
	return limit
}

// reconsider writes only a change, so that a reader's deadline still goes by the commands.
func (c *CollisionGuard) reconsider() {
	if command := c.allowed(); command != c.sent {
		c.send(command)
	}
}

func (c *CollisionGuard) halt() {
	c.wanted = geometrymsgs.Twist{}
	c.send(c.wanted)
}

func (c *CollisionGuard) send(command geometrymsgs.Twist) {
	c.sent = command
	c.Out.Command.Write(command)
	if blocked := command == (geometrymsgs.Twist{}) && command != c.wanted; blocked != c.blocked {
		c.blocked = blocked
		c.Out.Blocked.Write(blocked)
	}
}

// End of user code

package diffdrive

import (
	"fmt"
	"math"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/stdmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/tf2msgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// DiffDrive turns commands into the speeds of two wheels, and their encoders into odometry. The wheels stop when
// either input falls silent, for a command that is not finite, and when the program ends.
type DiffDrive struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	odometer      odometer
	last          rt.Msg[datatypes.WheelCounts]
	begun         bool
	blind         bool    // while the encoders are silent
	fastest       float64 // of the wheel speeds that it has commanded
	invalid, jump sanity.Warning
	stamps        sanity.Stamps
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *DiffDrive) Start() error {
	// Start of user code start
	p := &c.Params
	if p.OdomFrame == "" || p.BaseFrame == "" || p.OdomFrame == p.BaseFrame {
		return fmt.Errorf("odom_frame %q and base_frame %q must be two different names", p.OdomFrame, p.BaseFrame)
	}
	c.odometer = odometer{separation: p.WheelSeparation, slip: p.Slip, perCount: 2 * math.Pi * p.WheelRadius / p.CountsPerTurn}
	return nil
	// End of user code
}

// OnCommand handles a sample from the input command.
// Only linear.x and angular.z count.
func (c *DiffDrive) OnCommand(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.command
	if c.blind {
		c.halt()
		return nil
	}
	speeds := c.speedsFor(sanity.Command(c.Instance, &c.invalid, msg.Data))
	c.fastest = max(c.fastest, math.Abs(speeds.Left), math.Abs(speeds.Right))
	c.Out.Wheels.Write(speeds)
	return nil
	// End of user code
}

// MissedCommand runs once for each silence in which the input command misses its deadline.
func (c *DiffDrive) MissedCommand() error {
	// Start of user code missed.command
	c.halt()
	return nil
	// End of user code
}

// OnEncoders handles a sample from the input encoders.
// A counter must move by less than half its range between samples.
func (c *DiffDrive) OnEncoders(msg rt.Msg[datatypes.WheelCounts]) error {
	// Start of user code on.encoders
	c.blind = false
	c.stamps.Watch(c.Instance, msg.Stamp, msg.Source, "the stamps of encoders do not advance, so no speed is measured")
	c.measure(msg)
	c.publish(msg.Stamp)
	return nil
	// End of user code
}

// MissedEncoders runs once for each silence in which the input encoders misses its deadline.
func (c *DiffDrive) MissedEncoders() error {
	// Start of user code missed.encoders
	c.Log().Warn("the encoders are silent, so the wheels stop")
	c.blind = true
	c.halt()
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *DiffDrive) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *DiffDrive) Stop() error {
	// Start of user code stop
	c.halt()
	return nil
	// End of user code
}

// Start of user code helpers

// stampSlack allows for readings that are stamped when they arrive, in bursts.
const stampSlack = 500 * time.Millisecond

// walkingPace, in m/s, is how fast any robot may be pushed.
const walkingPace = 1

// topSpeed is that of a wheel's rim, in m/s.
func (c *DiffDrive) topSpeed() float64 {
	if math.IsInf(c.Params.MaxWheelSpeed, 1) {
		return max(walkingPace, c.fastest*c.Params.WheelRadius)
	}
	return c.Params.MaxWheelSpeed * c.Params.WheelRadius
}

func (c *DiffDrive) warnOfJump(to datatypes.WheelCounts, plausible float64) {
	details := []any{"from", c.last.Data, "to", to}
	if bits := narrowerWidth(c.last.Data, to, c.Params.CounterBits, plausible/c.odometer.perCount); bits > 0 {
		details = append(details, "hint", fmt.Sprintf("counter_bits is %d, but it may have wrapped at %d", c.Params.CounterBits, bits))
	}
	c.jump.Log(c.Instance, "a counter jumped further than a wheel can roll, so counting starts anew", details...)
}

func (c *DiffDrive) halt() { c.Out.Wheels.Write(datatypes.WheelSpeeds{}) }

func (c *DiffDrive) speedsFor(twist geometrymsgs.Twist) datatypes.WheelSpeeds {
	p := &c.Params
	sweep := twist.Angular.Z * p.WheelSeparation / 2
	left := (twist.Linear.X - sweep) / p.WheelRadius
	right := (twist.Linear.X + sweep) / p.WheelRadius
	if !sanity.Finite(left, right) {
		c.invalid.Log(c.Instance, "a command that is far too large counts as a stop")
		return datatypes.WheelSpeeds{}
	}
	scale := min(1, p.MaxWheelSpeed/max(math.Abs(left), math.Abs(right)))
	return datatypes.WheelSpeeds{Left: left * scale, Right: right * scale}
}

func (c *DiffDrive) measure(msg rt.Msg[datatypes.WheelCounts]) {
	p, o := &c.Params, &c.odometer
	rolled := travel{
		left:  o.perCount * float64(countsBetween(c.last.Data.Left, msg.Data.Left, p.CounterBits)),
		right: o.perCount * float64(countsBetween(c.last.Data.Right, msg.Data.Right, p.CounterBits)),
	}
	elapsed := msg.Stamp.Sub(c.last.Stamp)
	// A robot may be pushed, or run downhill, faster than it drives.
	plausible := 2 * c.topSpeed() * (elapsed + stampSlack).Seconds()
	switch {
	case !c.begun:
		o.forgetSpeed()
	case elapsed < 0:
		c.jump.Log(c.Instance, "the encoders' time went back, so counting starts anew", "by", -elapsed)
		o.forgetSpeed()
	case max(math.Abs(rolled.left), math.Abs(rolled.right)) > plausible:
		c.warnOfJump(msg.Data, plausible)
		o.forgetSpeed()
	default:
		o.advance(rolled)
		if elapsed > 0 {
			o.takeSpeed(elapsed.Seconds())
		}
	}
	c.begun = true
	c.last = msg
}

func (c *DiffDrive) publish(stamp rt.Time) {
	header := stdmsgs.Header{Stamp: stamp, FrameID: c.Params.OdomFrame}
	c.Out.Odometry.Write(navmsgs.Odometry{Header: header, ChildFrameID: c.Params.BaseFrame, Pose: c.odometer.pose(), Twist: c.odometer.speed})
	c.Out.Tf.Write(tf2msgs.TFMessage{Transforms: []geometrymsgs.TransformStamped{{
		Header: header, ChildFrameID: c.Params.BaseFrame,
		Transform: pose.ToTransform[geometrymsgs.Transform](c.odometer.place.Mean.Transform()),
	}}})
}

// End of user code

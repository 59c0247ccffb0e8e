package diffdrive

import (
	"math"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

// unmeasured is the variance of what two wheels cannot tell: height, roll and pitch.
const unmeasured = 1e6

// countsBetween returns the shorter way from one reading of a counter to the next.
func countsBetween(from, to int64, bits uint8) int64 {
	spare := 64 - bits
	return (to - from) << spare >> spare
}

// narrowerWidth returns a width below bits that holds both readings and puts them within some counts of each other, or 0.
func narrowerWidth(from, to datatypes.WheelCounts, bits uint8, within float64) uint8 {
	lowest, highest := min(from.Left, from.Right, to.Left, to.Right), max(from.Left, from.Right, to.Left, to.Right)
	for width := bits - 1; width >= 8 && highest>>width <= 0 && lowest>>(width-1) >= -1; width-- {
		left, right := countsBetween(from.Left, to.Left, width), countsBetween(from.Right, to.Right, width)
		if float64(max(left, -left, right, -right)) <= within {
			return width
		}
	}
	return 0
}

// travel is how far each wheel has rolled, in metres.
type travel struct{ left, right float64 }

// odometer adds up the wheels' travel. Each wheel's error is independent, with a variance that grows with the way.
type odometer struct {
	separation, slip float64
	perCount         float64 // metres

	place pose.UncertainPlanar
	speed geometrymsgs.TwistWithCovariance
	// untimed is the travel that no speed has been taken from yet.
	untimed travel
}

// advance moves along the arc that the wheels have rolled.
func (o *odometer) advance(t travel) {
	turn := (t.right - t.left) / o.separation
	chord := (t.right + t.left) / 2
	sin, cos := math.Sincos(turn / 2)
	if turn != 0 {
		chord *= sin / (turn / 2)
	}
	step := pose.UncertainPlanar{Mean: pose.Planar{X: chord * cos, Y: chord * sin, Theta: turn}}
	for _, wheel := range [...]struct{ way, turning float64 }{{t.left, -1 / o.separation}, {t.right, 1 / o.separation}} {
		effect := [3]float64{(cos - chord*sin*wheel.turning) / 2, (sin + chord*cos*wheel.turning) / 2, wheel.turning}
		for i := range step.Covariance {
			step.Covariance[i] += effect[i/3] * effect[i%3] * o.slip * math.Abs(wheel.way)
		}
	}
	o.place = o.place.Compose(step)
	o.untimed.left += t.left
	o.untimed.right += t.right
}

// takeSpeed divides the travel since the last call by the time that it took.
func (o *odometer) takeSpeed(seconds float64) {
	t := o.untimed
	o.untimed = travel{}
	o.speed.Twist.Linear.X = (t.right + t.left) / 2 / seconds
	o.speed.Twist.Angular.Z = (t.right - t.left) / o.separation / seconds

	// Each of two readings is off by up to a count, evenly spread.
	rounding := o.perCount * o.perCount / 6
	left := (o.slip*math.Abs(t.left) + rounding) / (seconds * seconds)
	right := (o.slip*math.Abs(t.right) + rounding) / (seconds * seconds)
	c := &o.speed.Covariance
	c[0] = (left + right) / 4
	c[7] = c[0] // wheels slide sideways no more than they slip
	c[35] = (left + right) / (o.separation * o.separation)
	c[5] = (right - left) / (2 * o.separation)
	c[30] = c[5]
}

// forgetSpeed is for a reading that cannot be compared with the one before.
func (o *odometer) forgetSpeed() {
	o.untimed = travel{}
	o.speed = geometrymsgs.TwistWithCovariance{}
	for i := 0; i < len(o.speed.Covariance); i += 7 {
		o.speed.Covariance[i] = unmeasured
	}
}

func (o *odometer) pose() geometrymsgs.PoseWithCovariance {
	p := pose.ToPoseWithCovariance[geometrymsgs.PoseWithCovariance](o.place.Uncertain())
	for _, i := range [...]int{14, 21, 28} {
		p.Covariance[i] = unmeasured
	}
	return p
}

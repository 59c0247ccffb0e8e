package collisionguard

import (
	"math"

	"github.com/robogen/robogen/runtime/pose"
)

// straight is the curvature below which a path counts as a line.
const straight = 1e-6

// path is the line or circle that a steady twist drives from the origin.
type path struct {
	heading   pose.Vector // of length 1
	curvature float64     // in 1/m, positive to the left
}

// untilTouching returns how far a disc moves along the path before it touches a point, which may be never. One that
// it covers already is in its way only if it would come nearer.
func (p path) untilTouching(point pose.Vector, radius float64) float64 {
	ahead, aside := p.heading.Dot(point), p.heading.Cross(point).Z
	switch covered := math.Hypot(ahead, aside) <= radius; {
	case covered && ahead > 0:
		return 0
	case covered:
		return math.Inf(1)
	case p.curvature > straight:
		return alongCircle(ahead, aside, 1/p.curvature, radius)
	case p.curvature < -straight:
		return alongCircle(ahead, -aside, -1/p.curvature, radius)
	case ahead < 0 || math.Abs(aside) >= radius:
		return math.Inf(1)
	}
	return ahead - math.Sqrt(radius*radius-aside*aside)
}

// alongCircle is untilTouching for a left turn, whose centre is at (0, turning).
func alongCircle(ahead, aside, turning, radius float64) float64 {
	fromCentre := math.Hypot(ahead, turning-aside)
	offPath := fromCentre - turning
	if math.Abs(offPath) >= radius {
		return math.Inf(1)
	}
	abreast := math.Atan2(ahead, turning-aside)
	if abreast < 0 {
		abreast += 2 * math.Pi
	}
	// This form of the law of cosines keeps its digits on a wide circle.
	before := 2 * math.Asin(min(math.Sqrt((radius*radius-offPath*offPath)/(4*turning*fromCentre)), 1))
	return turning * max(abreast-before, 0)
}

// stoppable returns the speed from which a robot stops within a way, if it brakes after a delay in seconds.
func stoppable(way, delay, deceleration float64) float64 {
	lead := deceleration * delay
	return math.Sqrt(lead*lead+2*deceleration*way) - lead
}

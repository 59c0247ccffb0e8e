// Package track is the simulated truth: a car that drives round a circle.
package track

import (
	"math"
	"math/rand/v2"

	"github.com/robogen/robogen/generated/fusion/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/fusion/datatypes/sensormsgs"
	rt "github.com/robogen/robogen/runtime"
)

// The car's motion, in metres and radians a second. It starts at the origin, heading east.
const (
	Speed    = 10.0
	TurnRate = 0.2
)

// The track lies where the equator meets the prime meridian, so a degree is the same length both ways.
const metresPerDegree = 111_320

// Clock counts from the start of a run, live or virtual.
type Clock struct{ start rt.Time }

// NewClock returns a clock that starts now.
func NewClock(now rt.Time) Clock { return Clock{now} }

// Position returns where the car is at a time.
func (c Clock) Position(t rt.Time) geometrymsgs.Point {
	sin, cos := math.Sincos(TurnRate * t.Sub(c.start).Seconds())
	return geometrymsgs.Point{X: Speed / TurnRate * sin, Y: Speed / TurnRate * (1 - cos)}
}

// Fix returns a position as a receiver reports it.
func Fix(p geometrymsgs.Point) sensormsgs.NavSatFix {
	fix := sensormsgs.NewNavSatFix()
	fix.Status.Status, fix.Longitude, fix.Latitude = sensormsgs.NavSatStatusStatusFix, p.X/metresPerDegree, p.Y/metresPerDegree
	return fix
}

// Local is the reverse of Fix.
func Local(fix sensormsgs.NavSatFix) geometrymsgs.Point {
	return geometrymsgs.Point{X: fix.Longitude * metresPerDegree, Y: fix.Latitude * metresPerDegree}
}

// Noise returns a seeded source, so that a run can be repeated.
func Noise(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

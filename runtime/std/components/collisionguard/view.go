package collisionguard

import (
	"math"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

const (
	// horizon stands in for a range_max that is infinite.
	horizon = 1000.0
	// sideGlance is how far from a direction a beam may point and still count as looking there.
	sideGlance = 10 * math.Pi / 180
)

// beam is a usable reading, in the plane of the base's frame.
type beam struct {
	// end is where the free space ends: at an obstacle, or at the limit of the range.
	end       pose.Vector
	direction pose.Vector // of length 1
	// tooNear says that the obstacle may be anywhere before end.
	tooNear bool
}

// view is what the last scan has shown. Without beams it is of no use.
type view struct {
	beams []beam
	// looking is the least cosine between a beam and a direction that it covers.
	looking float64
}

func (v *view) clear() { v.beams = v.beams[:0] }

// take reads a scan from a laser at a place on the base.
func (v *view) take(scan *sensormsgs.LaserScan, laser pose.Transform) {
	v.clear()
	nearest, farthest := float64(scan.RangeMin), min(float64(scan.RangeMax), horizon)
	if hasRange := 0 <= nearest && nearest < farthest; !hasRange {
		return
	}
	// The gap between two beams is covered by each up to its middle.
	v.looking = math.Cos(min(max(sideGlance, 0.51*math.Abs(float64(scan.AngleIncrement))), math.Pi/4))
	for i, reading := range scan.Ranges {
		length := float64(reading)
		tooNear := math.IsInf(length, -1)
		if math.IsNaN(length) || length < nearest && !tooNear {
			continue
		}
		sin, cos := math.Sincos(float64(scan.AngleMin) + float64(i)*float64(scan.AngleIncrement))
		along := laser.Rotation.Apply(pose.Vector{X: cos, Y: sin})
		end := laser.Translation.Add(along.Scale(min(max(length, nearest), farthest)))
		flat := math.Hypot(along.X, along.Y)
		if flat > 1e-6 && sanity.Finite(end.X, end.Y) {
			v.beams = append(v.beams, beam{pose.Vector{X: end.X, Y: end.Y}, pose.Vector{X: along.X / flat, Y: along.Y / flat}, tooNear})
		}
	}
}

// ahead returns how far a disc can go along a path, and whether any beam looks the way in which that starts.
func (v *view) ahead(p path, radius float64) (free float64, seen bool) {
	free = math.Inf(1)
	for _, b := range v.beams {
		towards := b.direction.Dot(p.heading)
		if b.tooNear && towards > 0 {
			return 0, true
		}
		seen = seen || towards >= v.looking
		free = min(free, p.untilTouching(b.end, radius))
	}
	return free, seen
}

package sim

import (
	"math"
	"math/rand/v2"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/floor"
)

// Laser is a level fan of beams on a body. It sees through its own body.
type Laser struct {
	Offset     floor.Point // from the body's centre, in the body's frame
	Yaw        float64
	UpsideDown bool
	Min, Max   float64
	Deviation  float64

	first, increment float64
	beams            []floor.Point // in the laser's frame
	nearest          []float64     // for each beam, the distance to a body
}

// Spread lays out the beams, evenly about straight ahead. In a full circle the last does not repeat the first.
func (l *Laser) Spread(beams int, fieldOfView float64) (first, increment float64) {
	switch {
	case beams == 1:
	case fieldOfView > 2*math.Pi-0.01:
		l.first = -math.Pi
		l.increment = 2 * math.Pi / float64(beams)
	default:
		l.first = -fieldOfView / 2
		l.increment = fieldOfView / float64(beams-1)
	}
	l.beams = make([]floor.Point, beams)
	l.nearest = make([]float64, beams)
	for i := range l.beams {
		l.beams[i] = floor.Heading(l.first + float64(i)*l.increment)
	}
	return l.first, l.increment
}

// Scan fills in a range for each beam: +Inf where nothing is within reach, and -Inf where something is too close.
func (l *Laser) Scan(ranges []float32, walls *floor.Floor, scene *datatypes.Scene, body *datatypes.BodyState, noise *rand.Rand) {
	origin := centre(body).Plus(l.Offset.Turned(floor.Heading(body.Pose.Theta)))
	ahead := floor.Heading(body.Pose.Theta + l.Yaw)
	for i := range l.nearest {
		l.nearest[i] = math.Inf(1)
	}
	for other := range near(scene, origin, l.Max) {
		if other != body {
			l.shade(l.mirrored(centre(other).Minus(origin).Turned(floor.Point{X: ahead.X, Y: -ahead.Y})), other.Radius)
		}
	}
	for i, beam := range l.beams {
		distance := min(l.nearest[i], walls.Cast(origin, l.mirrored(beam).Turned(ahead), min(l.nearest[i], l.Max)))
		switch deviation := noise.NormFloat64() * l.Deviation; {
		case distance > l.Max:
			distance = math.Inf(1)
		case distance < l.Min:
			distance = math.Inf(-1)
		default:
			distance = min(max(distance+deviation, l.Min), l.Max)
		}
		ranges[i] = float32(distance)
	}
}

func (l *Laser) mirrored(p floor.Point) floor.Point {
	if l.UpsideDown {
		p.Y = -p.Y
	}
	return p
}

// shade shortens the beams that meet a disc, which is given in the laser's frame. It tries only those that point at it.
func (l *Laser) shade(disc floor.Point, radius float64) {
	distance := disc.Length()
	switch {
	case distance-radius > l.Max:
		return
	case distance <= radius:
		clear(l.nearest)
		return
	case l.increment < 1e-9:
		l.shadeBeams(0, len(l.beams)-1, disc, radius)
		return
	}
	bearing, half := math.Atan2(disc.Y, disc.X), math.Asin(radius/distance)
	for _, lap := range [...]float64{-2 * math.Pi, 0, 2 * math.Pi} {
		first := max(math.Ceil((bearing+lap-half-l.first)/l.increment), 0)
		last := min(math.Floor((bearing+lap+half-l.first)/l.increment), float64(len(l.beams)-1))
		if first <= last {
			l.shadeBeams(int(first), int(last), disc, radius)
		}
	}
}

func (l *Laser) shadeBeams(first, last int, disc floor.Point, radius float64) {
	for i := first; i <= last; i++ {
		l.nearest[i] = min(l.nearest[i], floor.Approach(floor.Point{}, l.beams[i], disc, radius))
	}
}

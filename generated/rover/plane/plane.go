// Package plane is the geometry that the rover's components share.
package plane

import (
	"math"

	"github.com/robogen/robogen/generated/rover/datatypes"
	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
)

// Radius is the rover's, in metres.
const Radius = 0.2

// Wrap returns an angle as one from -π to π.
func Wrap(angle float64) float64 { return math.Remainder(angle, 2*math.Pi) }

// Blend returns the pose a fraction of the way from a to b.
func Blend(a, b geometrymsgs.Pose2D, fraction float64) geometrymsgs.Pose2D {
	return geometrymsgs.Pose2D{X: a.X + fraction*(b.X-a.X), Y: a.Y + fraction*(b.Y-a.Y), Theta: a.Theta + fraction*Wrap(b.Theta-a.Theta)}
}

// Lift returns a pose on the floor as one in space.
func Lift(p geometrymsgs.Pose2D) geometrymsgs.Pose {
	z, w := math.Sincos(p.Theta / 2)
	return geometrymsgs.Pose{Position: geometrymsgs.Point{X: p.X, Y: p.Y}, Orientation: geometrymsgs.Quaternion{Z: z, W: w}}
}

// Flatten is the reverse of Lift.
func Flatten(p geometrymsgs.Pose) geometrymsgs.Pose2D {
	return geometrymsgs.Pose2D{X: p.Position.X, Y: p.Position.Y, Theta: 2 * math.Atan2(p.Orientation.Z, p.Orientation.W)}
}

// Relative returns how far a point lies ahead of a pose, and how far to its left.
func Relative(from geometrymsgs.Pose2D, x, y float64) (ahead, left float64) {
	sin, cos := math.Sincos(from.Theta)
	return (x-from.X)*cos + (y-from.Y)*sin, (y-from.Y)*cos - (x-from.X)*sin
}

// Clearance returns the distance from a point to the nearest wall or pillar.
func Clearance(room datatypes.Room, x, y float64) float64 {
	nearest := min(x, y, room.Width-x, room.Depth-y)
	for _, pillar := range room.Pillars {
		nearest = min(nearest, math.Hypot(x-pillar.X, y-pillar.Y)-pillar.Radius)
	}
	return nearest
}

// Cast returns the distance from a pose to what lies straight ahead of it.
func Cast(room datatypes.Room, ray geometrymsgs.Pose2D) float64 {
	sin, cos := math.Sincos(ray.Theta)
	nearest := min(max(-ray.X/cos, (room.Width-ray.X)/cos), max(-ray.Y/sin, (room.Depth-ray.Y)/sin))
	for _, pillar := range room.Pillars {
		if ahead, left := Relative(ray, pillar.X, pillar.Y); ahead > 0 && math.Abs(left) < pillar.Radius {
			nearest = min(nearest, ahead-math.Sqrt(pillar.Radius*pillar.Radius-left*left))
		}
	}
	return nearest
}

package pose

import "math"

// Planar is a Transform that stays in the plane. Theta turns anticlockwise, and in results it lies in (-π, π].
type Planar struct{ X, Y, Theta float64 }

// WrapAngle returns the same direction in (-π, π]. Of a difference of two angles, that is the shorter way round.
func WrapAngle(angle float64) float64 {
	if -math.Pi < angle && angle <= math.Pi {
		return angle
	}
	angle = math.Remainder(angle, 2*math.Pi)
	if angle == -math.Pi {
		return math.Pi
	}
	return angle
}

// Apply takes a point from the child frame to the parent, and keeps its height.
func (p Planar) Apply(point Vector) Vector {
	sin, cos := math.Sincos(p.Theta)
	return Vector{p.X + cos*point.X - sin*point.Y, p.Y + sin*point.X + cos*point.Y, point.Z}
}

// Compose chains two poses: q is given in p's frame, and the result in p's parent.
func (p Planar) Compose(q Planar) Planar {
	at := p.Apply(Vector{X: q.X, Y: q.Y})
	return Planar{at.X, at.Y, WrapAngle(p.Theta + q.Theta)}
}

// Inverse returns where the parent lies in the child.
func (p Planar) Inverse() Planar { return p.Between(Planar{}) }

// Between returns q as seen from p, where both have the same parent. So p.Compose(p.Between(q)) is q.
func (p Planar) Between(q Planar) Planar {
	return Planar{Theta: -p.Theta}.Compose(Planar{q.X - p.X, q.Y - p.Y, q.Theta})
}

// Interpolate moves in a straight line and turns the shorter way, from p at fraction 0 to another at 1.
func (p Planar) Interpolate(to Planar, fraction float64) Planar {
	return Planar{
		X:     p.X + (to.X-p.X)*fraction,
		Y:     p.Y + (to.Y-p.Y)*fraction,
		Theta: WrapAngle(p.Theta + WrapAngle(to.Theta-p.Theta)*fraction),
	}
}

// Transform returns p in space, level and at height 0.
func (p Planar) Transform() Transform {
	sin, cos := math.Sincos(p.Theta / 2)
	return Transform{Vector{X: p.X, Y: p.Y}, Quaternion{Z: sin, W: cos}}
}

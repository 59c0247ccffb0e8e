package pose

import "math"

// Quaternion is a rotation. Its length must be 1, as Normalized makes it, except that the zero value stands for
// no rotation. A quaternion and its negative are the same rotation, so compare two by a.Between(b).Angle().
type Quaternion struct{ X, Y, Z, W float64 }

// RPY returns the rotation by roll about the x axis, then pitch about y, then yaw about z. The axes stay fixed, as in URDF.
func RPY(roll, pitch, yaw float64) Quaternion {
	sr, cr := math.Sincos(roll / 2)
	sp, cp := math.Sincos(pitch / 2)
	sy, cy := math.Sincos(yaw / 2)
	return Quaternion{
		X: sr*cp*cy - cr*sp*sy,
		Y: cr*sp*cy + sr*cp*sy,
		Z: cr*cp*sy - sr*sp*cy,
		W: cr*cp*cy + sr*sp*sy,
	}
}

// AxisAngle returns the rotation by an angle about an axis of any length. The zero axis gives no rotation.
func AxisAngle(axis Vector, angle float64) Quaternion {
	length := axis.Length()
	if length == 0 {
		return Quaternion{W: 1}
	}
	sin, cos := math.Sincos(angle / 2)
	axis = axis.Scale(sin / length)
	return Quaternion{axis.X, axis.Y, axis.Z, cos}
}

// explicit spells the zero value as the identity that it stands for.
func (q Quaternion) explicit() Quaternion {
	if q == (Quaternion{}) {
		q.W = 1
	}
	return q
}

func (q Quaternion) vector() Vector { return Vector{q.X, q.Y, q.Z} }

func (q Quaternion) dot(r Quaternion) float64 { return q.X*r.X + q.Y*r.Y + q.Z*r.Z + q.W*r.W }

// Normalized returns q scaled to length 1.
func (q Quaternion) Normalized() Quaternion {
	q = q.explicit()
	length := math.Sqrt(q.dot(q))
	return Quaternion{q.X / length, q.Y / length, q.Z / length, q.W / length}
}

// RPY returns roll and yaw in (-π, π], and pitch in [-π/2, π/2]. At a pitch of ±π/2, roll and yaw turn about the
// same axis; then roll is 0.
func (q Quaternion) RPY() (roll, pitch, yaw float64) {
	const locked = 1e-12
	q = q.explicit()
	// One pair of terms gives yaw-roll and the other yaw+roll. Only the pair that vanishes at a pole loses its
	// precision near it, and there its angle has no effect.
	up := math.Hypot(q.W+q.Y, q.Z-q.X)
	down := math.Hypot(q.W-q.Y, q.Z+q.X)
	halfDifference := math.Atan2(q.Z-q.X, q.W+q.Y)
	halfSum := math.Atan2(q.Z+q.X, q.W-q.Y)
	switch {
	case down < locked*up:
		halfSum = halfDifference
	case up < locked*down:
		halfDifference = halfSum
	}
	pitch = math.Atan2(2*(q.W*q.Y-q.X*q.Z), up*down)
	return WrapAngle(halfSum - halfDifference), pitch, WrapAngle(halfSum + halfDifference)
}

// Yaw returns the heading: the last of RPY's angles.
func (q Quaternion) Yaw() float64 {
	_, _, yaw := q.RPY()
	return yaw
}

// Angle returns how far q turns, from 0 to π.
func (q Quaternion) Angle() float64 { return 2 * math.Atan2(q.vector().Length(), math.Abs(q.W)) }

// Compose returns the rotation that applies r, and then q.
func (q Quaternion) Compose(r Quaternion) Quaternion {
	q = q.explicit()
	r = r.explicit()
	return Quaternion{
		X: q.W*r.X + q.X*r.W + q.Y*r.Z - q.Z*r.Y,
		Y: q.W*r.Y + q.Y*r.W + q.Z*r.X - q.X*r.Z,
		Z: q.W*r.Z + q.Z*r.W + q.X*r.Y - q.Y*r.X,
		W: q.W*r.W - q.X*r.X - q.Y*r.Y - q.Z*r.Z,
	}
}

// Inverse returns the rotation that undoes q.
func (q Quaternion) Inverse() Quaternion {
	// Unlike negation, subtraction makes no -0 for people to read.
	return Quaternion{0 - q.X, 0 - q.Y, 0 - q.Z, q.explicit().W}
}

// Between returns r as seen from q, so that q.Compose(q.Between(r)) is r.
func (q Quaternion) Between(r Quaternion) Quaternion { return q.Inverse().Compose(r) }

// Apply rotates a vector.
func (q Quaternion) Apply(v Vector) Vector {
	axis := q.vector()
	across := axis.Cross(v).Scale(2)
	return v.Add(across.Scale(q.W)).Add(axis.Cross(across))
}

// Interpolate turns at a steady rate along the shortest arc from q, at fraction 0, to another rotation, at 1.
func (q Quaternion) Interpolate(to Quaternion, fraction float64) Quaternion {
	q = q.explicit()
	to = to.explicit()
	cos := q.dot(to)
	a, b := arcWeights(math.Abs(cos), fraction)
	if cos < 0 {
		b = -b
	}
	return Quaternion{a*q.X + b*to.X, a*q.Y + b*to.Y, a*q.Z + b*to.Z, a*q.W + b*to.W}
}

// arcWeights returns sin((1-t)θ)/sin θ and sin(tθ)/sin θ.
func arcWeights(cos, t float64) (from, to float64) {
	if x := cos - 1; x > -1e-3 {
		return shortArcWeight(x, 1-t), shortArcWeight(x, t)
	}
	sin := math.Sqrt((1 - cos) * (1 + cos))
	sinPart, cosPart := math.Sincos(t * math.Atan2(sin, cos))
	to = sinPart / sin
	return cosPart - cos*to, to
}

// shortArcWeight sums the power series of sin(tθ)/sin θ in x = cos θ - 1. Neighbouring samples mostly lie this close,
// where the series is exact to rounding, quicker than the sines, and divides by nothing.
func shortArcWeight(x, t float64) float64 {
	tt := t * t
	sum := 1 + x*(tt-16)*(1.0/36)
	sum = 1 + x*(tt-9)*(1.0/21)*sum
	sum = 1 + x*(tt-4)*(1.0/10)*sum
	sum = 1 + x*(tt-1)*(1.0/3)*sum
	return t * sum
}

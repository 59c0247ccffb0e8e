// Package pose is the algebra of positions and orientations, in the plane and in space, with or without uncertainty.
//
// Its conventions are ROS's: metres, radians and right-handed frames. The zero value of every type is the identity,
// which moves and turns nothing. All are plain values, and nothing here allocates.
package pose

import "math"

// Vector is a point or a direction.
type Vector struct{ X, Y, Z float64 }

// Add returns v + w.
func (v Vector) Add(w Vector) Vector { return Vector{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Sub returns v - w.
func (v Vector) Sub(w Vector) Vector { return Vector{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Scale returns v times a factor.
func (v Vector) Scale(factor float64) Vector { return Vector{v.X * factor, v.Y * factor, v.Z * factor} }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) float64 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

// Cross returns the vector product v × w.
func (v Vector) Cross(w Vector) Vector {
	return Vector{v.Y*w.Z - v.Z*w.Y, v.Z*w.X - v.X*w.Z, v.X*w.Y - v.Y*w.X}
}

// Length returns the distance from the origin.
func (v Vector) Length() float64 { return math.Sqrt(v.Dot(v)) }

// Interpolate returns the point on the line from v, at fraction 0, to another, at 1.
func (v Vector) Interpolate(to Vector, fraction float64) Vector {
	return v.Add(to.Sub(v).Scale(fraction))
}

package floor

import "math"

// Point is a place or a displacement in the plane.
type Point struct{ X, Y float64 }

// Heading returns the unit vector at an angle.
func Heading(angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{cos, sin}
}

// Plus returns p + q.
func (p Point) Plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Minus returns p - q.
func (p Point) Minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns p, scaled.
func (p Point) Times(factor float64) Point { return Point{p.X * factor, p.Y * factor} }

// Length returns the distance from the origin.
func (p Point) Length() float64 { return math.Sqrt(p.dot(p)) }

// Turned returns p, turned by the angle of a unit vector.
func (p Point) Turned(by Point) Point { return Point{p.X*by.X - p.Y*by.Y, p.X*by.Y + p.Y*by.X} }

func (p Point) dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }
func (p Point) swapped() Point      { return Point{p.Y, p.X} }

// Approach returns how far a point can go in a unit direction until it is within some distance of a centre,
// or infinity. One that is there already can only go away.
func Approach(from, direction, centre Point, distance float64) float64 {
	offset := centre.Minus(from)
	along := offset.dot(direction)
	depth := distance*distance - (offset.dot(offset) - along*along)
	if along <= 0 || depth <= 0 {
		return math.Inf(1)
	}
	return max(along-math.Sqrt(depth), 0)
}

// approachCell is Approach for the unit square whose lower left corner is given.
func approachCell(from, direction, corner Point, distance float64) float64 {
	from = from.Minus(corner)
	return min(
		approachSide(from, direction, distance),
		approachSide(from.swapped(), direction.swapped(), distance),
		Approach(from, direction, Point{0, 0}, distance),
		Approach(from, direction, Point{1, 0}, distance),
		Approach(from, direction, Point{0, 1}, distance),
		Approach(from, direction, Point{1, 1}, distance),
	)
}

// approachSide is Approach for the left and right sides of the unit square, without their ends.
func approachSide(from, direction Point, distance float64) float64 {
	gap := -from.X
	if direction.X < 0 {
		gap = from.X - 1
	}
	if gap < 0 || direction.X == 0 {
		return math.Inf(1)
	}
	travel := max(gap-distance, 0) / math.Abs(direction.X)
	if y := from.Y + travel*direction.Y; y < 0 || y > 1 {
		return math.Inf(1)
	}
	return travel
}

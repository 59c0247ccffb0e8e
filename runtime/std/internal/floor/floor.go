// Package floor tells where rays and discs meet the walls of an occupancy grid.
package floor

import (
	"errors"
	"fmt"
	"math"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// wallFrom is the least occupancy of a wall.
const wallFrom = 50

// Floor reads a grid's cells, and neither copies nor changes them. All beyond the grid's edge is wall.
// Its methods take and give metres in the grid's frame; within, it counts in cells from the grid's origin.
type Floor struct {
	cells         []int8
	width, height int
	resolution    float64
	origin, axis  Point
}

// New checks a grid.
func New(grid navmsgs.OccupancyGrid) (*Floor, error) {
	info, q := grid.Info, grid.Info.Origin.Orientation
	f := &Floor{
		cells:      grid.Data,
		width:      int(info.Width),
		height:     int(info.Height),
		resolution: float64(info.Resolution),
		origin:     Point{info.Origin.Position.X, info.Origin.Position.Y},
		axis:       Heading(math.Atan2(2*(q.W*q.Z+q.X*q.Y), q.W*q.W+q.X*q.X-q.Y*q.Y-q.Z*q.Z)),
	}
	switch {
	case len(f.cells) == 0 || uint64(len(f.cells)) != uint64(info.Width)*uint64(info.Height):
		return nil, fmt.Errorf("the map of %d by %d cells holds %d values", info.Width, info.Height, len(f.cells))
	case f.resolution <= 0 || !sanity.Finite(f.resolution):
		return nil, fmt.Errorf("the map has a resolution of %v", info.Resolution)
	case !sanity.Finite(f.origin.X, f.origin.Y, f.axis.X):
		return nil, errors.New("the map's origin is not finite")
	}
	return f, nil
}

func (f *Floor) turnedIn(direction Point) Point { return direction.Turned(Point{f.axis.X, -f.axis.Y}) }
func (f *Floor) inCells(p Point) Point {
	return f.turnedIn(p.Minus(f.origin)).Times(1 / f.resolution)
}

// within reports whether a point, in cells, lies at least a margin inside the edge.
func (f *Floor) within(p Point, margin float64) bool {
	return p.X >= margin && p.Y >= margin && p.X+margin < float64(f.width) && p.Y+margin < float64(f.height)
}

func (f *Floor) wall(column, row int) bool {
	return uint(column) >= uint(f.width) || uint(row) >= uint(f.height) || f.cells[row*f.width+column] >= wallFrom
}

// Contains reports whether a point lies on the grid.
func (f *Floor) Contains(p Point) bool { return f.within(f.inCells(p), 0) }

// Known reports whether a point lies in a cell that has been mapped.
func (f *Floor) Known(p Point) bool {
	p = f.inCells(p)
	return f.within(p, 0) && f.cells[int(p.Y)*f.width+int(p.X)] >= 0
}

// Across returns the point that lies at two fractions of the grid's width and height.
func (f *Floor) Across(x, y float64) Point {
	return Point{x * float64(f.width), y * float64(f.height)}.Times(f.resolution).Turned(f.axis).Plus(f.origin)
}

// span returns the first and the last cell of a stretch, which may be those just beyond the edge.
func span(low, high float64, size int) (first, last int) {
	clamp := func(x float64) int { return int(min(max(math.Floor(x), -1), float64(size))) }
	return clamp(low), clamp(high)
}

// Fits reports whether a disc is clear of the walls.
func (f *Floor) Fits(centre Point, radius float64) bool {
	p, r := f.inCells(centre), radius/f.resolution
	if !f.within(p, r) {
		return false
	}
	left, right := span(p.X-r, p.X+r, f.width)
	bottom, top := span(p.Y-r, p.Y+r, f.height)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			if !f.wall(column, row) {
				continue
			}
			nearest := Point{min(max(p.X, float64(column)), float64(column+1)), min(max(p.Y, float64(row)), float64(row+1))}
			if nearest.Minus(p).Length() < r {
				return false
			}
		}
	}
	return true
}

// Sweep returns how far a disc can go in a unit direction, up to a limit, before it touches a wall.
func (f *Floor) Sweep(centre Point, radius float64, direction Point, limit float64) float64 {
	p, r := f.inCells(centre), radius/f.resolution
	direction = f.turnedIn(direction)
	end := p.Plus(direction.Times(limit / f.resolution))
	left, right := span(min(p.X, end.X)-r, max(p.X, end.X)+r, f.width)
	bottom, top := span(min(p.Y, end.Y)-r, max(p.Y, end.Y)+r, f.height)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			if f.wall(column, row) {
				limit = min(limit, approachCell(p, direction, Point{float64(column), float64(row)}, r)*f.resolution)
			}
		}
	}
	return limit
}

// Cast returns the distance to the first wall in a unit direction, or infinity if that is beyond a limit.
// It visits each cell that the ray crosses.
func (f *Floor) Cast(from, direction Point, limit float64) float64 {
	p := f.inCells(from)
	if !f.within(p, 0) {
		return 0
	}
	direction = f.turnedIn(direction)
	column, row := int(p.X), int(p.Y)
	columnStep, nextColumn, perColumn := crossings(p.X, direction.X)
	rowStep, nextRow, perRow := crossings(p.Y, direction.Y)
	travelled, reach := 0.0, limit/f.resolution
	for travelled <= reach {
		if f.wall(column, row) {
			return travelled * f.resolution
		}
		if nextColumn < nextRow {
			travelled = nextColumn
			nextColumn += perColumn
			column += columnStep
		} else {
			travelled = nextRow
			nextRow += perRow
			row += rowStep
		}
	}
	return math.Inf(1)
}

// crossings tells, for one axis, which way a ray steps, after what length it first does, and how often.
func crossings(start, direction float64) (step int, first, every float64) {
	inCell := start - math.Floor(start)
	switch {
	case direction > 0:
		return 1, (1 - inCell) / direction, 1 / direction
	case direction < 0:
		return -1, inCell / -direction, 1 / -direction
	}
	return 0, math.Inf(1), 0
}

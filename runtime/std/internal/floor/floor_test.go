package floor

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
)

// rubble returns a floor that is turned and moved, and the outlines of its walls and its edge.
func rubble(t *testing.T, random *rand.Rand) (f *Floor, sides [][2]Point) {
	const width, height, resolution = 30, 20, 0.25
	yaw, origin := random.Float64()*7, Point{random.Float64() * 9, -3}
	grid := navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: width, Height: height, Resolution: resolution}}
	grid.Info.Origin.Position.X = origin.X
	grid.Info.Origin.Position.Y = origin.Y
	grid.Info.Origin.Orientation.Z, grid.Info.Origin.Orientation.W = math.Sincos(yaw / 2)
	at := func(x, y int) Point {
		return origin.Plus(Heading(yaw).Times(float64(x) * resolution)).Plus(Heading(yaw + math.Pi/2).Times(float64(y) * resolution))
	}
	outline := func(x, y, w, h int) {
		a, b, c, d := at(x, y), at(x+w, y), at(x+w, y+h), at(x, y+h)
		sides = append(sides, [2]Point{a, b}, [2]Point{b, c}, [2]Point{c, d}, [2]Point{d, a})
	}
	outline(0, 0, width, height)
	for i := range width * height {
		cell := []int8{-1, 0, 49}[random.IntN(3)]
		if random.IntN(25) == 0 {
			cell = []int8{50, 100}[random.IntN(2)]
			outline(i%width, i/width, 1, 1)
		}
		grid.Data = append(grid.Data, cell)
	}
	f, err := New(grid)
	require.NoError(t, err)
	return f, sides
}

func cross(p, q Point) float64 { return p.X*q.Y - p.Y*q.X }

func naiveCast(sides [][2]Point, from, direction Point) float64 {
	nearest := math.Inf(1)
	for _, side := range sides {
		along, offset := side[1].Minus(side[0]), side[0].Minus(from)
		distance, share := cross(offset, along)/cross(direction, along), cross(offset, direction)/cross(direction, along)
		if distance >= 0 && share >= 0 && share <= 1 {
			nearest = min(nearest, distance)
		}
	}
	return nearest
}

func naiveClearance(sides [][2]Point, p Point) float64 {
	nearest := math.Inf(1)
	for _, side := range sides {
		along, offset := side[1].Minus(side[0]), p.Minus(side[0])
		nearest = min(nearest, offset.Minus(along.Times(min(max(offset.dot(along)/along.dot(along), 0), 1))).Length())
	}
	return nearest
}

func TestRaysAgreeWithCrossingEverySide(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		f, sides := rubble(t, random)
		for range 500 {
			from, direction := f.Across(random.Float64(), random.Float64()), Heading(random.Float64()*7)
			got, want := f.Cast(from, direction, 3), naiveCast(sides, from, direction)
			switch {
			case !f.Fits(from, 1e-9):
				require.Zero(t, got)
			case want > 3:
				require.True(t, math.IsInf(got, 1))
			default:
				require.InDelta(t, want, got, 1e-9)
			}
		}
	}
}

func TestADiscGoesUntilItTouchesAndNoFurther(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	stopped := 0
	for range 10 {
		f, sides := rubble(t, random)
		for range 200 {
			from, direction := f.Across(random.Float64(), random.Float64()), Heading(random.Float64()*7)
			radius := 0.01 + random.Float64()*0.4
			if !f.Fits(from, 1e-9) {
				continue
			}
			require.Equal(t, naiveClearance(sides, from) >= radius, f.Fits(from, radius))
			if !f.Fits(from, radius) {
				continue
			}
			travel := f.Sweep(from, radius, direction, 2)
			for gone := 0.0; gone < travel; gone += 0.01 {
				require.Greater(t, naiveClearance(sides, from.Plus(direction.Times(gone))), radius-1e-9)
			}
			if end := from.Plus(direction.Times(travel)); travel < 2 {
				stopped++
				require.InDelta(t, radius, naiveClearance(sides, end), 1e-9)
				require.InDelta(t, travel, f.Sweep(end, radius, direction.Times(-1), travel), 1e-9, "it can back away")
			}
		}
	}
	assert.Greater(t, stopped, 500)
}

func TestRaysAlongTheAxesAndBetweenCellsThatMeetAtACorner(t *testing.T) {
	f, err := New(navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: 2, Height: 2, Resolution: 1}, Data: []int8{0, 100, 100, 0}})
	require.NoError(t, err)
	middle := Point{0.5, 0.5}
	for _, direction := range []Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
		assert.InDelta(t, 0.5, f.Cast(middle, direction, 9), 1e-12)
	}
	assert.InDelta(t, math.Sqrt2/2, f.Cast(middle, Point{math.Sqrt2 / 2, math.Sqrt2 / 2}, 9), 1e-12)
	assert.Zero(t, f.Cast(Point{-1, math.NaN()}, Point{1, 0}, 9))
}

func TestBadGrids(t *testing.T) {
	grid := navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: 2, Height: 1}, Data: []int8{0}}
	_, err := New(grid)
	require.EqualError(t, err, "the map of 2 by 1 cells holds 1 values")
	grid.Info.Width = 1
	_, err = New(grid)
	require.EqualError(t, err, "the map has a resolution of 0")
	grid.Info.Resolution = 1
	grid.Info.Origin.Orientation.W = math.NaN()
	_, err = New(grid)
	require.EqualError(t, err, "the map's origin is not finite")
}

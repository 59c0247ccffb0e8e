package route

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/pose"
)

// plan is on a map of 5 m square. A wall parts it at x = 2.5, with doors at y = 0.75 and y = 4.25.
func plan(from, to pose.Vector, obstacles ...pose.Vector) []pose.Vector {
	floor := navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: 20, Height: 20, Resolution: 0.25}, Data: make([]int8, 400)}
	for row := range 20 {
		if row == 0 || row > 4 && row < 15 || row == 19 {
			floor.Data[row*20+10] = 100
		}
	}
	return Plan(floor, obstacles, 0.4, from, to)
}

func TestAWayTakesTheNearestDoorThatIsFree(t *testing.T) {
	from, to := pose.Vector{X: 1, Y: 2}, pose.Vector{X: 4, Y: 2}
	var obstacles []pose.Vector
	for _, door := range []float64{0.75, 4.25} {
		way := plan(from, to, obstacles...)
		require.NotEmpty(t, way)
		assert.Equal(t, to, way[len(way)-1])
		last := from
		for _, point := range way {
			assert.Less(t, point.Sub(last).Length(), 0.6)
			if point.X > 2.5 && point.X < 2.75 {
				assert.InDelta(t, door, point.Y, 0.2)
			}
			last = point
		}
		obstacles = append(obstacles, pose.Vector{X: 2.6, Y: door, Z: 1})
	}
	assert.Nil(t, plan(from, to, obstacles...))
}

func TestAWayLeadsOutOfATightSpotButNotIntoOne(t *testing.T) {
	tight, open := pose.Vector{X: 2.4, Y: 2.5}, pose.Vector{X: 1, Y: 1}
	assert.NotEmpty(t, plan(tight, open))
	assert.Nil(t, plan(open, tight))
	assert.Equal(t, []pose.Vector{open}, plan(open, open))
}

func TestNoWayLeadsOffTheMap(t *testing.T) {
	assert.Nil(t, plan(pose.Vector{X: 1, Y: 1}, pose.Vector{X: -1}))
	assert.Nil(t, Plan(navmsgs.OccupancyGrid{}, []pose.Vector{{X: 1}}, 0.4, pose.Vector{}, pose.Vector{X: 1}))
}

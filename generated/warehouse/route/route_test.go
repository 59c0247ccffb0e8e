package route

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/pose"
)

// twoDoors is 5 m square. A wall parts it at x = 2.5, with doors at y = 0.75 and y = 4.25.
func twoDoors() *Planner {
	grid := navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: 20, Height: 20, Resolution: 0.25}, Data: make([]int8, 400)}
	for row := range 20 {
		if row == 0 || row > 4 && row < 15 || row == 19 {
			grid.Data[row*20+10] = 100
		}
	}
	return New(grid, 0.3)
}

func TestAWayTakesTheNearestDoorThatIsFree(t *testing.T) {
	from, to := pose.Vector{X: 1, Y: 2}, pose.Vector{X: 4, Y: 2}
	var obstacles []pose.Vector
	for _, door := range []float64{0.75, 4.25} {
		way := twoDoors().Plan(from, to, obstacles)
		require.NotEmpty(t, way)
		assert.Equal(t, to, way[len(way)-1])
		for _, point := range way {
			if point.X > 2.5 && point.X < 2.75 {
				assert.InDelta(t, door, point.Y, 0.2)
			}
		}
		assert.InDelta(t, 2*from.Sub(pose.Vector{X: 2.5, Y: door}).Length(), Length(from, way), 1.5)
		obstacles = append(obstacles, pose.Vector{X: 2.6, Y: door})
	}
	assert.Nil(t, twoDoors().Plan(from, to, obstacles))
}

func TestAWayLeadsOutOfATightSpotButNotIntoOne(t *testing.T) {
	tight, open := pose.Vector{X: 2.4, Y: 2.5}, pose.Vector{X: 1, Y: 1}
	assert.NotEmpty(t, twoDoors().Plan(tight, open, nil))
	assert.Nil(t, twoDoors().Plan(open, tight, nil))
	assert.Nil(t, twoDoors().Plan(open, pose.Vector{X: -1}, nil))
	assert.Equal(t, []pose.Vector{open}, twoDoors().Plan(open, open, nil))
}

package world

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
)

// corridor is 1 m wide, and has these cells from x = 0 on.
func corridor(cells ...int8) navmsgs.OccupancyGrid {
	return navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: uint32(len(cells)), Height: 1, Resolution: 1}, Data: cells}
}

func cart(speed float64) datatypes.BodyRequest {
	return datatypes.BodyRequest{
		Name: "cart", Start: geometrymsgs.Pose2D{X: 0.5, Y: 0.5}, Radius: 0.25, WheelRadius: 1, WheelSeparation: 0.4,
		Wheels: datatypes.WheelSpeeds{Left: speed, Right: speed}, Timeout: 510 * time.Millisecond,
	}
}

func TestABodyWaitsForTheMapAndStopsWhenItsCommandsDo(t *testing.T) {
	h := NewHarness(t)
	h.In.Requests.Send(cart(1))
	h.Advance(time.Second)
	require.Empty(t, h.Out.Scene.Last().Data.Bodies)
	h.In.Map.Send(corridor(0, 0, 0))
	h.Advance(time.Minute)
	body := h.Out.Scene.Last().Data.Bodies[0]
	assert.InDelta(t, 1.01, body.Pose.X, 1e-9)
	assert.Zero(t, body.Speed)
}

func TestANewMapClosesADoor(t *testing.T) {
	h := NewHarness(t)
	h.In.Map.Send(corridor(0, 0, 0))
	h.In.Requests.Send(cart(0))
	h.Advance(time.Second)
	h.In.Map.Send(corridor(0, 100, 0))
	h.In.Requests.Send(cart(4))
	h.Advance(time.Second)
	body := h.Out.Scene.Last().Data.Bodies[0]
	assert.InDelta(t, 0.75, body.Pose.X, 1e-5)
	assert.True(t, body.Touching)
}

func TestAStartInAWallIsAnError(t *testing.T) {
	h := NewHarness(t)
	h.In.Map.Send(corridor(100, 0))
	h.In.Requests.Send(cart(0))
	h.Advance(time.Second)
	assert.ErrorContains(t, h.Err(), `the body "cart" starts at (0.5, 0.5), in a wall; there is room at {x: 1.38, y: 0.50}`)
}

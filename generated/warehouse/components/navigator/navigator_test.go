package navigator

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/warehouse/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/sensormsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/stdmsgs"
	rt "github.com/robogen/robogen/runtime"
)

// stuck has set out for a goal in an empty room, but its robot never moves.
func stuck(t *testing.T) *Harness {
	h := NewHarness(t)
	h.SetFrames("base_link: {parent: map, xyz: [1.1, 1.1, 0]}")
	h.In.Map.Send(navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: 20, Height: 10, Resolution: 0.25}, Data: make([]int8, 200)})
	h.Goal.GoTo.Send(geometrymsgs.Pose2D{X: 4, Y: 1.1})
	scanFor(h, time.Second)
	require.Positive(t, h.Out.Command.Last().Data.Linear.X)
	return h
}

func scanFor(h *Harness, length time.Duration) {
	const period = 100 * time.Millisecond
	for range length / period {
		h.In.Scan.Send(sensormsgs.LaserScan{Header: stdmsgs.Header{Stamp: h.Now(), FrameID: "laser"}})
		h.Advance(period)
	}
}

func TestEveryEarlyEndOfAGoalStopsTheRobot(t *testing.T) {
	for name, end := range map[string]struct {
		cause func(*Harness)
		want  rt.Outcome
	}{
		"a cancel":    {func(h *Harness) { h.Goal.GoTo.Cancel() }, rt.Canceled},
		"no scans":    {func(h *Harness) { h.Advance(time.Second) }, rt.Aborted},
		"no progress": {func(h *Harness) { scanFor(h, h.Params.Patience) }, rt.Aborted},
	} {
		t.Run(name, func(t *testing.T) {
			h := stuck(t)
			end.cause(h)
			assert.Equal(t, end.want, h.Goal.GoTo.Last().Outcome)
			assert.Zero(t, h.Out.Command.Last().Data)
		})
	}
}

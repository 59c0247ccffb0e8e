package rover

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/rover/datatypes"
	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/rover/plane"
	"github.com/robogen/robogen/runtime/rttest"
)

func TestItReachesItsGoalWithoutACollision(t *testing.T) {
	h := NewHarness(t)
	truth := rttest.Watch[geometrymsgs.Pose2D](h.Rig, "sim.chassis.truth")
	commands := rttest.Watch[geometrymsgs.Twist](h.Rig, "autonomy.guard.safe")

	h.Advance(time.Minute)

	require.True(t, h.Stopped(), "the reporter ends the run at the goal")
	assert.InDelta(t, 7, truth.Last().Data.X, 0.2)
	assert.InDelta(t, 5, truth.Last().Data.Y, 0.2)
	for _, pose := range truth.Values() {
		require.Greater(t, plane.Clearance(datatypes.NewRoom(), pose.X, pose.Y), plane.Radius+0.1)
	}
	assert.Zero(t, commands.Last().Data)
}

package odometer

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/rover/plane"
)

func TestTheTwistIsInTheRoversOwnFrame(t *testing.T) {
	const (
		speed = -0.5
		turn  = 1.0
		step  = 10 * time.Millisecond
	)
	h := NewHarness(t)
	h.Params.MeasureSpeed = true
	for i := range 20 { // backwards on a circle, and past the heading π
		heading := 3 + turn*step.Seconds()*float64(i)
		sin, cos := math.Sincos(heading)
		h.In.Truth.Send(geometrymsgs.Pose2D{X: speed / turn * sin, Y: -speed / turn * cos, Theta: plane.Wrap(heading)})
		h.Advance(step)
	}
	for _, odometry := range h.Out.Odometry.Values()[2:] {
		assert.InDelta(t, speed, odometry.Twist.Twist.Linear.X, 1e-3)
		assert.InDelta(t, turn, odometry.Twist.Twist.Angular.Z, 1e-3)
	}
}

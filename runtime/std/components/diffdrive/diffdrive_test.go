package diffdrive

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
	"github.com/robogen/robogen/runtime/std/internal/logtest"
)

const tick = 100 * time.Millisecond

// newRobot returns one whose wheels are half a metre apart, and count millimetres.
func newRobot(t testing.TB) *Harness {
	h := NewHarness(t)
	h.Params.WheelRadius = 0.1
	h.Params.WheelSeparation = 0.5
	h.Params.CountsPerTurn = 200 * math.Pi
	return h
}

func command(h *Harness, speed, turn float64) datatypes.WheelSpeeds {
	h.In.Command.Send(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: speed}, Angular: geometrymsgs.Vector3{Z: turn}})
	return h.Out.Wheels.Last().Data
}

func count(h *Harness, gap time.Duration, left, right int64) navmsgs.Odometry {
	h.Advance(gap)
	h.In.Encoders.Send(datatypes.WheelCounts{Left: left, Right: right})
	return h.Out.Odometry.Last().Data
}

func TestASaturatedWheelKeepsTheCurve(t *testing.T) {
	h := newRobot(t)
	h.Params.MaxWheelSpeed = 15
	assert.Equal(t, datatypes.WheelSpeeds{Left: 5, Right: 15}, command(h, 1, 2))
	assert.Equal(t, datatypes.WheelSpeeds{Left: -15, Right: -5}, command(h, -2, 4))
	assert.Zero(t, command(h, 0, 0))
}

func TestTheWheelsStopWhenAnythingIsAmiss(t *testing.T) {
	for name, fault := range map[string]func(*Harness){
		"NaN":      func(h *Harness) { command(h, 1, math.NaN()) },
		"overflow": func(h *Harness) { command(h, math.MaxFloat64, 0) },
		"the end":  func(h *Harness) { h.Stop() },
		"silent commands": func(h *Harness) {
			count(h, 3*tick, 0, 0)
			h.Advance(2 * tick)
		},
	} {
		t.Run(name, func(t *testing.T) {
			h := newRobot(t)
			assert.NotZero(t, command(h, 1, 0))
			fault(h)
			assert.Zero(t, h.Out.Wheels.Last().Data)
		})
	}
}

func TestTheWheelsStandWhileTheEncodersAreSilent(t *testing.T) {
	h := newRobot(t)
	count(h, 0, 0, 0)
	h.Advance(4 * tick)
	assert.NotZero(t, command(h, 1, 0))
	h.Advance(tick)
	assert.Zero(t, h.Out.Wheels.Last().Data)
	assert.Zero(t, command(h, 1, 0))
	count(h, 0, 0, 0)
	assert.NotZero(t, command(h, 1, 0))
}

func TestOdometryFollowsAnArcExactly(t *testing.T) {
	h := newRobot(t)
	h.Params.OdomFrame = "a/odom"
	h.Params.BaseFrame = "a/base"
	assert.Zero(t, count(h, 0, 70, -30).Pose.Pose.Position)
	count(h, tick, 70+300, -30+500)
	odometry := count(h, 2*tick, 70+750, -30+1250) // one radian of a circle whose radius is a metre

	place := pose.FromPose(odometry.Pose.Pose)
	assert.InDeltaSlice(t, []float64{math.Sin(1), 1 - math.Cos(1), 1}, []float64{place.Translation.X, place.Translation.Y, place.Rotation.Yaw()}, 1e-12)
	assert.InDelta(t, 3, odometry.Twist.Twist.Linear.X, 1e-12)
	assert.InDelta(t, 3, odometry.Twist.Twist.Angular.Z, 1e-12)
	assert.InEpsilon(t, (1e-4*1.2+1e-6/3)/4/0.04, odometry.Twist.Covariance[0], 1e-9)
	assert.Equal(t, h.Now(), odometry.Header.Stamp)
	assert.Equal(t, "a/odom", odometry.Header.FrameID)
	assert.Equal(t, "a/base", odometry.ChildFrameID)
	assert.Equal(t, []geometrymsgs.TransformStamped{{
		Header: odometry.Header, ChildFrameID: "a/base", Transform: pose.ToTransform[geometrymsgs.Transform](place),
	}}, h.Out.Tf.Last().Data.Transforms)
}

func TestCountersWrapAtTheirWidth(t *testing.T) {
	for _, c := range []struct {
		bits     uint8
		from, to int64
	}{
		{8, 250, 4}, {12, 4090, 4}, {16, 65530, 4}, {16, 32762, -32764}, {32, math.MaxUint32, 9}, {64, math.MaxInt64, math.MinInt64 + 9},
	} {
		h := newRobot(t)
		h.Params.CounterBits = c.bits
		count(h, 0, c.from, c.from)
		assert.InDelta(t, 0.01, count(h, tick, c.to, c.to).Pose.Pose.Position.X, 1e-12, c)
		assert.InDelta(t, -0.1, count(h, tick, c.from, c.from).Twist.Twist.Linear.X, 1e-12, c)
	}
}

func TestAResetCounterOrClockDoesNotMoveTheRobot(t *testing.T) {
	h := newRobot(t)
	h.Params.MaxWheelSpeed = 10
	count(h, 0, 50_000, 50_000)
	count(h, tick, 50_100, 50_100)
	reset := count(h, tick, 0, 0)
	assert.InDelta(t, 0.1, reset.Pose.Pose.Position.X, 1e-12)
	assert.InDelta(t, unmeasured, reset.Twist.Covariance[0], 0)
	assert.InDelta(t, 0.2, count(h, tick, 100, 100).Pose.Pose.Position.X, 1e-12)
	h.In.Encoders.SendAt(datatypes.WheelCounts{}, 0)
	assert.InDelta(t, 0.2, h.Out.Odometry.Last().Data.Pose.Pose.Position.X, 1e-12)
}

func TestReadingsWithOneStampGiveNoInfiniteSpeed(t *testing.T) {
	h := newRobot(t)
	count(h, 0, 0, 0)
	count(h, tick, 100, 100)
	assert.InDelta(t, 1, count(h, 0, 150, 150).Twist.Twist.Linear.X, 1e-12)
	assert.InDelta(t, 1, count(h, tick, 200, 200).Twist.Twist.Linear.X, 1e-12)
}

func TestTheCovarianceMatchesWheelsThatSlip(t *testing.T) {
	const steps, runs = 20, 20_000
	h := newRobot(t)
	for i := range int64(steps + 1) {
		count(h, tick, 100*i, 130*i)
	}
	odometry := h.Out.Odometry.Last().Data
	want := pose.FromPoseWithCovariance(odometry.Pose).Planar()

	random := rand.New(rand.NewPCG(1, 2))
	slipped := func(way float64) float64 { return way + random.NormFloat64()*math.Sqrt(h.Params.Slip*way) }
	var spread [9]float64
	for range runs {
		var x, y, heading float64
		for range steps {
			left, right := slipped(0.1), slipped(0.13)
			turn := (right - left) / 0.5
			x += (left + right) / 2 * math.Cos(heading+turn/2)
			y += (left + right) / 2 * math.Sin(heading+turn/2)
			heading += turn
		}
		off := [3]float64{x - want.Mean.X, y - want.Mean.Y, heading - want.Mean.Theta}
		for i := range spread {
			spread[i] += off[i/3] * off[i%3] / runs
		}
	}
	assert.InEpsilonSlice(t, spread[:], want.Covariance[:], 0.05)
}

func TestTheFramesNeedTwoNames(t *testing.T) {
	h := newRobot(t)
	h.Params.BaseFrame = "odom"
	h.Start()
	require.ErrorContains(t, h.Err(), "two different names")
}

func TestACounterNarrowerThanCounterBitsIsNamedAndGivesNoSpeed(t *testing.T) {
	for _, wrap := range [][2]int64{{4, 65530}, {32762, -32764}} {
		log := logtest.New(t)
		h := newRobot(log)
		count(h, 0, wrap[0], 0)
		odometry := count(h, tick, wrap[1], 10)
		assert.Zero(t, odometry.Twist.Twist)
		assert.Zero(t, odometry.Pose.Pose.Position)
		assert.Contains(t, log.Logged(), "counter_bits is 32, but it may have wrapped at 16")
	}
}

func TestAWheelMayRollAsFastAsItWasTold(t *testing.T) {
	h := newRobot(t)
	count(h, 0, 0, 0)
	command(h, 30, 0)
	assert.InDelta(t, 30, count(h, tick, 3000, 3000).Twist.Twist.Linear.X, 1e-9)
}

func TestStampsThatStandStillAreWarnedOf(t *testing.T) {
	log := logtest.New(t)
	h := newRobot(log)
	for i := range int64(20) {
		h.Advance(tick)
		h.In.Encoders.SendAt(datatypes.WheelCounts{Left: i, Right: i}, 0)
	}
	assert.Contains(t, log.Logged(), "the stamps of encoders do not advance")
}

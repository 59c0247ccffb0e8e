package body

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/internal/logtest"
	"github.com/robogen/robogen/runtime/std/internal/sim"
)

const step = 20 * time.Millisecond

// room is a Body in an empty room of 8 m by 4 m. A turn of its wheels is a metre.
type room struct {
	*Harness
	t     *testing.T
	world *sim.World
}

func newRoom(t *testing.T, seed uint64) *room {
	r := &room{Harness: NewHarness(t), t: t, world: sim.NewWorld(seed)}
	r.Params.Start = geometrymsgs.Pose2D{X: 2, Y: 1}
	r.Params.Radius = 0.25
	r.Params.WheelRadius = 1 / (2 * math.Pi)
	r.Params.WheelSeparation = 0.4
	r.Params.CountsPerTurn = 1000
	return r
}

func (r *room) enter() {
	grid := navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: 8, Height: 4, Resolution: 1}, Data: make([]int8, 32)}
	grid.Header.FrameID = "map"
	_, err := r.world.SetMap(grid)
	require.NoError(r.t, err)
	r.In.Map.Send(grid)
	r.drive(0, step)
}

// drive goes straight at a speed in m/s.
func (r *room) drive(speed float64, length time.Duration) {
	for range length / step {
		r.In.Wheels.Send(datatypes.WheelSpeeds{Left: 2 * math.Pi * speed, Right: 2 * math.Pi * speed})
		request := r.Out.Request.Last()
		require.NoError(r.t, r.world.Request(request.Source, request.Data))
		r.world.Advance(step)
		require.NoError(r.t, r.world.Admit())
		r.Advance(step)
		r.In.Scene.Send(*r.world.Scene())
	}
}

func TestEncodersWrapAndTheTruthIsKnown(t *testing.T) {
	r := newRoom(t, 1)
	r.Params.Slip = 0
	r.Params.CounterBits = 10
	r.enter()
	r.drive(-0.75, 1980*time.Millisecond)
	assert.Equal(t, datatypes.WheelCounts{Left: 2048 - 1485, Right: 2048 - 1485}, r.Out.Encoders.Last().Data)
	assert.Len(t, r.Out.Encoders.Values(), 100)
	truth := r.Out.Truth.Last().Data
	assert.InDeltaSlice(t, []float64{2 - 1.485, 1, -0.75}, []float64{truth.Pose.Pose.Position.X, truth.Pose.Pose.Position.Y, truth.Twist.Twist.Linear.X}, 1e-9)
	assert.Equal(t, []string{"map", "base_link"}, []string{truth.Header.FrameID, truth.ChildFrameID})
	assert.Equal(t, r.Now(), truth.Header.Stamp)
}

func TestAScanStartsBehindAndMarksWhatIsOutOfRange(t *testing.T) {
	r := newRoom(t, 1)
	r.Params.Beams = 4
	r.Params.RangeNoise = 0
	r.Params.RangeMin = 1.5
	r.Params.RangeMax = 5
	r.enter()
	r.drive(0, time.Second)
	assert.Len(t, r.Out.Scan.Values(), 11)
	scan := r.Out.Scan.Last()
	assert.Equal(t, []float32{2, float32(math.Inf(-1)), float32(math.Inf(1)), 3}, scan.Data.Ranges)
	assert.Equal(t, []float32{-math.Pi, math.Pi / 2, math.Pi / 2}, []float32{scan.Data.AngleMin, scan.Data.AngleMax, scan.Data.AngleIncrement})
	assert.Equal(t, scan.Stamp, scan.Data.Header.Stamp)
}

func TestTheLaserIsWhereItsFrameSays(t *testing.T) {
	for rpy, want := range map[string][]float32{
		"[0, 0, 0]":         {2.5, 1.25, 5.5, 2.75},
		"[0, 0, 1.5708]":    {1.25, 5.5, 2.75, 2.5},
		"[3.14, 0, 1.5708]": {1.25, 2.5, 2.75, 5.5},
		"[0, 3.14, 0]":      {5.5, 1.25, 2.5, 2.75},
	} {
		r := newRoom(t, 1)
		r.SetFrames("laser: {parent: base_link, xyz: [0.5, 0.25, 1], rpy: " + rpy + "}")
		r.Params.LaserFrame = "laser"
		r.Params.Beams = 4
		r.Params.RangeNoise = 0
		r.enter()
		scan := r.Out.Scan.Last().Data
		assert.InDeltaSlice(t, want, scan.Ranges, 1e-3, rpy)
		assert.Equal(t, "laser", scan.Header.FrameID)
	}
}

func TestALaserThatIsTiltedOrNowhereDoesNotStart(t *testing.T) {
	for frame, want := range map[string]string{"tilted": "is tilted by 0.30 rad", "absent": "laser_frame must be fixed to base_frame"} {
		r := newRoom(t, 1)
		r.SetFrames("tilted: {parent: base_link, rpy: [0, 0.3, 0]}")
		r.Params.LaserFrame = frame
		r.Start()
		assert.ErrorContains(t, r.Err(), want)
	}
}

func TestTheBumperReportsATouchBetweenItsReadings(t *testing.T) {
	r := newRoom(t, 1)
	r.Params.BumperPeriod = time.Second
	r.enter()
	r.drive(-4, 500*time.Millisecond)
	r.drive(1, 1500*time.Millisecond)
	assert.Equal(t, []bool{false, true, false}, r.Out.Bumper.Values())
}

func TestNoiseHasItsSizeAndFollowsTheSeed(t *testing.T) {
	run := func(seed uint64) ([]sensormsgs.LaserScan, []bool, datatypes.WheelCounts) {
		r := newRoom(t, seed)
		r.Params.Beams = 1
		r.Params.ScanPeriod = step
		r.Params.BumperPeriod = step
		r.Params.BumperNoise = 0.25
		r.Params.Slip = 0.01
		r.enter()
		r.drive(0, 20*time.Second)
		scans, bumps := r.Out.Scan.Values(), r.Out.Bumper.Values()
		r.drive(1, time.Second)
		return scans, bumps, r.Out.Encoders.Last().Data
	}
	scans, bumps, counts := run(1)
	var variance, wrong float64
	for i, scan := range scans {
		variance += math.Pow(float64(scan.Ranges[0])-6, 2) / float64(len(scans))
		if bumps[i] {
			wrong += 1 / float64(len(bumps))
		}
	}
	assert.InEpsilon(t, 0.01, math.Sqrt(variance), 0.1)
	assert.InDelta(t, 0.25, wrong, 0.05)
	sameScans, sameBumps, sameCounts := run(1)
	assert.Equal(t, scans, sameScans)
	assert.Equal(t, bumps, sameBumps)
	assert.Equal(t, counts, sameCounts)
	otherScans, otherBumps, otherCounts := run(2)
	assert.NotEqual(t, scans, otherScans)
	assert.NotEqual(t, bumps, otherBumps)
	assert.NotEqual(t, counts, otherCounts)
}

func TestTheWheelsStopWithTheBody(t *testing.T) {
	r := newRoom(t, 1)
	r.enter()
	r.drive(1, step)
	r.Stop()
	assert.Zero(t, r.Out.Request.Last().Data.Wheels)
}

func TestTwoBodiesCannotShareAName(t *testing.T) {
	r := newRoom(t, 1)
	r.Params.Name = "twin"
	r.enter()
	err := r.world.Request("fleet.second.motors.request", r.Out.Request.Last().Data)
	assert.EqualError(t, err, `body and fleet.second both have the name "twin"; give each its own, or none`)
}

func TestAStartThatIsIgnoredIsWarnedOf(t *testing.T) {
	for x, warnings := range []int{0, 1} {
		log := logtest.New(t)
		h := NewHarness(log)
		h.Params = newRoom(t, 1).Params
		h.Params.Start = geometrymsgs.Pose2D{X: float64(x)}
		h.Params.StartAnywhere = true
		h.Start()
		assert.Equal(t, warnings, strings.Count(log.Logged(), "start is ignored"))
	}
}

package collisionguard

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/stdmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/tf2msgs"
)

const tick = 100 * time.Millisecond

var (
	inf = float32(math.Inf(1))
	nan = float32(math.NaN())
)

// newGuard returns one that keeps 0.3 m clear. Its frame rear is a laser that hangs upside down and looks backwards.
func newGuard(t *testing.T) *Harness {
	h := NewHarness(t)
	h.Params.Radius = 0.25
	h.SetFrames("rear: {parent: base_link, xyz: [-0.2, 0, 0.3], rpy: [3.141592653589793, 0, 3.141592653589793]}")
	return h
}

// scanOf returns a full circle that is free but for some readings, by their angle in degrees.
func scanOf(h *Harness, frame string, readings map[int]float32) sensormsgs.LaserScan {
	scan := sensormsgs.LaserScan{
		Header:         stdmsgs.Header{Stamp: h.Now(), FrameID: frame},
		AngleIncrement: math.Pi / 180, RangeMin: 0.1, RangeMax: 10, Ranges: slices.Repeat([]float32{inf}, 360),
	}
	for degrees, reading := range readings {
		scan.Ranges[degrees] = reading
	}
	return scan
}

func see(h *Harness, frame string, readings map[int]float32) {
	h.In.Scan.Send(scanOf(h, frame, readings))
}

func want(h *Harness, speed, turn float64) geometrymsgs.Twist {
	h.In.Wanted.Send(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: speed}, Angular: geometrymsgs.Vector3{Z: turn}})
	return h.Out.Command.Last().Data
}

func speedFor(h *Harness, speed, turn float64) float64 { return want(h, speed, turn).Linear.X }

func TestTheRobotStopsAtTheMarginAndCanLeave(t *testing.T) {
	h := newGuard(t)
	gap, speed := 3.0, 0.0
	for range 100 {
		see(h, "base_link", map[int]float32{0: float32(gap)})
		h.Advance(tick)
		gap -= speed * tick.Seconds()
		speed = max(speedFor(h, 1, 0), speed-h.Params.Deceleration*tick.Seconds())
	}
	assert.Zero(t, speed)
	assert.InDelta(t, 0.302, gap, 0.002)
	assert.True(t, h.Out.Blocked.Last().Data)
	assert.InDelta(t, 1, want(h, 0, 1).Angular.Z, 0)
	assert.InDelta(t, -1, speedFor(h, -1, 0), 0)
	assert.False(t, h.Out.Blocked.Last().Data)
}

func TestTheSpeedAllowsForBrakingReactionAndTheScansAge(t *testing.T) {
	h := newGuard(t)
	see(h, "base_link", map[int]float32{0: 0.65})
	assert.InDelta(t, 0.5, speedFor(h, 2, 0), 1e-6, "0.1 m to react, and 0.25 m to brake")
	h.Advance(3 * tick)
	speed := speedFor(h, 2, 0)
	assert.InDelta(t, 0.35, speed*0.5+speed*speed, 1e-6)
}

func TestAScansAgeCountsFromItsStamp(t *testing.T) {
	for name, c := range map[string]struct {
		header, sample time.Duration
		delay          float64
	}{
		"late":               {header: 700 * time.Millisecond, sample: time.Second, delay: 0.5},
		"without a header's": {sample: 700 * time.Millisecond, delay: 0.5},
		"from the future":    {header: time.Hour, sample: time.Second, delay: 0.2},
	} {
		h := newGuard(t)
		h.Advance(time.Second)
		scan := scanOf(h, "base_link", map[int]float32{0: 0.65})
		scan.Header.Stamp = rt.Time(c.header)
		h.In.Scan.SendAt(scan, rt.Time(c.sample))
		speed := speedFor(h, 2, 0)
		assert.InDelta(t, 0.35, speed*c.delay+speed*speed, 1e-6, name)
	}
}

func TestItGoesByTheCurveAndKeepsIt(t *testing.T) {
	h := newGuard(t)
	see(h, "base_link", map[int]float32{45: 0.7})
	assert.InDelta(t, 1, speedFor(h, 1, 0), 0)
	assert.InDelta(t, 1, speedFor(h, 1, -2), 0)
	slowed := want(h, 1, 2)
	assert.InDelta(t, 0.6, slowed.Linear.X, 0.05)
	assert.InDelta(t, 2*slowed.Linear.X, slowed.Angular.Z, 1e-12)
}

func TestAScanIsPlacedByItsFrame(t *testing.T) {
	h := newGuard(t)
	see(h, "rear", map[int]float32{0: 0.45})
	assert.InDelta(t, 1, speedFor(h, 1, 0), 0)
	assert.InDelta(t, -0.5, speedFor(h, -1, 0), 1e-6)

	see(h, "rear", map[int]float32{90: 0.2}) // upside down, that is the robot's left
	h.In.Wanted.Send(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{Y: 0.5}})
	assert.Zero(t, h.Out.Command.Last().Data)
	h.In.Wanted.Send(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{Y: -0.5}})
	assert.InDelta(t, -0.5, h.Out.Command.Last().Data.Linear.Y, 0)
}

func TestAScanWaitsForAMovingFrame(t *testing.T) {
	h := newGuard(t)
	see(h, "turret", map[int]float32{270: 0.65})
	assert.Zero(t, speedFor(h, 1, 0))
	h.In.Tf.Send(tf2msgs.TFMessage{Transforms: []geometrymsgs.TransformStamped{{
		Header: stdmsgs.Header{Stamp: h.Now(), FrameID: "base_link"}, ChildFrameID: "turret",
		Transform: pose.ToTransform[geometrymsgs.Transform](pose.Planar{Theta: math.Pi / 2}.Transform()),
	}}})
	assert.InDelta(t, 0.5, h.Out.Command.Last().Data.Linear.X, 1e-6)
}

func TestRangesMeanWhatTheyDoInROS(t *testing.T) {
	horizon := stoppable(9.7, 0.2, 0.5)
	for _, c := range []struct {
		reading float32
		speed   float64
	}{{inf, horizon}, {11, horizon}, {nan, 0.1}, {0, 0.1}, {0.09, 0.1}, {-1, 0.1}, {0.1, 0}, {-inf, 0}} {
		h := newGuard(t)
		ahead := map[int]float32{}
		for degrees := -20; degrees <= 20; degrees++ {
			ahead[(degrees+360)%360] = c.reading
		}
		see(h, "base_link", ahead)
		assert.InDelta(t, c.speed, speedFor(h, 100, 0), 1e-6, c.reading)
		assert.InDelta(t, -1, speedFor(h, -1, 0), 0, c.reading)
	}
}

func TestAnObstacleTooNearToMeasureBlocksHoweverLongTheLeastRange(t *testing.T) {
	h := newGuard(t)
	scan := scanOf(h, "base_link", map[int]float32{0: -inf})
	scan.RangeMin = 2
	h.In.Scan.Send(scan)
	assert.Zero(t, speedFor(h, 0.1, 0))
}

func TestItStopsByItselfWhenAnythingIsAmiss(t *testing.T) {
	spoiled := func(spoil func(*sensormsgs.LaserScan)) func(*Harness) {
		return func(h *Harness) {
			scan := scanOf(h, "base_link", nil)
			spoil(&scan)
			h.In.Scan.Send(scan)
		}
	}
	during := func(each func(*Harness)) func(*Harness) {
		return func(h *Harness) {
			for range 4 {
				h.Advance(tick)
				each(h)
			}
			h.Advance(tick)
		}
	}
	for name, fault := range map[string]func(*Harness){
		"an obstacle":     func(h *Harness) { see(h, "base_link", map[int]float32{10: 0.2}) },
		"silent scans":    during(func(h *Harness) { want(h, 1, 0) }),
		"silent commands": during(func(h *Harness) { see(h, "base_link", nil) }),
		"an unknown frame": during(func(h *Harness) {
			see(h, "nowhere", nil)
			want(h, 1, 0)
		}),
		"no beams":      spoiled(func(s *sensormsgs.LaserScan) { s.Ranges = nil }),
		"only NaN":      spoiled(func(s *sensormsgs.LaserScan) { s.Ranges = []float32{nan, nan} }),
		"no range":      spoiled(func(s *sensormsgs.LaserScan) { s.RangeMax = 0 }),
		"NaN for angle": spoiled(func(s *sensormsgs.LaserScan) { s.AngleMin = nan }),
		"an old scan":   spoiled(func(s *sensormsgs.LaserScan) { s.Header.Stamp = s.Header.Stamp.Add(-11 * tick) }),
		"NaN wanted":    func(h *Harness) { want(h, 1, math.NaN()) },
		"a wider margin": func(h *Harness) {
			see(h, "base_link", map[int]float32{0: 2})
			require.NoError(t, h.Tune("margin=2"))
		},
		"the end": func(h *Harness) { h.Stop() },
	} {
		t.Run(name, func(t *testing.T) {
			h := newGuard(t)
			assert.Zero(t, want(h, 0, 1), "before the first scan")
			see(h, "base_link", nil)
			assert.InDelta(t, 1, speedFor(h, 1, 0), 0)
			fault(h)
			assert.Zero(t, h.Out.Command.Last().Data)
		})
	}
}

func TestAClearedWayDoesNotReviveAnOldCommand(t *testing.T) {
	h := newGuard(t)
	want(h, 1, 0)
	h.Advance(time.Second)
	see(h, "base_link", nil)
	assert.Zero(t, h.Out.Command.Last().Data)
}

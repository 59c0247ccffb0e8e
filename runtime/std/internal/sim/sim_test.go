package sim

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/msgs/geometrymsgs"
	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/floor"
)

const step = 20 * time.Millisecond

// halls is 16 m square about the origin, and parted by a wall that reaches from x = 0 to x = 1/16.
func halls(t *testing.T, seed uint64) *World {
	const side = 256
	grid := navmsgs.OccupancyGrid{Info: navmsgs.MapMetaData{Width: side, Height: side, Resolution: 1.0 / 16}, Data: make([]int8, side*side)}
	grid.Info.Origin.Position = geometrymsgs.Point{X: -8, Y: -8}
	for row := range side {
		grid.Data[row*side+side/2] = 100
	}
	w := NewWorld(seed)
	_, err := w.SetMap(grid)
	require.NoError(t, err)
	return w
}

// at describes a body whose wheel speeds are in m/s.
func at(x, y, theta float64) datatypes.BodyRequest {
	return datatypes.BodyRequest{Start: geometrymsgs.Pose2D{X: x, Y: y, Theta: theta}, Radius: 0.25, WheelRadius: 1, WheelSeparation: 0.4}
}

func join(t *testing.T, w *World, name string, request datatypes.BodyRequest) {
	require.NoError(t, w.Request(name+".motors.request", request))
	require.NoError(t, w.Admit())
}

func drive(t *testing.T, w *World, name string, left, right float64) {
	require.NoError(t, w.Request(name+".motors.request", datatypes.BodyRequest{Wheels: datatypes.WheelSpeeds{Left: left, Right: right}, Timeout: time.Second}))
}

func crowd(t *testing.T, random *rand.Rand, count int) *World {
	w := halls(t, random.Uint64())
	for i := range count {
		request := at(0, 0, 0)
		request.StartAnywhere = true
		request.Radius = 0.05 + random.Float64()*0.5
		join(t, w, fmt.Sprint(i), request)
	}
	return w
}

func TestABodyFollowsItsArcUntilItsCommandRunsOut(t *testing.T) {
	for _, stride := range []time.Duration{step, 300 * time.Millisecond, 3 * time.Second} {
		w := halls(t, 1)
		join(t, w, "a", at(2, 0, 0))
		drive(t, w, "a", 0.8, 1.2) // a circle of radius 1
		for range 3 * time.Second / stride {
			w.Advance(stride)
		}
		a := w.scene.Bodies[0]
		assert.InDeltaSlice(t, []float64{2 + math.Sin(1), 1 - math.Cos(1), 1, 0.8, 1.2}, []float64{a.Pose.X, a.Pose.Y, a.Pose.Theta, a.Left, a.Right}, 1e-9)
	}
}

func TestABodyStallsAtAWallAndBacksAway(t *testing.T) {
	w := halls(t, 1)
	join(t, w, "a", at(-3, 0, 0))
	a := &w.scene.Bodies[0]
	drive(t, w, "a", math.MaxFloat64, math.MaxFloat64)
	w.Advance(time.Second)
	assert.InDeltaSlice(t, []float64{-0.25, 2.75}, []float64{a.Pose.X, a.Left}, 1e-5)
	w.Advance(time.Second)
	assert.True(t, a.Touching, "it rests against the wall")
	drive(t, w, "a", math.NaN(), -1)
	w.Advance(time.Second)
	assert.InDelta(t, -0.25, a.Pose.X, 1e-5)
	drive(t, w, "a", -1, -1)
	w.Advance(step)
	w.Advance(step)
	assert.False(t, a.Touching)
	assert.InDelta(t, -1, a.Speed, 1e-9)
	assert.EqualValues(t, 1, a.Bumps)
}

func TestFastBodiesOnCrossingCoursesMeet(t *testing.T) {
	w := halls(t, 1)
	join(t, w, "a", at(3, 0, 0))
	join(t, w, "b", at(4, -1, math.Pi/2))
	drive(t, w, "a", 100, 100)
	drive(t, w, "b", 100, 100)
	w.Advance(step) // either would pass the crossing by a metre
	for _, body := range w.scene.Bodies {
		assert.EqualValues(t, 1, body.Bumps, body.Name)
	}
}

func TestAWildCrowdNeverOverlapsOrCrossesAWall(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	w := crowd(t, random, 80)
	before := slices.Clone(w.scene.Bodies)
	for range 150 {
		for _, body := range before {
			speed := random.NormFloat64() * 15
			drive(t, w, body.Name, speed+random.NormFloat64(), speed)
		}
		w.Advance(step)
		for i, a := range w.scene.Bodies {
			require.True(t, w.floor.Fits(centre(&a), a.Radius-1e-9))
			require.Equal(t, before[i].Pose.X < 0, a.Pose.X < 0)
			for _, b := range w.scene.Bodies[:i] {
				if centre(&a).Minus(centre(&b)).Length() < a.Radius+b.Radius-1e-9 {
					t.Fatalf("%v overlaps %v", a, b)
				}
			}
		}
	}
	bumps := 0
	for _, body := range w.scene.Bodies {
		bumps += int(body.Bumps)
	}
	assert.Greater(t, bumps, 500)
}

func TestALaserAgreesWithTryingEveryBodyForEveryBeam(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	w := crowd(t, random, 120)
	for i := range w.scene.Bodies {
		body := &w.scene.Bodies[i]
		laser := Laser{Offset: floor.Point{X: random.Float64() * 0.3, Y: 0.02}, Yaw: random.Float64() * 7, UpsideDown: i%2 == 0, Max: 1 + random.Float64()*8}
		ranges := make([]float32, []int{1, 2, 90, 91, 45}[i%5])
		first, increment := laser.Spread(len(ranges), []float64{2 * math.Pi, 4, 0}[i%3])
		laser.Scan(ranges, w.floor, &w.scene, body, random)
		origin := centre(body).Plus(laser.Offset.Turned(floor.Heading(body.Pose.Theta)))
		for beam, got := range ranges {
			angle := first + float64(beam)*increment
			if laser.UpsideDown {
				angle = -angle
			}
			want := naiveRange(w, body, origin, floor.Heading(body.Pose.Theta+laser.Yaw+angle))
			require.InDelta(t, min(want, laser.Max), min(float64(got), laser.Max), 1e-5, "beam %d of body %d", beam, i)
		}
	}
}

func naiveRange(w *World, self *datatypes.BodyState, origin, direction floor.Point) float64 {
	nearest := w.floor.Cast(origin, direction, 99)
	for _, other := range w.scene.Bodies {
		o := origin.Minus(centre(&other))
		b, c := 2*(o.X*direction.X+o.Y*direction.Y), o.X*o.X+o.Y*o.Y-other.Radius*other.Radius
		if root := math.Sqrt(b*b - 4*c); other.Name != self.Name && -b+root > 0 {
			nearest = min(nearest, max((-b-root)/2, 0))
		}
	}
	return nearest
}

func TestTheIndexLeavesOutWhatIsFarAway(t *testing.T) {
	var scene datatypes.Scene
	for i := range 10_000 {
		add(&scene, datatypes.BodyState{Radius: 0.25, Pose: geometrymsgs.Pose2D{X: float64(i%100 - 50), Y: float64(i/100) + 5e6}})
	}
	assert.Len(t, slices.Collect(near(&scene, floor.Point{Y: 5e6 + 50}, 1)), 16)
}

func TestBadStarts(t *testing.T) {
	huge := at(0, 0, 0)
	huge.Radius = 5
	huge.StartAnywhere = true
	for want, request := range map[string]datatypes.BodyRequest{
		`the body "b" starts at (-0.1, 1), in a wall; there is room at {x: -0.3`:                        at(-0.1, 1, 0),
		`the body "b" starts at (3.4, 0), on the body "a"; there is room at`:                            at(3.4, 0, 0),
		`the body "b" starts at (9, 0), off the map, which reaches from (-8.00, -8.00) to (8.00, 8.00)`: at(9, 0, 0),
		`the body "b" has a start that is not finite`:                                                   at(1, 1, math.NaN()),
		`the body "b" finds no room for its radius of 5 m`:                                              huge,
	} {
		w := halls(t, 1)
		join(t, w, "a", at(3, 0, 0))
		require.NoError(t, w.Request("b.motors.request", request))
		require.ErrorContains(t, w.Admit(), want)
		assert.Len(t, w.scene.Bodies, 1)
	}
	assert.ErrorContains(t, halls(t, 1).Request("b.motors.request", datatypes.BodyRequest{}), `the body "b" needs a radius`)
}

func TestPlacesDependOnTheSeedAndNotOnWhoComesFirst(t *testing.T) {
	bodies := func(seed uint64, names ...string) []datatypes.BodyState {
		w := halls(t, seed)
		for _, name := range names {
			request := at(4, 0, 0)
			request.Radius = 2
			request.StartAnywhere = name != "z"
			require.NoError(t, w.Request(name+".motors.request", request))
		}
		require.NoError(t, w.Admit())
		return w.scene.Bodies
	}
	assert.Equal(t, bodies(1, "a", "b", "z"), bodies(1, "z", "b", "a"))
	assert.NotEqual(t, bodies(1, "a")[0].Pose, bodies(2, "a")[0].Pose)
}

func TestAnEncodersErrorGrowsWithItsTravel(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	const runs, slip, metres = 4000, 1e-4, 5
	variance := 0.0
	for range runs {
		var encoder Encoder
		for i := range 10 * metres {
			encoder.Measure(float64(-i)/10, slip, random)
		}
		variance += math.Pow(encoder.Measure(-metres, slip, random)+metres, 2) / runs
	}
	assert.InEpsilon(t, slip*metres, variance, 0.07)
}

func TestCountersWrap(t *testing.T) {
	assert.Equal(t, []int64{255, 4, 1<<32 - 2, -3}, []int64{Wrap(-1, 8), Wrap(259.6, 8), Wrap(-2, 32), Wrap(-3, 64)})
}

package pose_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/pose"
)

const exact = 1e-12

type dice struct{ *rand.Rand }

func newDice() dice { return dice{rand.New(rand.NewPCG(1, 2))} }

func (d dice) vector() pose.Vector {
	return pose.Vector{X: d.NormFloat64(), Y: d.NormFloat64(), Z: d.NormFloat64()}
}

func (d dice) rotation() pose.Quaternion {
	v := d.vector()
	return pose.Quaternion{X: v.X, Y: v.Y, Z: v.Z, W: d.NormFloat64()}.Normalized()
}

func (d dice) transform() pose.Transform {
	return pose.Transform{Translation: d.vector().Scale(3), Rotation: d.rotation()}
}

func (d dice) planar() pose.Planar {
	return pose.Planar{X: 3 * d.NormFloat64(), Y: 3 * d.NormFloat64(), Theta: 5 * d.NormFloat64()}
}

func samePoint(t *testing.T, want, got pose.Vector) {
	t.Helper()
	require.InDelta(t, 0, want.Sub(got).Length(), exact, "want %v, got %v", want, got)
}

// sameRotation goes by what they do, so that it trusts only Apply.
func sameRotation(t *testing.T, want, got pose.Quaternion) {
	t.Helper()
	for _, axis := range []pose.Vector{{X: 1}, {Y: 1}, {Z: 1}} {
		samePoint(t, want.Apply(axis), got.Apply(axis))
	}
}

func same(t *testing.T, want, got pose.Transform) {
	t.Helper()
	samePoint(t, want.Translation, got.Translation)
	sameRotation(t, want.Rotation, got.Rotation)
}

func TestTransformsFormAGroupThatActsOnPoints(t *testing.T) {
	d := newDice()
	var identity pose.Transform
	for range 500 {
		a, b, c, point := d.transform(), d.transform(), d.transform(), d.vector()
		same(t, a.Compose(b).Compose(c), a.Compose(b.Compose(c)))
		same(t, a, a.Compose(identity))
		same(t, a, identity.Compose(a))
		same(t, identity, a.Compose(a.Inverse()))
		same(t, identity, a.Inverse().Compose(a))
		same(t, b, a.Compose(a.Between(b)))
		samePoint(t, a.Apply(b.Apply(point)), a.Compose(b).Apply(point))
		require.InDelta(t, point.Length(), a.Apply(point).Sub(a.Translation).Length(), exact)
	}
}

func TestPlanarPosesAreTheTransformsThatStayLevel(t *testing.T) {
	d := newDice()
	for range 500 {
		a, b, point, fraction := d.planar(), d.planar(), d.vector(), d.Float64()
		for want, got := range map[pose.Transform]pose.Planar{
			a.Transform().Compose(b.Transform()):               a.Compose(b),
			a.Transform().Inverse():                            a.Inverse(),
			a.Transform().Between(b.Transform()):               a.Between(b),
			a.Transform().Interpolate(b.Transform(), fraction): a.Interpolate(b, fraction),
			a.Transform(): a.Transform().Planar(),
		} {
			same(t, want, got.Transform())
			require.LessOrEqual(t, math.Abs(got.Theta), math.Pi)
		}
		samePoint(t, a.Transform().Apply(point), a.Apply(point))
	}
}

func TestTheZeroValueIsTheIdentityEverywhere(t *testing.T) {
	var zero pose.Quaternion
	one, turn := pose.Quaternion{W: 1}, pose.RPY(0, 0, 1)
	for _, q := range []pose.Quaternion{
		zero.Normalized(), zero.Inverse(), zero.Compose(zero), zero.Between(zero), zero.Interpolate(zero, 0.5),
		pose.RPY(zero.RPY()), pose.AxisAngle(pose.Vector{}, 1),
	} {
		assert.Equal(t, one, q)
	}
	assert.Zero(t, zero.Angle())
	assert.InDelta(t, 0.25, zero.Interpolate(turn, 0.25).Yaw(), exact)
	assert.Equal(t, pose.Vector{X: 3}, pose.Transform{Translation: pose.Vector{X: 1}}.Apply(pose.Vector{X: 2}))
}

func TestRollPitchAndYawTurnAboutFixedAxes(t *testing.T) {
	x, y, z := pose.Vector{X: 1}, pose.Vector{Y: 1}, pose.Vector{Z: 1}
	samePoint(t, z, pose.RPY(math.Pi/2, 0, 0).Apply(y))
	samePoint(t, x, pose.RPY(0, math.Pi/2, 0).Apply(z))
	samePoint(t, y, pose.RPY(0, 0, math.Pi/2).Apply(x))
	d := newDice()
	for range 500 {
		roll, pitch, yaw := 6*d.Float64()-3, 3*d.Float64()-1.5, 6*d.Float64()-3
		q := pose.RPY(roll, pitch, yaw)
		sameRotation(t, pose.AxisAngle(z.Scale(7), yaw).Compose(pose.AxisAngle(y, pitch)).Compose(pose.AxisAngle(x, roll)), q)
		for _, q := range []pose.Quaternion{q, {X: -2 * q.X, Y: -2 * q.Y, Z: -2 * q.Z, W: -2 * q.W}} {
			r, p, y := q.RPY()
			require.InDeltaSlice(t, []float64{roll, pitch, yaw}, []float64{r, p, y}, exact)
		}
	}
}

func TestAnglesAtAndNearGimbalLockGiveTheRotationBack(t *testing.T) {
	for _, pole := range []float64{math.Pi / 2, -math.Pi / 2} {
		for _, off := range []float64{0, 1e-15, 1e-13, 1e-11, 1e-8, -1e-8, 1e-4} {
			q := pose.RPY(0.3, pole+off, -1.1)
			sameRotation(t, q, pose.RPY(q.RPY()))
		}
		roll, pitch, _ := pose.RPY(0.3, pole, -1.1).RPY()
		assert.Zero(t, roll)
		assert.InDelta(t, pole, pitch, exact)
	}
}

func TestInterpolationTurnsSteadilyAlongTheShortestArc(t *testing.T) {
	d := newDice()
	for range 2000 {
		from, axis, fraction := d.rotation(), d.vector(), d.Float64()
		angle := 3.14 * math.Pow(10, -12*d.Float64()*d.Float64())
		// Going the long way round arrives at the same rotation, with the other sign.
		to := from.Compose(pose.AxisAngle(axis, angle-2*math.Pi*float64(d.IntN(2))))
		sameRotation(t, from.Compose(pose.AxisAngle(axis, angle*fraction)), from.Interpolate(to, fraction))
		require.InDelta(t, angle, from.Between(to).Angle(), exact)
	}
}

func TestWrapAngle(t *testing.T) {
	for angle, want := range map[float64]float64{0: 0, math.Pi: math.Pi, -math.Pi: math.Pi, 7: 7 - 2*math.Pi, -20: 6*math.Pi - 20} {
		assert.InDelta(t, want, pose.WrapAngle(angle), exact, angle)
	}
	assert.True(t, math.IsNaN(pose.WrapAngle(math.Inf(1))))
}

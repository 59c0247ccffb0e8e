package pose_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/msgs/geometrymsgs"
	"github.com/robogen/robogen/runtime/pose"
)

// noise is a factor L of the covariance L·Lᵀ, so that all six errors are correlated.
type noise [6][6]float64

func (d dice) noise(axes ...int) (l noise) {
	for _, row := range axes {
		for column := range 6 {
			l[row][column] = 0.004 * d.NormFloat64()
		}
	}
	return l
}

func (l noise) covariance() (c [36]float64) {
	for i := range c {
		for k := range 6 {
			c[i] += l[i/6][k] * l[i%6][k]
		}
	}
	return c
}

// disturb moves a pose along its parent's axes, and turns it about them.
func (d dice) disturb(mean pose.Transform, l noise) pose.Transform {
	var e [6]float64
	for k := range 6 {
		normal := d.NormFloat64()
		for i := range e {
			e[i] += l[i][k] * normal
		}
	}
	return pose.Transform{
		Translation: mean.Translation.Add(pose.Vector{X: e[0], Y: e[1], Z: e[2]}),
		Rotation:    pose.RPY(e[3], e[4], e[5]).Compose(mean.Rotation),
	}
}

// agrees holds each entry to 5% of the product of its two deviations, which for a variance is 5% of itself.
func agrees(t *testing.T, got pose.Uncertain, draw func() pose.Transform) {
	t.Helper()
	const draws = 20_000
	var sampled [36]float64
	for range draws {
		drawn := draw()
		shift := drawn.Translation.Sub(got.Mean.Translation)
		roll, pitch, yaw := drawn.Rotation.Compose(got.Mean.Rotation.Inverse()).RPY()
		e := [6]float64{shift.X, shift.Y, shift.Z, roll, pitch, yaw}
		for i := range sampled {
			sampled[i] += e[i/6] * e[i%6] / draws
		}
	}
	for i, want := range sampled {
		row, column := i/6, i%6
		require.InDelta(t, want, got.Covariance[i], 0.05*math.Sqrt(sampled[7*row]*sampled[7*column])+1e-20, "row %d, column %d", row, column)
		require.Zero(t, got.Covariance[i]-got.Covariance[6*column+row])
	}
}

func TestCovariancesAgreeWithMonteCarlo(t *testing.T) {
	d := newDice()
	for range 4 {
		la, lb := d.noise(0, 1, 2, 3, 4, 5), d.noise(0, 1, 2, 3, 4, 5)
		a := pose.Uncertain{Mean: d.transform(), Covariance: la.covariance()}
		b := pose.Uncertain{Mean: d.transform(), Covariance: lb.covariance()}
		agrees(t, a.Compose(b), func() pose.Transform { return d.disturb(a.Mean, la).Compose(d.disturb(b.Mean, lb)) })
		agrees(t, a.Between(b), func() pose.Transform { return d.disturb(a.Mean, la).Between(d.disturb(b.Mean, lb)) })
		agrees(t, a.Inverse(), func() pose.Transform { return d.disturb(a.Mean, la).Inverse() })
		back := a.Inverse().Inverse()
		assert.InDeltaSlice(t, a.Covariance[:], back.Covariance[:], exact)
	}
}

func TestPlanarCovariancesAgreeWithMonteCarlo(t *testing.T) {
	d := newDice()
	for range 4 {
		la, lb := d.noise(0, 1, 5), d.noise(0, 1, 5)
		meanA, meanB := d.planar().Transform(), d.planar().Transform()
		a := pose.Uncertain{Mean: meanA, Covariance: la.covariance()}.Planar()
		b := pose.Uncertain{Mean: meanB, Covariance: lb.covariance()}.Planar()
		agrees(t, a.Compose(b).Uncertain(), func() pose.Transform { return d.disturb(meanA, la).Compose(d.disturb(meanB, lb)) })
		agrees(t, a.Between(b).Uncertain(), func() pose.Transform { return d.disturb(meanA, la).Between(d.disturb(meanB, lb)) })
		agrees(t, a.Inverse().Uncertain(), func() pose.Transform { return d.disturb(meanA, la).Inverse() })
	}
}

func TestAnInfiniteVarianceSpoilsNoOther(t *testing.T) {
	const z = 14
	level := pose.UncertainPlanar{Mean: pose.Planar{X: 1, Y: 2, Theta: 1}, Covariance: [9]float64{0: 1, 4: 2, 8: 3}}.Uncertain()
	unmeasured := level
	unmeasured.Covariance[z] = math.Inf(1)
	want := level.Between(level)
	want.Covariance[z] = math.Inf(1)
	assert.Equal(t, want, unmeasured.Between(unmeasured))

	known := pose.ToPoseWithCovariance[geometrymsgs.PoseWithCovariance](level)
	unknown := pose.ToPoseWithCovariance[geometrymsgs.PoseWithCovariance](unmeasured)
	assert.Equal(t, unknown.Covariance, pose.BlendPoseWithCovariance(unknown, known, 0.5).Covariance)
	assert.Equal(t, known.Covariance, pose.BlendPoseWithCovariance(unknown, known, 1).Covariance)
	assert.Equal(t, known.Covariance, pose.BlendPoseWithCovariance(known, unknown, 0).Covariance)
}

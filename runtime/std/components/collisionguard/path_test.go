package collisionguard

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/pose"
)

func TestTheWayToAPointAgreesWithDrivingThere(t *testing.T) {
	const step, far, radius = 0.001, 5.0, 0.4
	random := rand.New(rand.NewPCG(3, 4))
	touched := 0
	for i := range 600 {
		angle := random.Float64() * 2 * math.Pi
		curvature := random.NormFloat64() * []float64{0, 1e-5, 1, 5}[i%4]
		point := pose.Vector{X: random.NormFloat64(), Y: random.NormFloat64()}
		if point.Length() <= radius {
			continue
		}
		var at pose.Vector
		driven := 0.0
		for ; driven < far && at.Sub(point).Length() > radius; driven += step {
			sin, cos := math.Sincos(angle + curvature*(driven+step/2))
			at = at.Add(pose.Vector{X: cos * step, Y: sin * step})
		}
		if driven < far {
			touched++
		}
		p := path{pose.Vector{X: math.Cos(angle), Y: math.Sin(angle)}, curvature}
		require.InDelta(t, driven, min(p.untilTouching(point, radius), far), 2*step, "%v on %v", point, p)
	}
	require.Greater(t, touched, 50)
}

package filter

import (
	"gonum.org/v1/gonum/mat"

	"github.com/robogen/robogen/generated/fusion/track"
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/fusion/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/fusion/datatypes/sensormsgs"
)

// Filter corrects dead reckoning with each fix, at the moment at which that fix was measured.
type Filter struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// drift is what must be added to dead reckoning to get the true position.
	drift      *mat.VecDense
	covariance *mat.Dense
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Filter) Start() error {
	// Start of user code start
	c.drift, c.covariance = mat.NewVecDense(2, nil), diagonal(1, 1)
	return nil
	// End of user code
}

// OnFix handles a sample from the input fix.
func (c *Filter) OnFix(msg rt.Msg[sensormsgs.NavSatFix]) error {
	// Start of user code on.fix
	then, err := c.In.Travelled.Interpolate(msg.Stamp, between)
	if err != nil {
		return nil //nolint:nilerr // a fix from before the start is of no use
	}
	measured, variances := track.Local(msg.Data), msg.Data.PositionCovariance
	if err := c.correct(mat.NewVecDense(2, []float64{measured.X - then.X, measured.Y - then.Y}), diagonal(variances[0], variances[4])); err != nil {
		return err
	}
	now, _ := c.In.Travelled.Read()
	c.Out.Estimate.WriteAt(geometrymsgs.Point{X: now.Data.X + c.drift.AtVec(0), Y: now.Data.Y + c.drift.AtVec(1)}, now.Stamp)
	return nil
	// End of user code
}

// OnTravelled handles a sample from the input travelled.
func (c *Filter) OnTravelled(msg rt.Msg[geometrymsgs.Point]) error {
	// Start of user code on.travelled
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Filter) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Filter) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

// driftPerFix is the variance that dead reckoning gains between two fixes, in m².
const driftPerFix = 0.02

// correct is one round of a Kalman filter whose state is measured directly.
func (c *Filter) correct(measured *mat.VecDense, noise *mat.Dense) error {
	c.covariance.Add(c.covariance, diagonal(driftPerFix, driftPerFix))
	var spread, gain, learnt mat.Dense
	spread.Add(c.covariance, noise)
	if err := spread.Inverse(&spread); err != nil {
		return err
	}
	gain.Mul(c.covariance, &spread)
	var innovation, step mat.VecDense
	innovation.SubVec(measured, c.drift)
	step.MulVec(&gain, &innovation)
	c.drift.AddVec(c.drift, &step)
	learnt.Mul(&gain, c.covariance)
	c.covariance.Sub(c.covariance, &learnt)
	return nil
}

func diagonal(x, y float64) *mat.Dense { return mat.NewDense(2, 2, []float64{x, 0, 0, y}) }

func between(a, b geometrymsgs.Point, fraction float64) geometrymsgs.Point {
	return geometrymsgs.Point{X: a.X + fraction*(b.X-a.X), Y: a.Y + fraction*(b.Y-a.Y)}
}

// End of user code

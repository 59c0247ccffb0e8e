package judge

import (
	"fmt"
	"math"

	"github.com/robogen/robogen/generated/fusion/track"
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/fusion/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/fusion/datatypes/sensormsgs"
)

// Judge holds the fixes and the estimates against the truth, and prints their errors at the end.
type Judge struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	clock         track.Clock
	gps, estimate errorSum
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Judge) Start() error {
	// Start of user code start
	c.clock = track.NewClock(c.Now())
	return nil
	// End of user code
}

// OnFix handles a sample from the input fix.
func (c *Judge) OnFix(msg rt.Msg[sensormsgs.NavSatFix]) error {
	// Start of user code on.fix
	c.gps.add(track.Local(msg.Data), c.clock.Position(msg.Stamp))
	return nil
	// End of user code
}

// OnEstimate handles a sample from the input estimate.
func (c *Judge) OnEstimate(msg rt.Msg[geometrymsgs.Point]) error {
	// Start of user code on.estimate
	c.estimate.add(msg.Data, c.clock.Position(msg.Stamp))
	c.Out.Gain.Write(c.gps.rms() / c.estimate.rms())
	if msg.Seq == c.Params.Fixes {
		c.Shutdown()
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Judge) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Judge) Stop() error {
	// Start of user code stop
	fmt.Printf("RMS error: GPS %.2f m, estimate %.2f m\n", c.gps.rms(), c.estimate.rms())
	return nil
	// End of user code
}

// Start of user code helpers

type errorSum struct{ squares, count float64 }

func (s *errorSum) add(got, truth geometrymsgs.Point) {
	distance := math.Hypot(got.X-truth.X, got.Y-truth.Y)
	s.squares, s.count = s.squares+distance*distance, s.count+1
}

func (s *errorSum) rms() float64 { return math.Sqrt(s.squares / s.count) }

// End of user code

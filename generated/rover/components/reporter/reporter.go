package reporter

import (
	"fmt"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/rover/datatypes"
	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
)

// Reporter prints the rover's progress, and ends the run at the goal.
type Reporter struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	began rt.Time
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Reporter) Start() error {
	// Start of user code start
	c.began = c.Now()
	return nil
	// End of user code
}

// OnProgress handles a sample from the input progress.
func (c *Reporter) OnProgress(msg rt.Msg[datatypes.Progress]) error {
	// Start of user code on.progress
	p := msg.Data
	fmt.Printf("%4.1f s  at (%.1f, %.1f)  %.1f m to go\n", msg.Stamp.Sub(c.began).Seconds(), p.Pose.X, p.Pose.Y, p.Remaining)
	if p.Stage == datatypes.StageArrived {
		fmt.Println("goal reached")
		c.Shutdown()
	}
	return nil
	// End of user code
}

// OnBump handles a sample from the input bump.
func (c *Reporter) OnBump(msg rt.Msg[geometrymsgs.Pose2D]) error {
	// Start of user code on.bump
	return fmt.Errorf("collision at (%.2f, %.2f)", msg.Data.X, msg.Data.Y)
	// End of user code
}

// Step runs at the end of each activation.
func (c *Reporter) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Reporter) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

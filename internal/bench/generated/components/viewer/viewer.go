package viewer

import (
	"fmt"

	"github.com/robogen/robogen/internal/bench/generated/datatypes"
	rt "github.com/robogen/robogen/runtime"
)

// Viewer is a leaf component of the model.
type Viewer struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Viewer) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnFrame handles a sample from the input frame.
func (c *Viewer) OnFrame(msg rt.Msg[datatypes.Frame]) error {
	// Start of user code on.frame
	if pixels := msg.Data.Pixels; pixels[len(pixels)-1] != uint8(msg.Seq) {
		return fmt.Errorf("frame %d was changed while it was borrowed", msg.Seq)
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Viewer) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Viewer) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

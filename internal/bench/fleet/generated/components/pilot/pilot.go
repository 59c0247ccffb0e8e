package pilot

import (
	"fmt"
	"slices"
	"time"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/internal/bench/fleet/generated/datatypes/geometrymsgs"
	"github.com/robogen/robogen/internal/bench/fleet/generated/datatypes/sensormsgs"
)

// Pilot drives on, and turns where its way is barred. It fails if it has had too few scans.
type Pilot struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	began rt.Time
	scans int
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Pilot) Start() error {
	// Start of user code start
	c.began = c.Now()
	return nil
	// End of user code
}

// OnScan handles a sample from the input scan.
func (c *Pilot) OnScan(msg rt.Msg[sensormsgs.LaserScan]) error {
	// Start of user code on.scan
	c.scans++
	var command geometrymsgs.Twist
	if ahead := msg.Data.Ranges[130:230]; slices.Min(ahead) > 0.6 {
		command.Linear.X = 0.5
	} else {
		command.Angular.Z = 1
	}
	c.Out.Command.Write(command)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Pilot) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Pilot) Stop() error {
	// Start of user code stop
	if due := int(c.Now().Sub(c.began) / (100 * time.Millisecond)); c.scans < due {
		return fmt.Errorf("%d of %d scans came", c.scans, due)
	}
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package compass

import (
	"fmt"
	"math"

	"github.com/robogen/robogen/generated/compass/datatypes"
)

// Compass reads 7 degrees too high until it is calibrated. The ship that it is on heads east.
type Compass struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	correction datatypes.Degrees
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Compass) Start() error {
	// Start of user code start
	fmt.Println("compass: power on")
	return nil
	// End of user code
}

// ServeCalibrate answers a request to the service port calibrate.
func (c *Compass) ServeCalibrate(req datatypes.Degrees) (datatypes.Degrees, error) {
	// Start of user code serve.calibrate
	if !(req >= 0 && req < 360) {
		return 0, fmt.Errorf("%v is no heading", req)
	}
	c.correction = math.Remainder(req-magnetic-c.Params.North, 360)
	return c.correction, nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Compass) ParamsChanged(old Params) error {
	// Start of user code params
	c.Log().Info("north has moved", "from", old.North, "to", c.Params.North)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Compass) Step() error {
	// Start of user code step
	c.Out.Heading.Write(math.Mod(magnetic+c.Params.North+c.correction+720, 360))
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Compass) Stop() error {
	// Start of user code stop
	fmt.Println("compass: power off")
	return nil
	// End of user code
}

// Start of user code helpers

// magnetic is what the needle shows.
const magnetic = 90 + 7

// End of user code

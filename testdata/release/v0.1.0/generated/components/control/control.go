package control

import (
	rt "github.com/robogen/robogen/runtime"

	"robot.local/pump/datatypes"
)

// Control is a leaf component of the model.
type Control struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Control) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnLevel handles a sample from the input level.
func (c *Control) OnLevel(msg rt.Msg[datatypes.Litres]) error {
	// Start of user code on.level
	before, _ := c.In.Level.Nearest(msg.Stamp.Add(-lookBack))
	mode := datatypes.ModeIdle
	if msg.Data < c.Params.Target {
		mode = datatypes.ModeFill
	}
	open, err := c.Call.SetMode(mode)
	if err != nil {
		return err
	}
	if open && c.Out.Flow.Connected() {
		c.Out.Flow.Write(c.Params.Target - before.Data + float64(c.Now().Sub(msg.Stamp)))
	}
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Control) ParamsChanged(old Params) error {
	// Start of user code params
	c.Log().Info("tuned", "from", old.Target)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Control) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Control) Stop() error {
	// Start of user code stop
	c.Out.Flow.Write(0)
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

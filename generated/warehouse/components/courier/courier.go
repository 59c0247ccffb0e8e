package courier

import (
	"errors"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/warehouse/datatypes"
)

// Courier carries out one order at a time. Where it cannot get through, it heads for home a while to make room.
type Courier struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	order datatypes.Order
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Courier) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnOrder handles a sample from the input order.
func (c *Courier) OnOrder(msg rt.Msg[datatypes.Order]) error {
	// Start of user code on.order
	c.order = msg.Data
	return nil
	// End of user code
}

// OnBumper handles a sample from the input bumper.
func (c *Courier) OnBumper(msg rt.Msg[bool]) error {
	// Start of user code on.bumper
	if msg.Data {
		return errors.New("the robot has hit something")
	}
	return nil
	// End of user code
}

// FeedbackGoTo handles feedback on the current goal of the port go_to.
func (c *Courier) FeedbackGoTo(msg rt.Msg[float64]) error {
	// Start of user code feedback.go_to
	return nil
	// End of user code
}

// DoneGoTo runs once for each goal of the port go_to, when that has ended.
func (c *Courier) DoneGoTo(result rt.Result[rt.None]) error {
	// Start of user code done.go_to
	return nil
	// End of user code
}

// DoGoHome is the effect go_home of the state machine.
func (c *Courier) DoGoHome() error {
	// Start of user code do.go_home
	c.Goal.GoTo.Send(c.Params.Home)
	return nil
	// End of user code
}

// DoGoToShelf is the effect go_to_shelf of the state machine.
func (c *Courier) DoGoToShelf() error {
	// Start of user code do.go_to_shelf
	c.Goal.GoTo.Send(c.order.Shelf)
	return nil
	// End of user code
}

// DoGoToDock is the effect go_to_dock of the state machine.
func (c *Courier) DoGoToDock() error {
	// Start of user code do.go_to_dock
	c.Goal.GoTo.Send(c.order.Dock)
	return nil
	// End of user code
}

// DoReport is the effect report of the state machine.
func (c *Courier) DoReport() error {
	// Start of user code do.report
	c.Out.Delivered.Write(c.order)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Courier) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Courier) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

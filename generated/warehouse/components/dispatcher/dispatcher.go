package dispatcher

import (
	"errors"
	"math/rand/v2"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/warehouse/datatypes"
)

// Dispatcher keeps each robot busy, and ends the program with the last delivery.
type Dispatcher struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	random           *rand.Rand
	given, delivered int32
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Dispatcher) Start() error {
	// Start of user code start
	if len(c.Params.Shelves) == 0 {
		return errors.New("there are no shelves")
	}
	c.random = rand.New(rand.NewPCG(c.Params.Seed, 0))
	for robot := range c.Out.Order {
		c.employ(robot)
	}
	return nil
	// End of user code
}

// OnDelivered handles a sample from the input delivered.
func (c *Dispatcher) OnDelivered(i int, msg rt.Msg[datatypes.Order]) error {
	// Start of user code on.delivered
	c.delivered++
	c.Log().Info("delivered", "order", msg.Data.Number, "by", msg.Source)
	if c.delivered == c.Params.Orders {
		c.Shutdown()
	}
	c.employ(i)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Dispatcher) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Dispatcher) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// employ gives a robot the next order, if there is one.
func (c *Dispatcher) employ(robot int) {
	if c.given == c.Params.Orders {
		return
	}
	c.given++
	shelf := c.Params.Shelves[c.random.IntN(len(c.Params.Shelves))]
	c.Out.Order[robot].Write(datatypes.Order{Number: c.given, Shelf: shelf, Dock: c.Params.Dock})
}

// End of user code

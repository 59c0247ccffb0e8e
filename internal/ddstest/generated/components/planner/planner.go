package planner

import (
	"fmt"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/exampleinterfaces"
)

// Planner sends one goal after another, and cancels the order 9999 at its second feedback.
type Planner struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sent int
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Planner) Start() error {
	// Start of user code start
	c.sendNext()
	return nil
	// End of user code
}

// FeedbackGrow handles feedback on the current goal of the port grow.
func (c *Planner) FeedbackGrow(msg rt.Msg[exampleinterfaces.FibonacciFeedback]) error {
	// Start of user code feedback.grow
	numbers := msg.Data.Sequence
	fmt.Println(c.Params.Name+": feedback", numbers[:min(len(numbers), 8)])
	if c.Params.Orders[c.sent-1] == 9999 && len(numbers) >= 2 {
		c.Goal.Grow.Cancel()
	}
	return nil
	// End of user code
}

// DoneGrow runs once for each goal of the port grow, when that has ended.
func (c *Planner) DoneGrow(result rt.Result[exampleinterfaces.FibonacciResult]) error {
	// Start of user code done.grow
	fmt.Println(c.Params.Name+": order", c.Params.Orders[c.sent-1], result.Outcome, result.Data.Sequence)
	c.sendNext()
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Planner) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Planner) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

func (c *Planner) sendNext() {
	if c.sent < len(c.Params.Orders) {
		c.Goal.Grow.Send(exampleinterfaces.FibonacciGoal{Order: c.Params.Orders[c.sent]})
		c.sent++
	}
}

// End of user code

package grower

import (
	"errors"
	"fmt"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/exampleinterfaces"
)

// Grower adds one of Fibonacci's numbers at each tick. It rejects a negative order, and aborts 13.
type Grower struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	goal    *rt.Goal[exampleinterfaces.FibonacciGoal, exampleinterfaces.FibonacciFeedback, exampleinterfaces.FibonacciResult]
	numbers []int32
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Grower) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// AcceptGrow takes on a goal at the port grow, to be ended now or later; an error rejects it.
func (c *Grower) AcceptGrow(goal *rt.Goal[exampleinterfaces.FibonacciGoal, exampleinterfaces.FibonacciFeedback, exampleinterfaces.FibonacciResult]) error {
	// Start of user code accept.grow
	if goal.Data.Order < 0 {
		return errors.New("the order is negative")
	}
	c.goal = goal
	c.numbers = nil
	return nil
	// End of user code
}

// CancelGrow stops the work on a goal at the port grow, which then ends.
func (c *Grower) CancelGrow(goal *rt.Goal[exampleinterfaces.FibonacciGoal, exampleinterfaces.FibonacciFeedback, exampleinterfaces.FibonacciResult]) error {
	// Start of user code cancel.grow
	fmt.Println("grower: order", goal.Data.Order, "is", goal.Interruption())
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Grower) Step() error {
	// Start of user code step
	switch n := len(c.numbers); {
	case !c.goal.Active():
	case c.goal.Data.Order == 13:
		c.goal.Abort(errors.New("the order is unlucky"))
	case n == int(c.goal.Data.Order):
		c.goal.Succeed(exampleinterfaces.FibonacciResult{Sequence: c.numbers})
	default:
		next := int32(n)
		if n >= 2 {
			next = c.numbers[n-1] + c.numbers[n-2]
		}
		c.numbers = append(c.numbers, next)
		c.goal.Feedback(exampleinterfaces.FibonacciFeedback{Sequence: c.numbers})
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Grower) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

package adder

import (
	"fmt"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes"
	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/exampleinterfaces"
)

// Adder is a leaf component of the model.
type Adder struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Adder) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// ServeAdd answers a request to the service port add.
func (c *Adder) ServeAdd(req exampleinterfaces.AddTwoIntsRequest) (exampleinterfaces.AddTwoIntsResponse, error) {
	// Start of user code serve.add
	fmt.Println("served:", req.A, "+", req.B)
	return exampleinterfaces.AddTwoIntsResponse{Sum: req.A + req.B}, nil
	// End of user code
}

// ServeSum answers a request to the service port sum.
func (c *Adder) ServeSum(req datatypes.Pair) (int64, error) {
	// Start of user code serve.sum
	return req.A + req.B, nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Adder) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Adder) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code

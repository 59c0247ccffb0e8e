// Package face is all of the engine that a component's package gets to see.
//
// Go's compiler reads every type that it can reach from those that a package uses, and compiles the generic ones
// among them again. So these types lead to the engine only through interfaces. Those of package rt have the same
// fields, and thus convert to them at no cost.
package face

import (
	"context"
	"log/slog"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Port is an input or an output. That of a composite is nothing more.
type Port interface{ Spec() *spec.Port }

// InputPort is a leaf's input. Each of its samples is a *sample.Msg[T].
type InputPort interface {
	Port
	Read() (msg any, status sample.Status)
	Nearest(clock.Time) (msg any, err error)
	Around(clock.Time) (before, after any, fraction float64, err error)
}

// Input is an input of a leaf, or of a composite.
type Input struct {
	_    sample.Incomparable
	spec *spec.Port
	port InputPort
}

// NewInput returns the face of a leaf's input.
func NewInput(port InputPort) *Input { return &Input{spec: port.Spec(), port: port} }

// BoundaryInput returns that of a composite's, which can be connected and nothing else.
func BoundaryInput(port *spec.Port) *Input { return &Input{spec: port} }

// Spec describes the input.
func (in *Input) Spec() *spec.Port { return in.spec }

// Port returns the input itself.
func (in *Input) Port() InputPort { return in.port }

// OutputPort is a leaf's output.
type OutputPort interface {
	Port
	// Draft returns where it keeps the cell that the next Write sends.
	Draft() **sample.Cell
	// Write and Commit use the stamp only if it is given.
	Write(stamp clock.Time, given bool)
	Connected() bool
	// Sent counts its samples, for the leaf's own code.
	Sent() uint64
	Loan() *sample.Loan
	Commit(address any, stamp clock.Time, given bool)
	Envelope() *sample.Loan
	Post(envelope *sample.Loan, stamp clock.Time)
}

// Output is an output of a leaf, or of a composite.
type Output struct {
	_     sample.Incomparable
	draft **sample.Cell
	port  OutputPort
	spec  *spec.Port
}

// NewOutput returns the face of a leaf's output.
func NewOutput(port OutputPort) *Output {
	return &Output{spec: port.Spec(), port: port, draft: port.Draft()}
}

// BoundaryOutput returns that of a composite's, which can be connected and nothing else.
func BoundaryOutput(port *spec.Port) *Output { return &Output{spec: port} }

// Spec describes the output.
func (o *Output) Spec() *spec.Port { return o.spec }

// Port returns the output itself.
func (o *Output) Port() OutputPort { return o.port }

// Written returns how many samples it has sent, which for a composite's is none.
func (o *Output) Written() uint64 {
	if o.port == nil {
		return 0
	}
	return o.port.Sent()
}

// Draft returns the *sample.Msg[T] whose Data the next Write sends.
func (o *Output) Draft() any { return (*o.draft).Msg }

// Leaf is a running leaf.
type Leaf interface {
	Now() clock.Time
	Clock() clock.Time
	Ticked() bool
	Log() *slog.Logger
	Go(work func(ctx context.Context) error)
	Finish()
	Shutdown()
}

// Instance is the face of a leaf.
type Instance struct{ leaf Leaf }

// NewInstance returns it.
func NewInstance(leaf Leaf) *Instance { return &Instance{leaf} }

// Leaf returns the leaf itself.
func (i *Instance) Leaf() Leaf { return i.leaf }

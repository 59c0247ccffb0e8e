package ports

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Input is an input port.
type Input struct {
	runner   *invoke.Runner
	handler  sample.Handler
	callback invoke.Callback
	last     *sample.Cell
	takenIn  uint64 // the invocation that took last
	attended bool   // it has a history or a deadline, or feeds frames
	history  *history
	deadline *Deadline

	set   *Set
	port  *spec.Port
	kind  *sample.Kind
	links []*Link

	transforms Transforms // nil unless it feeds frames
	header     Header     // nil unless it awaits a frame
}

// AddInput adds an input. callback is the name of the method that the handler calls.
func (s *Set) AddInput(port *spec.Port, callback string, handler sample.Handler) *Input {
	in := &Input{set: s, runner: s.runner, port: port, kind: handler.Kind(), handler: handler, callback: s.runner.AddCallback(callback)}
	if size := port.Input.History; size > 0 {
		in.history = &history{kind: in.kind, size: size}
		in.attended = true
	}
	s.inputs = append(s.inputs, in)
	return in
}

// Spec describes the input.
func (in *Input) Spec() *spec.Port { return in.port }

// Links returns the links into it. Of a connection with a gate, that is the exit.
func (in *Input) Links() []*Link { return in.links }

// Callback identifies its callback.
func (in *Input) Callback() invoke.Callback { return in.callback }

// Accept makes a sample the last one.
func (in *Input) Accept(c *sample.Cell) {
	in.last = c
	in.takenIn = in.runner.Number()
	if in.attended {
		in.attend()
	}
}

func (in *Input) attend() {
	if in.history != nil {
		in.history.remember(in.last)
	}
	if in.transforms != nil {
		in.transforms.Absorb(in.last)
	}
	in.deadline.noteTaken()
}

// Last returns it.
func (in *Input) Last() *sample.Cell { return in.last }

// Handle runs its callback for a sample.
func (in *Input) Handle(c *sample.Cell) error { return in.handler.Handle(c) }

// Read returns the last sample taken as a *Msg[T], or nil with NoData.
func (in *Input) Read() (msg any, status sample.Status) {
	switch {
	case in.last == nil:
		return nil, sample.NoData
	case in.takenIn == in.runner.Number():
		return in.last.Msg, sample.NewData
	case in.deadline.Stale():
		return in.last.Msg, sample.StaleData
	}
	return in.last.Msg, sample.OldData
}

// Forget readies the input for a fresh struct, which has taken nothing.
func (in *Input) Forget() {
	in.last = nil
	if in.deadline != nil {
		in.deadline.stale.Store(false)
	}
	if in.history != nil {
		in.history.clear()
	}
}

// Recorded returns a sample from a recording.
func (in *Input) Recorded(taken journal.Taken, payload []byte) (*sample.Cell, error) {
	c := in.kind.New(taken.Source)
	c.Label(taken.Stamp, taken.Seq)
	return c, in.kind.Decode(new(cdr.Decoder), payload, c)
}

package rt

import (
	"github.com/robogen/robogen/runtime/internal/engine/face"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Go compiles these methods again in every package that names a port's type, so they do nothing but convert
// between that type and an engine that is compiled once.

// Input is an input port. Use it only in the component's own methods.
type Input[T any] face.Input

// Read returns the last sample taken. An activation takes all its samples before its first callback.
func (in *Input[T]) Read() (Msg[T], Status) {
	msg, status := (*face.Input)(in).Port().Read()
	if msg == nil {
		return Msg[T]{}, status
	}
	return *msg.(*Msg[T]), status
}

// Nearest returns the sample in the input's history whose stamp is closest to the given one. For a stamp outside
// the history it returns the sample at that end, with [ErrBeforeHistory] or [ErrAfterHistory].
func (in *Input[T]) Nearest(stamp Time) (Msg[T], error) {
	msg, err := (*face.Input)(in).Port().Nearest(stamp)
	if msg == nil {
		return Msg[T]{}, err
	}
	return *msg.(*Msg[T]), err
}

// Interpolate returns the input's value at a stamp: what blend makes of the samples on either side, with a
// fraction from 0 at before to 1 at after. It never extrapolates; its errors are those of Nearest.
func (in *Input[T]) Interpolate(stamp Time, blend func(before, after T, fraction float64) T) (T, error) {
	before, after, fraction, err := (*face.Input)(in).Port().Around(stamp)
	switch {
	case before == nil:
		return *new(T), err
	case after == nil:
		return before.(*Msg[T]).Data, err
	}
	return blend(before.(*Msg[T]).Data, after.(*Msg[T]).Data, fraction), nil
}

// Output is an output port. Apart from Post, use it only in the component's own methods.
// Having no reader is no error. A value beyond a bound of its type is not sent, and fails the activation.
type Output[T any] face.Output

// Write sends a copy of v with the activation's stamp, so that the time of measurement flows downstream.
func (out *Output[T]) Write(v T) {
	(*face.Output)(out).Draft().(*Msg[T]).Data = v
	(*face.Output)(out).Port().Write(0, false)
}

// WriteAt sends a copy of v with a stamp of your own.
func (out *Output[T]) WriteAt(v T, stamp Time) {
	(*face.Output)(out).Draft().(*Msg[T]).Data = v
	(*face.Output)(out).Port().Write(stamp, true)
}

// Post sends a copy of v from a goroutine of [Instance.Go]. The instance passes it on between its
// activations, and Post waits while 64 samples are ahead of it, so do not call it from a callback.
func (out *Output[T]) Post(v T, stamp Time) {
	envelope := (*face.Output)(out).Port().Envelope()
	envelope.Cell.Msg.(*Msg[T]).Data = v
	(*face.Output)(out).Port().Post(envelope, stamp)
}

// Connected reports whether anything reads the output now: a running reader in any process, a viewer or a recording.
func (out *Output[T]) Connected() bool { return (*face.Output)(out).Port().Connected() }

// Loan returns storage to fill and hand to Commit. Where every reader borrows, it is recycled: it then still
// holds an earlier sample, whose slices are yours to reuse, so set every field.
func (out *Output[T]) Loan() *T {
	loan := (*face.Output)(out).Port().Loan()
	p := &loan.Cell.Msg.(*Msg[T]).Data
	loan.Address = p
	return p
}

// Commit sends what Loan returned, with the activation's stamp and without copying its slices.
// Do not touch it afterwards.
func (out *Output[T]) Commit(p *T) { (*face.Output)(out).Port().Commit(p, 0, false) }

// CommitAt is Commit with a stamp of your own.
func (out *Output[T]) CommitAt(p *T, stamp Time) { (*face.Output)(out).Port().Commit(p, stamp, true) }

// A component's package can inline only what a package that it imports has inlined, outside generic code.
var _ = func(in *face.Input, out *face.Output) (face.InputPort, face.OutputPort, any) {
	return in.Port(), out.Port(), out.Draft()
}

// Written returns how many samples it has sent.
func (out *Output[T]) Written() uint64 { return (*face.Output)(out).Written() }

// Spec describes the output as the model declares it.
func (out *Output[T]) Spec() *spec.Port { return (*face.Output)(out).Spec() }

// Received reports whether its samples are written elsewhere.
//
// Deprecated: it is false for every output that a component has.
func (out *Output[T]) Received() bool { return false }

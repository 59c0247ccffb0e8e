package rt

import "github.com/robogen/robogen/runtime/internal/engine"

// Input is an input port. Use it only in the component's own methods.
type Input[T any] engine.Input[T]

// Read returns the last sample taken. An activation takes all its samples before its first callback.
func (in *Input[T]) Read() (Msg[T], Status) { return (*engine.Input[T])(in).Read() }

// Nearest returns the sample in the input's history whose stamp is closest to the given one. For a stamp outside
// the history it returns the sample at that end, with [ErrBeforeHistory] or [ErrAfterHistory].
func (in *Input[T]) Nearest(stamp Time) (Msg[T], error) { return (*engine.Input[T])(in).Nearest(stamp) }

// Interpolate returns the input's value at a stamp: what blend makes of the samples on either side, with a
// fraction from 0 at before to 1 at after. It never extrapolates; its errors are those of Nearest.
func (in *Input[T]) Interpolate(stamp Time, blend func(before, after T, fraction float64) T) (T, error) {
	return (*engine.Input[T])(in).Interpolate(stamp, blend)
}

// Output is an output port. Apart from Post, use it only in the component's own methods.
// Having no reader is no error. A value beyond a bound of its type is not sent, and fails the activation.
type Output[T any] engine.Output[T]

// Write sends a copy of v with the activation's stamp, so that the time of measurement flows downstream.
func (out *Output[T]) Write(v T) { (*engine.Output[T])(out).Write(&v) }

// WriteAt sends a copy of v with a stamp of your own.
func (out *Output[T]) WriteAt(v T, stamp Time) { (*engine.Output[T])(out).WriteAt(&v, stamp) }

// Post sends a copy of v from a goroutine of [Instance.Go]. The instance passes it on between its
// activations, and Post waits while 64 samples are ahead of it, so do not call it from a callback.
func (out *Output[T]) Post(v T, stamp Time) { (*engine.Output[T])(out).Post(&v, stamp) }

// Connected reports whether anything reads the output now: a running reader in any process, a viewer or a recording.
func (out *Output[T]) Connected() bool { return (*engine.Output[T])(out).Connected() }

// Loan returns storage to fill and hand to Commit. Where every reader borrows, it is recycled: it then still
// holds an earlier sample, whose slices are yours to reuse, so set every field.
func (out *Output[T]) Loan() *T { return (*engine.Output[T])(out).Loan() }

// Commit sends what Loan returned, with the activation's stamp and without copying its slices.
// Do not touch it afterwards.
func (out *Output[T]) Commit(p *T) { (*engine.Output[T])(out).Commit(p) }

// CommitAt is Commit with a stamp of your own.
func (out *Output[T]) CommitAt(p *T, stamp Time) { (*engine.Output[T])(out).CommitAt(p, stamp) }

// Generic code is compiled in the package that instantiates it, where a helper can be inlined only if a
// direct import has inlined it too. This instantiation does so, which halves the cost of a hop.
var _ = engine.NewOutput[struct{}]

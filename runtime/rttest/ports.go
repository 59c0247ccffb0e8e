package rttest

import (
	"slices"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// Feed sends samples to an input.
type Feed[T any] struct {
	rig   *Rig
	out   *engine.Output[T]
	check func(*T) error
}

// NewFeed connects a feed to the named input. It is for generated code.
func NewFeed[T any](r *Rig, input string, t wire.Type[T]) *Feed[T] {
	f := &Feed[T]{rig: r, check: t.Check}
	r.joins = append(r.joins, func(b *bench) {
		subject := b.subject.Instance()
		from := b.feeder.Instance().AddOutput(input, t.Spec)
		f.out = engine.NewOutput(b.feeder.Leaf(), from, t)
		b.root.Instance().Connect(from, subject.Inputs[slices.Index(subject.InputNames(), input)], spec.Link{})
	})
	return f
}

// Send sends a sample stamped with the present time.
func (f *Feed[T]) Send(v T) {
	f.rig.t.Helper()
	f.SendAt(v, f.rig.Now())
}

// SendAt sends a sample with the given stamp.
func (f *Feed[T]) SendAt(v T, stamp rt.Time) {
	f.rig.t.Helper()
	if f.check != nil {
		if err := f.check(&v); err != nil {
			f.rig.t.Fatalf("cannot send: %v", err)
		}
	}
	f.rig.do(func() { f.out.WriteAt(&v, stamp) })
}

// Capture holds what an output has sent.
type Capture[T any] struct {
	rig     *Rig
	path    string
	samples []rt.Msg[T]
}

// Watch captures an output by its path, which may lead into a composite: Watch[float64](h.Rig, "laser.range").
// Call it before the component starts.
func Watch[T any](r *Rig, path string) *Capture[T] {
	r.t.Helper()
	r.beforeStart("Watch")
	c := &Capture[T]{rig: r, path: path}
	r.joins = append(r.joins, c.join)
	return c
}

func (c *Capture[T]) join(b *bench) {
	var known []string
	for instance := range b.subject.Instance().All() {
		for _, from := range instance.Outputs {
			if known = append(known, from.Path()[len(c.rig.name)+1:]); known[len(known)-1] != c.path {
				continue
			}
			to := b.sink.Instance().AddInput(c.path, from.Type, spec.Input{})
			engine.NewInput(b.sink.Leaf(), to, wire.Type[T]{}, "capture", func(msg *rt.Msg[T]) error {
				c.samples = append(c.samples, *msg)
				return nil
			})
			b.root.Instance().Connect(from, to, spec.Link{Buffer: rules.MaxBuffer, Overflow: spec.Block})
			return
		}
	}
	c.rig.t.Fatal(new(diag.List).Errorf(diag.Pos{}, "there is no output %q", c.path).Suggest(c.path, "outputs", known))
}

// All returns every sample so far, oldest first.
func (c *Capture[T]) All() []rt.Msg[T] {
	c.rig.t.Helper()
	var samples []rt.Msg[T]
	// On the program's thread, which a goroutine of the component may keep busy.
	if c.rig.do(func() { samples = slices.Clone(c.samples) }); c.rig.stopped {
		return slices.Clone(c.samples)
	}
	return samples
}

// Values returns the data of every sample so far, oldest first.
func (c *Capture[T]) Values() []T {
	c.rig.t.Helper()
	var values []T
	for _, msg := range c.All() {
		values = append(values, msg.Data)
	}
	return values
}

// Last returns the newest sample. It fails the test where there is none.
func (c *Capture[T]) Last() rt.Msg[T] {
	c.rig.t.Helper()
	samples := c.All()
	if len(samples) == 0 {
		c.rig.t.Fatalf("nothing has been written to %s", c.path)
	}
	return samples[len(samples)-1]
}

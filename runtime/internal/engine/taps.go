package engine

import (
	"slices"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Source is an output as recorders, transports and viewers see it. Any goroutine may use it.
type Source interface {
	Spec() *spec.Port
	// Written returns how many samples it has sent.
	Written() uint64
	// Received reports whether it is an inlet, whose samples are written elsewhere.
	Received() bool
	// AddTap and RemoveTap take effect between two activations. A latched output gives a new tap its last sample.
	AddTap(*Tap)
	RemoveTap(*Tap)
	// Repeat gives a tap the last sample of a latched output again.
	Repeat(*Tap)
}

// Interest says what a tap means to the leaf that it taps.
type Interest int

// The levels of interest.
const (
	Passive   Interest = iota // nothing
	Listening                 // the output counts as connected
	Demanding                 // and a leaf that runs on demand is started
)

// Tap sees an output's samples.
type Tap struct {
	Interest Interest
	// Observe, if set, runs on the writer's thread, and so must be quick. It must not keep the sample.
	Observe func(*Tapped)
}

// Tapped is a sample without its type.
type Tapped struct {
	Stamp    Time
	Seq      uint64
	Final    bool // it was written while stopping
	Repeated bool // it is a latched output's last, and was written before
	// Encode writes the value, without the header that Encoder.Begin writes.
	Encode func(*cdr.Encoder)
}

// Sources returns the outputs of the leaves that run here and the inlets of those that do not. They include the
// requests and responses of service ports, which IsService tells apart.
func (p *Program) Sources() (sources []Source) {
	for _, l := range p.leaves {
		for _, output := range l.outputs {
			if !l.absent || output.base().inlet {
				sources = append(sources, output)
			}
		}
	}
	return sources
}

// IsService reports whether a source carries the requests or the responses of a service port.
func IsService(s Source) bool { return s.Spec().Service != nil }

func (o *outputBase) Spec() *spec.Port { return o.port }
func (o *outputBase) Received() bool   { return o.inlet }
func (o *outputBase) Written() uint64  { return o.written.get() }

// onThread runs work where the output's fields may be changed. An inlet's can be only before the program starts.
func (o *outputBase) onThread(work func()) {
	if o.inlet {
		work()
	} else {
		o.leaf.thread.send(errandFunc(work))
	}
}

// AddTap implements Source.
func (o *Output[T]) AddTap(tap *Tap) {
	o.onThread(func() {
		if tap.Observe != nil {
			o.taps, o.direct = append(o.taps, tap), false
			o.repeat(tap)
		}
		o.countReader(1, tap.Interest)
	})
}

// RemoveTap implements Source.
func (o *Output[T]) RemoveTap(tap *Tap) {
	o.onThread(func() {
		o.taps = slices.DeleteFunc(o.taps, func(other *Tap) bool { return other == tap })
		o.direct = o.needsNothing()
		o.countReader(-1, tap.Interest)
	})
}

// Repeat implements Source.
func (o *Output[T]) Repeat(tap *Tap) { o.onThread(func() { o.repeat(tap) }) }

func (o *Output[T]) needsNothing() bool {
	return o.typ.Clone == nil && o.typ.Check == nil && len(o.taps) == 0 && !o.port.Output.Latched
}

func (o *Output[T]) repeat(tap *Tap) {
	if o.latest != nil {
		tap.Observe(&Tapped{Stamp: o.latest.Stamp, Seq: o.latest.Seq, Repeated: true, Encode: func(e *cdr.Encoder) { o.typ.Encode(e, &o.latest.Data) }})
	}
}

// observe shows the sample in scratch to the taps.
func (o *Output[T]) observe() {
	if o.tapped.Encode == nil {
		o.tapped.Encode = func(e *cdr.Encoder) { o.typ.Encode(e, &o.scratch.Data) }
	}
	o.tapped.Stamp, o.tapped.Seq, o.tapped.Final = o.scratch.Stamp, o.scratch.Seq, o.leaf.final
	for _, tap := range o.taps {
		tap.Observe(&o.tapped)
	}
}

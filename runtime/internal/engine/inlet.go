package engine

import (
	"math"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Inlet stands for an output of an absent leaf, towards the readers here. One goroutine injects into all inlets:
// the program's own in a replay, and any other in a split run.
type Inlet interface {
	Source
	// MinPeriod is that of its connections in a split run, where each value has its own stream.
	MinPeriod() time.Duration
	// Wanted reports whether any of its readers is running.
	Wanted() bool
	// Inject decodes a sample and queues it. final means that it must not be dropped.
	Inject(payload []byte, stamp Time, seq uint64, final bool) error
	// CountLost notes samples that never came, or that were not fit to be injected.
	CountLost(n uint64, why Loss)
}

// Loss is why a sample from another process was not injected.
type Loss = reason

// The losses.
const (
	Lost      Loss = lost
	Malformed Loss = malformed
	WrongType Loss = wrongType
	Stale     Loss = stale
)

// Inlets returns the program's inlets.
func (p *Program) Inlets() []Inlet { return p.inlets }

type inletKey struct {
	port      *spec.Port
	minPeriod time.Duration
}

func (p *Program) inletFor(route *spec.Route) outputPort {
	key := inletKey{port: route.From}
	if p.peers != nil {
		key.minPeriod = spec.OrZero(route.Link.MinPeriod)
	}
	if p.inletOf[key] == nil {
		inlet := p.inputs[route.To].newInlet(p.leafOf[route.From.Owner], key)
		p.inletOf[key], p.inlets = inlet, append(p.inlets, inlet)
	}
	return p.inletOf[key]
}

type inletPort interface {
	Inlet
	outputPort
}

type inlet[T any] struct {
	*Output[T]
	minPeriod time.Duration
	value     T
}

// newInlet takes the type from the reader, since the writer may be another robot's.
func (in *Input[T]) newInlet(writer *Leaf, key inletKey) inletPort {
	o := newOutput(writer, key.port, in.typ)
	o.inlet = true
	return &inlet[T]{Output: o, minPeriod: key.minPeriod}
}

func (o *inlet[T]) MinPeriod() time.Duration { return o.minPeriod }
func (o *inlet[T]) Wanted() bool             { return o.readers.Load() > 0 }

func (o *inlet[T]) Inject(payload []byte, stamp Time, seq uint64, final bool) error {
	if err := o.typ.decodeWith(&o.decoder, payload, &o.value); err != nil {
		return err
	}
	// What a peer drains after this process has begun to stop must wait for its reader's last activations.
	p := o.leaf.program
	if final = final || p.currentPhase() == phaseStopping && !p.halted.Load(); final != o.wasFinal {
		for _, k := range o.links {
			if k.finalFrom.set(math.MaxUint64); final {
				k.finalFrom.set(k.tail.get())
			}
		}
	}
	o.wasFinal, o.leaf.final, o.seqOffset = final, final, seq-o.written.get()-1
	o.send(&o.value, stamp, false, nil)
	return nil
}

func (o *inlet[T]) CountLost(n uint64, why Loss) {
	for _, k := range o.links {
		k.refused[why].add(n)
		k.repeated.add(n)
	}
}

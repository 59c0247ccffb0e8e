package ports

import (
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Inlet stands for an output of a leaf that does not run here, towards the readers that do. One goroutine at a time
// injects into it: the program's own in virtual time, and any other in a live run.
type Inlet struct {
	sender
	thinned  time.Duration
	draining func() bool
	final    bool // the last sample was
	decoder  cdr.Decoder
	// passing lets taps change between two samples, since an inlet has no thread to do that on.
	passing sync.Mutex
}

// AddInlet adds an inlet to the ports of an absent leaf. kind is a reader's, since the writer may be
// another robot's. thinned is the min_period that the writer applies. While draining, every sample counts as final.
func (s *Set) AddInlet(port *spec.Port, kind *sample.Kind, thinned time.Duration, draining func() bool) *Inlet {
	in := &Inlet{thinned: thinned, draining: draining}
	in.init(s, port, kind)
	in.received = true
	return in
}

// Connect adds a link, before the program starts.
func (in *Inlet) Connect(route *spec.Route, to *Input) *Link {
	return in.connect(route, to, spec.OrZero(route.Link.MinPeriod)-in.thinned)
}

// MinPeriod is that of its connections in a split run, where each value has its own stream.
func (in *Inlet) MinPeriod() time.Duration { return in.thinned }

// Wanted reports whether any of its readers is running. Any goroutine may call it.
func (in *Inlet) Wanted() bool { return in.readers.Load() > 0 }

// Inject decodes a sample and queues it. final means that it must not be dropped.
func (in *Inlet) Inject(payload []byte, stamp clock.Time, seq uint64, final bool) error {
	if err := in.kind.Decode(&in.decoder, payload, in.draft); err != nil {
		return err
	}
	in.passing.Lock()
	defer in.passing.Unlock()
	in.markFinal(final || in.draining())
	in.written.Increment()
	in.draft.Label(stamp, seq)
	in.pass(in.final, nil)
	in.written.Publish()
	return nil
}

// Latch is for an output of another robot that has turned out to be latched. payload is that of the sample that was
// injected last, or nil.
func (in *Inlet) Latch(payload []byte, stamp clock.Time, seq uint64) {
	if in.latch != nil {
		return
	}
	in.passing.Lock()
	defer in.passing.Unlock()
	in.becomeLatched()
	if payload != nil && in.kind.Decode(&in.decoder, payload, in.draft) == nil {
		in.draft.Label(stamp, seq)
		in.latch.keep(in.kind, in.draft, in.written.Count())
		in.kind.Release(in.draft)
	}
}

func (in *Inlet) markFinal(final bool) {
	if final == in.final {
		return
	}
	in.final = final
	for _, k := range in.links {
		k.queue.MarkFinal(final)
	}
}

// CountLost notes samples that never came, or that were not fit to be injected.
func (in *Inlet) CountLost(n uint64, why queue.Reason) {
	for _, k := range in.links {
		k.queue.Refuse(why, n)
	}
}

// AddTap implements observe.Source.
func (in *Inlet) AddTap(tap *observe.Tap) {
	in.betweenSamples(tap, func() {
		in.taps.Add(tap)
		in.repeat(tap)
	})
	in.countReader(1, tap.Interest)
}

// RemoveTap implements observe.Source.
func (in *Inlet) RemoveTap(tap *observe.Tap) {
	in.betweenSamples(tap, func() { in.taps.Remove(tap) })
	in.countReader(-1, tap.Interest)
}

// Repeat implements observe.Source.
func (in *Inlet) Repeat(tap *observe.Tap) { in.betweenSamples(tap, func() { in.repeat(tap) }) }

// betweenSamples skips a tap that only has an interest, which another tap may thus change while it observes.
func (in *Inlet) betweenSamples(tap *observe.Tap, change func()) {
	if tap.Observe == nil {
		return
	}
	in.passing.Lock()
	defer in.passing.Unlock()
	change()
}

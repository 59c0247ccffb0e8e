package ports

import (
	"fmt"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Output is an output port.
type Output struct {
	runner *invoke.Runner
	// plain means that a sample needs nothing but to be queued.
	plain bool
	only  *Link // where there is just one
	sender
	given bool
	loans loans
}

// AddOutput adds an output.
func (s *Set) AddOutput(port *spec.Port, kind *sample.Kind) *Output {
	o := &Output{runner: s.runner}
	o.init(s, port, kind)
	o.loans.lender = sample.NewLender(kind, port.Path())
	o.review()
	s.outputs = append(s.outputs, o)
	return o
}

// AddGiven adds an output that shows taps what the leaf is given: a request, or the response to a call.
func (s *Set) AddGiven(port *spec.Port, kind *sample.Kind) *Output {
	o := s.AddOutput(port, kind)
	o.given = true
	return o
}

// Given reports whether AddGiven has made it.
func (o *Output) Given() bool { return o.given }

// Connect adds a link, before the program starts.
func (o *Output) Connect(route *spec.Route, to *Input) *Link {
	o.loans.kept = o.loans.kept || to.keepsSamples()
	k := o.connect(route, to, spec.OrZero(route.Link.MinPeriod))
	o.only = nil
	if len(o.links) == 1 {
		o.only = k
	}
	return k
}

func (o *Output) review() {
	o.plain = o.kind.Flat() && !o.kind.Bounded() && !o.taps.Any() && !o.port.Output.Latched && o.set.mode == Ordinary
}

// Draft returns where it keeps the cell that the next Write sends.
func (o *Output) Draft() **sample.Cell { return &o.draft }

// Write sends a deep copy of the draft, with a given stamp or else with the invocation's.
func (o *Output) Write(stamp clock.Time, given bool) {
	if !given {
		stamp = o.runner.Stamp()
	}
	if !o.plain || o.runner.Attentive() {
		o.send(stamp, true, nil)
		return
	}
	o.number(stamp)
	switch k := o.only; {
	case k != nil && k.queue.HasRoom(): // what distribute would do, without the call
		o.draft = k.queue.Push(o.draft)
		if k.queue.Commit() {
			k.bell.Ring()
		}
	case len(o.links) > 0:
		o.distribute(false, nil)
	}
}

// WriteCell is Write for a value in another cell. It reports whether that was sent.
func (o *Output) WriteCell(c *sample.Cell, stamp clock.Time) bool {
	source := o.draft.Source()
	o.kind.Copy(o.draft, c)
	o.draft.SetSource(source)
	return o.send(stamp, true, nil)
}

// send takes the draft through all that a sample may need. With unshare, the writer keeps what its value points to.
func (o *Output) send(stamp clock.Time, unshare bool, loan *sample.Loan) (sent bool) {
	o.runner.Seat().QuitIfAbandoned()
	if o.set.mode == Muted || !o.withinBounds() {
		o.kind.Release(o.draft)
		return false
	}
	if unshare && (len(o.links) > 0 || o.port.Output.Latched) {
		o.kind.Unshare(o.draft)
	}
	o.number(stamp)
	o.pass(o.set.mode == Final, loan)
	return true
}

func (o *Output) number(stamp clock.Time) {
	o.written.Increment()
	o.draft.Label(stamp, o.written.Count())
}

func (o *Output) withinBounds() bool {
	err := o.kind.Check(o.draft)
	if err != nil {
		o.runner.NoteFault(fmt.Errorf("cannot write to %s: %w", o.port.Name, err))
	}
	return err == nil
}

// Sent implements face.OutputPort.
func (o *Output) Sent() uint64 { return o.written.Count() }

// LastWritten names, for the journal, the sample that this invocation has just written on behalf of a port.
func (o *Output) LastWritten(port string) journal.Taken {
	return journal.Taken{Port: port, Source: o.port.Path(), Seq: o.written.Count(), Stamp: o.runner.Stamp()}
}

// Tapped reports whether a tap observes the output.
func (o *Output) Tapped() bool { return o.taps.Any() }

// Connected reports whether anything reads the output now.
func (o *Output) Connected() bool { return o.runner.Answer(o.readers.Load() > 0) }

// AddTap implements observe.Source.
func (o *Output) AddTap(tap *observe.Tap) { o.changeTaps(o.addTap, tap) }

// RemoveTap implements observe.Source.
func (o *Output) RemoveTap(tap *observe.Tap) { o.changeTaps(o.removeTap, tap) }

// Repeat implements observe.Source.
func (o *Output) Repeat(tap *observe.Tap) { o.changeTaps(o.repeat, tap) }

func (o *Output) changeTaps(change func(*observe.Tap), tap *observe.Tap) {
	o.runner.Seat().Send(func() {
		change(tap)
		o.review()
	})
}

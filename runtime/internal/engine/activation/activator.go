// Package activation decides which samples an activation takes under each policy, and runs its callbacks.
package activation

import (
	"log/slog"
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Leaf is what an activator needs of its leaf, beside the runner and the ports.
type Leaf interface {
	Log() *slog.Logger
	// Halted reports whether the run is ending without working through its backlogs.
	Halted() bool
	// Schedule has the leaf's thread do some work at a time, if that is still wanted.
	Schedule(due clock.Time, wanted func() bool, work func())
}

// Stepper is the code whose Step ends each activation.
type Stepper interface{ Step() error }

// source is what brings about activations: a policy's samples, a tick, the end of the run, or a recording.
type source interface {
	// take gives one activation its samples and its stamp, and reports whether there is to be one. It may return
	// the input whose callback comes last. All other samples it adds to the activator's earlier ones.
	take(*Activator) (last *ports.Input, ok bool)
	// waiting reports whether another take may succeed.
	waiting() bool
}

// cause is a source. Where all that it takes is one sample from one queue, it also names that queue and its input.
type cause struct {
	source
	only  *queue.Queue
	input *ports.Input
}

// Activator runs one leaf's activations, on its thread.
type Activator struct {
	runner      *invoke.Runner
	ports       *ports.Set
	code        Stepper
	activations observe.Counter
	// earlier are the present activation's samples, in the order of their callbacks.
	earlier []Delivery

	policy   cause
	sync     *synchronizer // the policy, if it is that
	intake   *intake       // nil unless the leaf has frames
	gathered []*merged     // the inputs that cause no activation
	periodic bool
	// latchedFirst means that a fresh struct has yet to gather.
	latchedFirst bool
}

// Delivery is a sample for an input's callback.
type Delivery struct {
	Input *ports.Input
	Cell  *sample.Cell
}

// New returns the activator of a leaf whose links have all been made.
func New(instance *spec.Instance, leaf Leaf, code Stepper, runner *invoke.Runner, set *ports.Set) *Activator {
	a := &Activator{runner: runner, ports: set, code: code, periodic: instance.Policy() == spec.Periodic}
	var activating []*ports.Input
	for _, in := range set.Inputs() {
		if in.Spec().Activates() {
			activating = append(activating, in)
		} else if in.Transforms() == nil {
			a.gathered = append(a.gathered, merge(in))
		}
	}
	if instance.Policy() == spec.Synchronized {
		a.sync = newSynchronizer(instance.Run, leaf, runner, activating)
		a.policy.source = a.sync
	}
	if set.Frames() != nil {
		a.intake = newIntake(a, leaf)
		a.policy.source = a.intake
	}
	if a.policy.source != nil {
		return a
	}
	m := merge(activating...)
	a.policy.source = m
	if m.only != nil && len(a.gathered) == 0 {
		a.policy.only = m.only
		a.policy.input = m.inputs[0]
	}
	return a
}

// Waiting reports whether a sample may cause an activation.
func (a *Activator) Waiting() bool {
	if q := a.policy.only; q != nil {
		return q.Waiting()
	}
	return a.policy.waiting()
}

// Activations counts them.
func (a *Activator) Activations() *observe.Counter { return &a.activations }

// activate is the path of every activation: it takes the samples, runs a callback for each, and then Step. The
// caller has begun the first invocation. It goes on for at most so many, and stops early when the leaf is held up or
// its thread has other business. At an error it also returns how many more it might have run.
//
// A call costs a tenth of a hop, so the usual way through it makes none but those of the leaf's code.
func (a *Activator) activate(by *cause, most int) (left int, err error) {
	r := a.runner
	for {
		// The samples, and the callbacks of all but the last.
		last, taken := by.input, true
		if q := by.only; q != nil && !r.Attentive() {
			var c *sample.Cell
			if q.HasNext() {
				c = q.Next()
				q.Taken()
			} else {
				c = q.Take()
			}
			if c == nil {
				return 0, nil
			}
			last.Accept(c)
			r.SetStamp(c.Stamp())
			a.activations.Increment()
		} else {
			last, taken = by.take(a)
			if !taken && !by.waiting() {
				return 0, nil
			}
			if taken {
				a.activations.Increment()
				err = a.deliverEarlier(last)
			}
		}

		// The last callback, and Step.
		if taken {
			if err == nil && last != nil {
				r.Enter(last.Callback())
				err = last.Handle(last.Last())
				if r.Attentive() {
					err = r.Exit(err)
				}
			}
			if err == nil {
				r.Enter(invoke.Step)
				err = a.code.Step()
			}
			if err != nil || r.Attentive() {
				err = r.End(r.Exit(err))
			}
		}

		most--
		if err != nil {
			return most, err
		}
		if most == 0 || r.ShouldYield() || a.ports.Held() {
			return 0, nil
		}
		r.Begin()
	}
}

// deliverEarlier journals the activation's samples, and runs the callbacks of all but the last input's.
func (a *Activator) deliverEarlier(last *ports.Input) error {
	r := a.runner
	earlier := a.earlier
	a.earlier = a.earlier[:0]
	if r.Attentive() {
		a.journal(earlier, last)
		r.StartTiming()
	}
	for _, d := range earlier {
		r.Enter(d.Input.Callback())
		err := d.Input.Handle(d.Cell)
		if r.Attentive() {
			err = r.Exit(err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *Activator) journal(earlier []Delivery, last *ports.Input) {
	e := a.runner.Entry()
	if e == nil {
		return
	}
	for _, d := range earlier {
		e.Taken = append(e.Taken, nameOf(d.Input, d.Cell))
	}
	if last != nil {
		e.Taken = append(e.Taken, nameOf(last, last.Last()))
	}
}

func nameOf(in *ports.Input, c *sample.Cell) journal.Taken {
	return journal.Taken{Port: in.Spec().Name, Source: c.Source(), Seq: c.Seq(), Stamp: c.Stamp()}
}

func (a *Activator) addEarlier(d Delivery) {
	d.Input.Accept(d.Cell)
	a.earlier = append(a.earlier, d)
}

// gather takes what waits on the inputs that cause no activation.
func (a *Activator) gather() {
	for _, m := range a.gathered {
		m.takeAll(a)
	}
	if a.latchedFirst {
		a.putLatchedFirst()
	}
}

func (a *Activator) putLatchedFirst() {
	a.latchedFirst = false
	place := func(d Delivery) int {
		if slices.ContainsFunc(d.Input.Links(), (*ports.Link).Latched) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(a.earlier, func(x, y Delivery) int { return place(x) - place(y) })
}

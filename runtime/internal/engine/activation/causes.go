package activation

import (
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
)

// OnSamples runs activations for the samples that wait, at most so many. At an error it returns how many are left.
// A panic is left to the caller, for Runner.Recovered: guarding each turn would cost a fifth of a hop.
func (a *Activator) OnSamples(most int) (left int, err error) {
	if a.intake != nil {
		return a.intake.run(most)
	}
	seat := a.runner.Seat()
	seat.Occupy()
	a.runner.Begin()
	left, err = a.activate(&a.policy, most)
	seat.Vacate()
	return left, err
}

func (a *Activator) activateOnce(by source) error {
	_, err := a.activate(&cause{source: by}, 1)
	return err
}

// OnFinalSample runs one such activation outside a turn.
func (a *Activator) OnFinalSample() error {
	if a.intake != nil {
		return a.intake.final()
	}
	return a.once(a.policy.source)
}

func (a *Activator) once(by source) error {
	return a.runner.Guard(invoke.Activation, func() error {
		a.runner.Begin()
		return a.activateOnce(by)
	})
}

// OnTick runs the activation of a tick.
func (a *Activator) OnTick(due, now clock.Time) error {
	if a.intake != nil {
		a.intake.backlog.counted = false
	}
	occasion := invoke.Occasion{Kind: journal.Activation, Callback: invoke.Activation, Now: now, Stamp: due, Ticked: true}
	return a.runner.Run(occasion, func() error { return a.activateOnce(tick{}) })
}

// single is a source of one activation.
type single struct{}

func (single) waiting() bool { return false }

// tick takes samples only for a periodic leaf.
type tick struct{ single }

func (tick) take(a *Activator) (*ports.Input, bool) {
	if a.periodic {
		a.gather()
	}
	return nil, true
}

// OnLeftovers runs an activation for samples that would cause none, if there are any. That is for the end of a run.
func (a *Activator) OnLeftovers() error { return a.once(leftovers{}) }

// leftovers have the stamp of the sample taken last.
type leftovers struct{ single }

func (leftovers) take(a *Activator) (*ports.Input, bool) {
	a.gather()
	if len(a.earlier) == 0 {
		return nil, false
	}
	a.runner.SetStamp(a.earlier[len(a.earlier)-1].Cell.Stamp())
	return nil, true
}

// Reenact runs a recorded activation again.
func (a *Activator) Reenact(e *journal.Entry, samples []Delivery) error {
	if e.Kind == journal.Transforms && len(samples) == 1 {
		return a.onTransforms(samples[0])
	}
	occasion := a.runner.Occasion(journal.Activation, invoke.Activation)
	occasion.Stamp = e.Stamp
	occasion.Ticked = e.Ticked
	return a.runner.Run(occasion, func() error { return a.activateOnce(recorded{samples: samples}) })
}

type recorded struct {
	single
	samples []Delivery
}

func (r recorded) take(a *Activator) (*ports.Input, bool) {
	for _, d := range r.samples {
		a.addEarlier(d)
	}
	return nil, true
}

// PreferLatched has the samples that wait from latched outputs taken before any others. It returns how many of them
// can cause an activation.
func (a *Activator) PreferLatched() (causes uint64) {
	a.latchedFirst = true
	for _, k := range a.ports.Incoming() {
		if k.Latched() && k.Activates() {
			if preferred := k.Queue().Prefer(); k.Route().To.Activates() {
				causes += preferred
			}
		}
	}
	m, _ := a.policy.source.(*merged)
	if a.intake != nil {
		m = a.intake.front
	}
	if m != nil && m.merger != nil {
		m.merger.Forget()
	}
	return causes
}

// ExplainedStall reports whether a warning has said why the leaf forms no sets.
func (a *Activator) ExplainedStall() bool { return a.sync != nil && a.sync.stall.warnings.Used() }

// HoldsBack reports whether samples may wait without causing an activation.
func (a *Activator) HoldsBack() bool { return len(a.gathered) > 0 || a.sync != nil }

// Flush handles what would otherwise wait for ever once the writers are done.
func (a *Activator) Flush(sourcesFinished bool) error {
	switch {
	case a.sync != nil:
		a.sync.flush()
	case a.periodic && sourcesFinished:
		return a.OnLeftovers()
	}
	return nil
}

// End accounts for the samples that wait for partners, and drops them if told to.
func (a *Activator) End(discard bool) {
	if a.sync != nil {
		a.sync.end(discard)
	}
	if a.intake != nil && discard {
		for _, gate := range a.intake.gates {
			gate.DropPassed()
		}
	}
}

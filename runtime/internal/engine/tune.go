package engine

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Change is a new value for a tunable parameter.
type Change struct {
	Name, Value string // as a model spells them
	// Apply stores the value, and returns ParamsChanged for it and the way back.
	Apply func() (changed func() error, undo func())
	// Accepted is called on the leaf's thread once the value stands.
	Accepted func()
}

// tuneTimeout is how long a change waits for a leaf that is busy.
const tuneTimeout = 5 * time.Second

// Tune has a leaf apply a change between its activations. Any goroutine but the leaf's own may call it.
func (p *Program) Tune(instance *spec.Instance, change Change) error {
	l := p.leafOf[instance]
	if l == nil || l.absent {
		return fmt.Errorf("%s does not run in this process", instance.Name())
	}
	var settled atomic.Bool
	result, timer := make(chan error, 1), time.NewTimer(tuneTimeout)
	defer timer.Stop()
	l.thread.send(errandFunc(func() {
		if settled.CompareAndSwap(false, true) {
			result <- l.tune(change)
		}
	}))
	select {
	case err := <-result:
		return err
	case <-timer.C:
		if settled.CompareAndSwap(false, true) {
			return fmt.Errorf("%s has been busy for %s, so nothing was changed", instance.Name(), tuneTimeout)
		}
		return fmt.Errorf("ParamsChanged of %s has not returned", instance.Name())
	}
}

// TuneHere is Tune for code that runs within Do.
func (p *Program) TuneHere(instance *spec.Instance, change Change) error {
	return p.leafOf[instance].tune(change)
}

func (l *Leaf) tune(change Change) error {
	changed, undo := change.Apply()
	err := l.guarded(KindTune, callbackTune, func() error {
		if l.entry.Name, l.entry.Value = change.Name, change.Value; !l.started {
			return nil // its next Start sees the value
		}
		return changed()
	})
	if err == nil {
		change.Accepted()
		return nil
	}
	undo()
	if _, panicked := errors.AsType[*panicError](err); panicked && l.script == nil {
		l.fail(callbackTune, err)
	}
	return fmt.Errorf("%s rejects the change: %w", l.spec.Name(), err)
}

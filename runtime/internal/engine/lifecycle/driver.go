package lifecycle

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// driver is a leaf's part in keeping the program going.
type driver struct {
	counts  bool // the program's life depends on it
	driving bool // it counts, and can cause work by itself
}

func (l *Leaf) fed() bool { return len(l.ports.Incoming()) > 0 }

// IsSource reports whether the run ends with the likes of it: leaves that nothing feeds, and that act by
// themselves. Any goroutine may call it, once all leaves have started.
func (l *Leaf) IsSource() bool {
	switch {
	case l.Absent() || l.fed():
		return false
	case l.State() == Idle:
		return l.world.Open
	}
	return l.ticker.Ticks() || l.tasks.Used()
}

// Begin comes before the first activation. counts says whether the program's life depends on the leaf, and joined
// is when this process came to the run, which may have been under way.
func (l *Leaf) Begin(counts bool, joined clock.Time) {
	l.driver.counts = counts || l.State() == Idle && !l.fed() || l.runsByTimers()
	if l.world.Replaying && !l.onlyAnswersCalls() {
		l.driver.counts = false
	}
	l.ticker.Join(joined)
	if l.State() == Running {
		l.catchUp()
	}
	l.updateDriving()
	l.awaitTick()
	l.FollowDemand()
}

// onlyAnswersCalls reports whether nothing but a goroutine can make a leaf without inputs a source. A replay waits
// for those, but for no ticks or timers, which would go on for ever.
func (l *Leaf) onlyAnswersCalls() bool {
	instance := l.Spec()
	hasActions := slices.ContainsFunc(slices.Concat(instance.Provides, instance.Requires), (*spec.Port).IsAction)
	return instance.Run.Period.IsZero() && instance.Machine == nil && !hasActions
}

// Drives reports whether the leaf keeps the program going. It is for the leaf's thread.
func (l *Leaf) Drives() bool { return l.driver.driving }

func (l *Leaf) updateDriving() {
	driving := l.driver.counts && l.canCauseWork()
	if driving == l.driver.driving {
		return
	}
	l.driver.driving = driving
	if driving {
		l.world.Course.AddDrivers(1)
	} else {
		l.world.Course.RemoveDriver()
	}
}

func (l *Leaf) canCauseWork() bool {
	switch l.State() {
	case Running:
		return l.ticker.Ticks() || l.tasks.Busy() || l.timerRuns()
	case Restarting:
		return true
	case Idle:
		return l.world.Open
	default:
		return false
	}
}

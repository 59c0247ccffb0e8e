package lifecycle

import (
	"fmt"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// FollowPhase acts on a phase that the run has entered.
func (l *Leaf) FollowPhase(phase course.Phase) {
	if l.seat.Abandoned() {
		return
	}
	if phase == course.Draining && !l.Absent() && l.ticker.Ticks() {
		l.announceTick() // the tick at the very end may not have been announced yet
	}
	staysDown := phase >= course.Draining && l.State() == Restarting
	for _, k := range l.ports.Incoming() {
		if staysDown || phase == course.Halting && k.Queue().Overflow != spec.Block {
			k.Queue().Close()
		}
	}
}

// NeedsFlush reports whether Flush may have anything to do. Any goroutine may call it.
func (l *Leaf) NeedsFlush() bool { return !l.Absent() && l.activator.HoldsBack() }

// Flush handles what would otherwise wait for ever once the writers are done.
func (l *Leaf) Flush(sourcesFinished bool) {
	if l.State() == Running && !l.Halted() {
		l.check(l.activator.Flush(sourcesFinished))
	}
}

// ShutDown is the leaf's part in the end of the program. If the run ever began, it first passes on what its
// writers wrote in Stop.
func (l *Leaf) ShutDown(began bool) {
	if l.Absent() {
		l.endReenactment()
		return
	}
	l.ports.SetMode(ports.Final)
	for _, k := range l.ports.Outgoing() {
		k.Queue().MarkFinal(true)
	}
	l.dropBacklogs()
	if began && l.instance.Policy() != spec.Synchronized {
		l.takeFinals()
	}
	l.activator.CloseGates()
	for _, k := range l.ports.Incoming() {
		if began && l.State() == Running && !l.activator.ExplainedStall() {
			k.Queue().EndDrought()
		}
	}
	l.stop(ports.Final)
	if l.alive() {
		l.become(Stopped)
	}
}

// dropBacklogs drops the samples that the leaf will not take, and opens the way for final ones.
func (l *Leaf) dropBacklogs() {
	halted := l.Halted()
	for _, k := range l.ports.Incoming() {
		if q := k.Queue(); q.Closed() || halted && q.Overflow != spec.Block {
			q.DiscardBacklog()
			q.Reopen()
		}
	}
	l.activator.End(halted)
}

func (l *Leaf) takeFinals() {
	var causes uint64
	for _, k := range l.ports.Incoming() {
		if k.Activates() && k.Queue().Finals() > 0 {
			causes += k.Queue().Len()
		}
	}
	hadCauses := causes > 0
	for ; causes > 0 && l.State() == Running; causes-- {
		l.check(l.activator.OnFinalSample())
	}
	leftOver := func(k *ports.Link) bool { return !k.Activates() && k.Queue().Finals() > 0 }
	if l.State() == Running && (slices.ContainsFunc(l.ports.Incoming(), leftOver) || hadCauses && l.activator.Passed()) {
		l.check(l.activator.OnLeftovers())
	}
}

// Abandon gives up on a leaf whose code has not returned within a limit, and lets the rest of its thread go on.
// It is for the watchdog's goroutine.
func Abandon(stuck sched.Stuck, limit time.Duration) {
	l := stuck.Worker.(interface{ leaf() *Leaf }).leaf()
	l.tasks.End()
	callback := l.runner.StuckIn(stuck.Stack)
	err := fmt.Errorf("%s has not returned after %s", l.runner.Name(callback), limit)
	if callback == invoke.Go {
		err = fmt.Errorf("a goroutine started with Go has not returned %s after Stop", limit)
	}
	l.Log().Error(err.Error() + "; stopping without it")
	if callback != invoke.Go {
		l.logStack(stuck.Stack)
	}
	l.failures.count.Add(1)
	l.world.Course.Fail(fmt.Errorf("%s: %w", l.instance.Name(), err))
	stuck.Replace(func() {
		l.ports.Detach()
		l.retire(Failed)
	})
}

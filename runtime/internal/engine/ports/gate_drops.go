package ports

import (
	"fmt"
	"math"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
)

// startGrace is how long samples may be older than the first transform. A localizer may stamp that a second ahead.
const startGrace = 5 * time.Second

// opening is the time from a leaf's Start until a sample passes. On a healthy robot some sensor is often ahead of
// the first transform, but one on another clock stays so.
type opening struct {
	over  bool
	early error // why the first such sample was dropped, or nil
	since clock.Time
	// waiting means that a sample has been held, first at waitingSince. spelt means that its frames have been checked.
	waiting, spelt bool
	waitingSince   clock.Time
}

// slipGrace is how long a frame may be missing before a like name counts as what was meant.
const slipGrace = time.Second

// suspectSlip warns of a misspelt frame long before the first sample is dropped for it.
func (g *Gate) suspectSlip() {
	o, in := &g.opening, g.entry.to
	switch {
	case o.over || o.spelt:
	case !o.waiting:
		o.waiting = true
		o.waitingSince = in.runner.Clock()
	case in.runner.Clock().Sub(o.waitingSince) >= slipGrace:
		o.spelt = true
		misspelt := in.set.frames.Misspelt(in.port.Input.AwaitFrame) || in.set.frames.Misspelt(g.held.At(0).frame)
		if misspelt && g.warnings.Allow(in.runner.Clock()) {
			g.warn("samples wait, since their frame cannot be looked up", g.explain(), "a name may be misspelt")
		}
	}
}

func (g *Gate) drop(cause string) {
	g.dropped++
	if g.warnings.Allow(g.entry.to.runner.Clock()) {
		g.warn("a sample is dropped, since its frame cannot be looked up", g.explain(), cause)
	}
	g.refuseOldest(queue.NoFrame)
}

// dropHopeless drops the oldest sample, which can never be looked up.
func (g *Gate) dropHopeless() {
	if !g.excused() {
		g.drop("no later transform can change that")
		return
	}
	g.dropped++
	g.refuseOldest(queue.NoFrame)
}

// excused reports whether that is part of a normal start.
func (g *Gate) excused() bool {
	if g.opening.over || g.held.At(0).frame == "" {
		return false
	}
	now := g.entry.to.runner.Clock()
	if g.opening.early == nil {
		g.opening.early = g.explain()
		g.opening.since = now
	}
	return now.Sub(g.opening.since) < startGrace
}

// explain says why the oldest sample is not ready.
func (g *Gate) explain() error {
	in, oldest := g.entry.to, g.held.At(0)
	return in.set.frames.Explain(in.port.Input.AwaitFrame, oldest.frame, oldest.stamp)
}

func (g *Gate) warn(message string, err error, cause string) {
	g.entry.to.set.owner.Log().Warn(message, "connection", g.entry.route.String(), "reason", queue.NoFrame.String(),
		"error", fmt.Sprint(err), "cause", cause, "dropped", g.dropped)
}

// End drops the samples that are still held when the leaf stops. The newest often wait for a transform that the end
// has cut off, so it warns only if none has ever passed.
func (g *Gate) End() {
	err := g.opening.early
	if g.held.Len() > 0 {
		err = g.explain()
	}
	g.dropped += uint64(g.held.Len())
	if err != nil && g.passed == 0 && g.warnings.Allow(g.entry.to.runner.Clock()) {
		g.warn("no sample got through, since its frame could not be looked up", err, "the run has ended")
	}
	g.dropHeld(queue.NoFrame)
}

// Clear drops all that a leaf that starts afresh could no longer look up.
func (g *Gate) Clear() {
	g.opening = opening{}
	g.dropHeld(queue.Stopped)
	g.DropPassed()
}

// DropPassed drops the samples that wait at the exit.
func (g *Gate) DropPassed() { g.exit.queue.Discard(math.MaxUint64, queue.Stopped) }

func (g *Gate) dropHeld(why queue.Reason) {
	for g.held.Len() > 0 {
		g.refuseOldest(why)
	}
}

func (g *Gate) refuseOldest(why queue.Reason) {
	g.exit.queue.Refuse(why, 1)
	g.removeOldest()
}

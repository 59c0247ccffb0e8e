package lifecycle

import (
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// maxBatch is the most activations that a leaf gets in one turn.
const maxBatch = 64

// turns is how a leaf uses its turns.
type turns struct {
	length    int  // in activations
	postsDue  bool // its goroutines have left samples
	hearTasks func()
	// caughtUpAt is the count of activations at which it has had its latched samples.
	caughtUpAt uint64
}

// turnLength lets a leaf work off its queue before the next gets a turn, where that cannot make a reader in its
// thread drop a sample, or see samples in another order.
func (l *Leaf) turnLength() int {
	for _, k := range l.ports.Outgoing() {
		if q := k.Queue(); !q.Shared && (q.Overflow != spec.Block || !k.Alone()) {
			return 1
		}
	}
	return maxBatch
}

// worker is a leaf as its thread sees it.
type worker Leaf

func (w *worker) leaf() *Leaf { return (*Leaf)(w) }

func (w *worker) Recover(value any) { (*Leaf)(w).check(w.runner.Recovered(value)) }
func (w *worker) Waiting() bool     { return (*Leaf)(w).State() == Running && w.activator.Waiting() }

func (w *worker) Publish() {
	w.activator.Activations().Publish()
	w.ports.Publish()
}

func (w *worker) TakeTurn() {
	l := (*Leaf)(w)
	if l.ports.Held() {
		l.seat.Pause()
		return
	}
	if l.turns.postsDue {
		l.sendPost()
	}
	if l.deadlines.due {
		l.checkDeadlines()
	}
	switch {
	case l.State() != Running:
		if !l.turns.postsDue {
			l.seat.Pause()
		}
		return
	case !l.ticker.Due():
		l.takeSamples(l.turns.length)
	case (l.runner.Ticked() || l.catchingUp()) && l.activator.Waiting(): // samples and ticks take turns
		l.takeSamples(1)
	default:
		l.tick()
	}
	if !l.ticker.Due() && !l.turns.postsDue && !l.deadlines.due && !l.activator.Waiting() {
		l.seat.Rest()
	}
}

// catchUp readies a struct that has just started for its first activation: the samples of latched outputs come before
// all else, and the deadlines count from now.
func (l *Leaf) catchUp() {
	for _, k := range l.ports.Incoming() {
		k.RepeatLatched()
	}
	l.turns.caughtUpAt = l.activator.Activations().Count() + l.activator.PreferLatched()
	l.restartDeadlines()
}

func (l *Leaf) catchingUp() bool {
	return l.activator.Activations().Count() < l.turns.caughtUpAt || l.activator.Behind()
}

// takeSamples goes on after an error, where on_error lets the leaf continue.
func (l *Leaf) takeSamples(most int) {
	for {
		left, err := l.activator.OnSamples(most)
		l.check(err)
		if left == 0 || l.State() != Running || l.ports.Held() || l.seat.ShouldYield() {
			return
		}
		most = left
	}
}

// tick runs the latest tick that is due.
func (l *Leaf) tick() {
	if phase := l.world.Course.Phase(); phase != course.Running && phase != course.Draining {
		l.ticker.Dismiss()
		return
	}
	now := l.runner.Clock()
	if due, ok := l.ticker.Claim(now); ok {
		l.check(l.activator.OnTick(due, now))
		l.ticker.SkipOverrun(now)
	}
	l.awaitTick()
}

func (l *Leaf) awaitTick() {
	if l.alive() {
		l.ticker.Await()
	}
}

func (l *Leaf) wantsTick() bool { return (l.alive() || l.State() == Idle) && !l.world.Course.Ending() }

func (l *Leaf) announceTick() {
	l.ticker.Announce()
	l.seat.MarkReady()
}

package engine

import "github.com/robogen/robogen/runtime/rules/spec"

// applyPolicy sorts the inputs by their part in activations, once the links are made.
func (l *Leaf) applyPolicy() {
	var causes []*link
	var synchronized []inputPort
	for _, input := range l.inputs {
		in := input.base()
		l.links = append(l.links, in.links...)
		switch {
		case in.port.Synchronized():
			synchronized = append(synchronized, input)
		case in.port.Activates():
			causes = append(causes, in.links...)
		default:
			in.merger = newMerger(in.links)
			l.gathered = append(l.gathered, input)
		}
	}
	for _, k := range l.links {
		l.fedByOthers = l.fedByOthers || k.shared
	}
	l.causes = newMerger(causes)
	if l.spec.Policy() == spec.Synchronized {
		l.sync = newSynchronizer(l, synchronized)
	}
	l.ticks.period = l.spec.Run.Period
}

// advance does one piece of a ready leaf's work.
func (l *Leaf) advance() {
	if l.holds > 0 {
		l.thread.ready.remove(l.seat)
		return
	}
	if l.postsDue {
		l.sendPost()
	}
	switch {
	case !l.is(leafRunning):
		if !l.postsDue {
			l.thread.ready.remove(l.seat)
		}
		return
	case l.ticks.due && (!l.ticked || !l.waiting()): // samples and ticks take turns
		l.tick()
	case l.sync != nil:
		l.sync.activate()
	default:
		l.activateOnSample()
	}
	if !l.ticks.due && !l.postsDue && !l.waiting() {
		l.rest()
	}
}

// waiting reports whether a sample may cause an activation.
func (l *Leaf) waiting() bool {
	if l.causes.only != nil {
		return l.causes.only.waiting()
	}
	return l.causes.waiting() || l.sync != nil && l.sync.waiting()
}

func (l *Leaf) markReady() { l.thread.ready.add(l.seat) }

func (l *Leaf) rest() {
	if l.claimed {
		l.claimed = false
		// A writer that saw the signal still set has not signalled, so look once more after clearing it.
		if l.signalled.Store(false); l.waiting() {
			return
		}
	}
	l.thread.ready.remove(l.seat)
}

// begin opens an activation, or a call of Start or Stop.
func (l *Leaf) begin() {
	l.turn++
	l.nowKnown, l.ticked = false, false
}

// activateOnSample serves fifo, and triggered, which differs only in having inputs to gather.
func (l *Leaf) activateOnSample() {
	l.begin()
	cause := l.causes.take()
	if cause == nil {
		return
	}
	l.activations.add(1)
	if (len(l.gathered) == 0 || l.gather(l.stamp)) && cause.input.call() {
		l.step()
	}
}

// gather takes all that waits on the inputs that cause no activation, then runs their callbacks.
func (l *Leaf) gather(stamp Time) bool {
	l.takeGathered()
	l.stamp = stamp
	return l.callGathered()
}

func (l *Leaf) takeGathered() {
	for _, input := range l.gathered {
		input.gather()
	}
}

func (l *Leaf) callGathered() bool {
	for _, input := range l.gathered {
		if !input.callGathered() {
			return false
		}
	}
	return true
}

func (l *Leaf) step() {
	l.enter(callbackStep)
	l.leave(l.code.Step())
}

// activateOnLeftovers is an activation that neither a trigger nor a tick causes, at the end of a run.
// Its stamp is that of the sample taken last.
func (l *Leaf) activateOnLeftovers() {
	l.begin()
	l.takeGathered()
	for _, input := range l.gathered {
		if input.base().turn == l.turn {
			l.activations.add(1)
			if l.callGathered() {
				l.step()
			}
			return
		}
	}
}

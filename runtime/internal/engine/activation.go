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
	l.listening.Store(true)
	l.causes = newMerger(causes)
	if l.spec.Policy() == spec.Synchronized {
		l.sync = newSynchronizer(l, synchronized)
	}
	l.ticks.period = l.spec.Run.Period
	l.readyWord, l.readyBit = &l.thread.ready[l.seat/64], 1<<(l.seat%64)
	if len(l.links) == 1 && l.causes.only != nil && l.ticks.period.IsZero() {
		l.express = l.causes.only.samples.expressway()
	}
	l.chooseWay()
}

func (l *Leaf) chooseWay() {
	if l.way = l; l.express != nil && l.is(leafRunning) && l.holds == 0 && !l.postsDue {
		l.way = l.express
	}
}

// advancer does one piece of a ready leaf's work.
type advancer interface{ advance() }

func (l *Leaf) advance() {
	if l.holds > 0 {
		l.markIdle()
		return
	}
	if l.postsDue {
		l.sendPost()
		l.chooseWay()
	}
	switch {
	case !l.is(leafRunning):
		if !l.postsDue {
			l.markIdle()
		}
		return
	case l.ticks.due && (!l.Ticked() || !l.waiting()): // samples and ticks take turns
		l.tick()
	default:
		l.activateOnSamples()
	}
	if !l.ticks.due && !l.postsDue && !l.waiting() {
		l.rest()
	}
}

// maxBatch is the most activations that a leaf gets in a row.
const maxBatch = 64

func (l *Leaf) activateOnSamples() {
	for range maxBatch {
		if l.sync != nil {
			l.sync.activate()
		} else {
			l.activateOnSample()
		}
		if !l.batches || l.ticks.due || l.holds > 0 || !l.is(leafRunning) || l.thread.hasNews() || !l.waiting() {
			return
		}
	}
}

// waiting reports whether a sample may cause an activation.
func (l *Leaf) waiting() bool {
	if l.causes.only != nil {
		return l.causes.only.waiting()
	}
	if l.sync != nil {
		return l.sync.waiting()
	}
	return l.causes.waiting()
}

func (l *Leaf) markReady() { *l.readyWord |= l.readyBit }
func (l *Leaf) markIdle()  { *l.readyWord &^= l.readyBit }

func (l *Leaf) rest() {
	if l.claimed {
		l.claimed = false
		// A writer that found it not listening has not signalled, so look once more.
		if l.listening.Store(true); l.waiting() {
			return
		}
	}
	l.markIdle()
}

// begin opens an activation, or a call of Start or Stop.
func (l *Leaf) begin() {
	if l.turn++; l.journal != nil {
		l.openEntry()
	}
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
	if l.leave(l.code.Step()) && l.entryOpen {
		l.closeEntry(nil)
	}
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

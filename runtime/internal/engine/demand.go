package engine

import "slices"

// Connected reports whether anything reads the output now.
func (o *Output[T]) Connected() bool {
	l, connected := o.leaf, o.readers.Load() > 0
	if l.script != nil {
		return l.script.nextAnswer()
	}
	if l.journal != nil {
		l.entry.Answers = append(l.entry.Answers, connected)
	}
	return connected
}

// countReader notes that a reader has come or gone. Any goroutine may call it.
func (o *outputBase) countReader(change int64, interest Interest) {
	l := o.leaf
	if interest >= Listening {
		o.readers.Add(change)
	}
	switch {
	case l.absent && l.program.peers != nil:
		l.program.peers.Changed()
	case interest == Demanding && l.spec.OnDemand && !l.absent:
		l.demand.Add(change)
		l.thread.send(errandFunc(l.followDemand))
	}
}

// updateReading tells the leaf's writers whether it is there to read.
func (l *Leaf) updateReading() {
	if l.reading == l.alive() {
		return
	}
	l.reading = l.alive()
	for _, k := range l.links {
		interest, change := Demanding, int64(-1)
		if l.spec.OnDemand && l.rank <= k.writer.rank {
			interest = Listening // or a loop would keep itself running
		}
		if l.reading {
			change = 1
		}
		k.output.base().countReader(change, interest)
	}
}

// followDemand starts or stops a leaf that runs on demand.
func (l *Leaf) followDemand() {
	switch wanted := l.demand.Load() > 0; {
	case !l.thread.active || l.program.Ending() || !l.spec.OnDemand || l.absent:
	case wanted && l.is(leafIdle):
		l.reopenLinks()
		if err := l.startAfresh(); err == nil {
			l.ticks.done = max(l.ticks.done, l.latestTickIfAny(l.Clock()))
			l.awaitTick()
		} else {
			l.failProgram(callbackStart, err)
		}
	case !wanted && l.alive():
		l.retire(leafIdle)
		l.final = true
		l.stop()
		l.final = false
	}
}

// reopenLinks drops what was written while the leaf was idle, and asks for what is latched.
func (l *Leaf) reopenLinks() {
	for _, k := range l.links {
		k.samples.discard(k.tail.get(), stopped)
		if k.closed.Store(false); k.route.From.Output.Latched && !k.output.base().inlet {
			k.writer.thread.send(errandFunc(func() { k.output.sendAgain(k) }))
		}
	}
}

// sendAgain gives one link the last sample of a latched output, unless a later one is already on its way.
func (o *Output[T]) sendAgain(k *link) {
	if o.latest == nil || k.length() > 0 {
		return
	}
	all, written := o.queues, o.written.get()
	o.queues, o.leaf.final = []*queue[T]{all[slices.Index(o.links, k)]}, true // past min_period
	o.written.set(written - 1)
	o.put(&o.latest.Data, o.latest.Stamp, nil, true)
	o.queues, o.leaf.final = all, false
	k.repeated.add(1)
}

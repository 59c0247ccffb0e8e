package engine

import "github.com/robogen/robogen/runtime/rules/spec"

// guarded runs a callback that is no part of an activation, and returns its error or panic.
func (l *Leaf) guarded(kind Kind, id callbackID, callback func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = l.withFault(newPanicError(value))
		}
		if !l.abandoned.Load() {
			l.closeEntry(err)
		}
	}()
	l.begin()
	l.entry.Kind, l.stamp = kind, l.Now()
	l.enter(id)
	return l.withFault(callback())
}

// startAfresh is start, with a new struct where the present one has been started before.
func (l *Leaf) startAfresh() error {
	if l.used {
		l.reset()
		l.reopenTasks()
		for _, input := range l.inputs {
			input.forget()
		}
	}
	l.used = true
	err := l.start()
	l.updateDriving()
	l.markReady()
	return err
}

// start runs Start. If that fails, it ends the goroutines that Start began.
func (l *Leaf) start() error {
	err := l.guarded(KindStart, callbackStart, l.code.Start)
	if l.started = err == nil; l.started {
		l.become(leafRunning)
	} else {
		l.endTasks()
		l.awaitTasks()
	}
	return err
}

// stop cancels the goroutines, runs Stop, which may close what they wait on, and waits for them.
func (l *Leaf) stop() {
	l.endTasks()
	if l.started {
		l.started = false
		if err := l.guarded(KindStop, callbackStop, l.code.Stop); err != nil {
			l.fail(callbackStop, err)
		}
	}
	l.awaitTasks()
}

// retire ends a leaf's activations for good, and lets its writers go on.
func (l *Leaf) retire(state leafState) {
	l.become(state)
	for _, k := range l.links {
		k.close()
	}
	l.updateDriving()
}

// updateDriving keeps the count of the leaves that keep the program going.
func (l *Leaf) updateDriving() {
	awaited := l.is(leafRestarting) || l.is(leafIdle) && l.program.options.Open
	driving := l.counts && (awaited || l.is(leafRunning) && (!l.ticks.period.IsZero() || l.hasLiveTasks()))
	if driving != l.driving {
		l.driving = driving
		l.program.countDriver(driving)
	}
}

// flush handles what would otherwise wait for ever once the writers are done.
func (l *Leaf) flush(sourcesFinished bool) {
	switch {
	case !l.is(leafRunning) || l.program.halted.Load():
	case l.sync != nil:
		l.sync.flush()
	case sourcesFinished && l.spec.Policy() == spec.Periodic:
		l.activateOnLeftovers()
	}
}

// beginStop marks what the leaf writes from now on as final, and drops the backlog that it will not take.
// It returns how many final samples are waiting to cause an activation.
func (l *Leaf) beginStop() (causes uint64) {
	l.final = true
	for _, output := range l.outputs {
		for _, k := range output.base().links {
			k.finalFrom.set(k.tail.get())
		}
	}
	halted := l.program.halted.Load()
	for _, k := range l.links {
		if k.closed.Load() || halted && k.overflow != spec.Block {
			k.samples.discard(k.finalFrom.get(), stopped)
			k.closed.Store(false)
		}
		if k.activates && k.finals() > 0 {
			causes += k.length()
		}
	}
	if l.sync != nil {
		l.sync.end(halted)
	}
	return causes
}

// shutDown passes on what the leaf's writers wrote in Stop, and then stops it.
func (l *Leaf) shutDown() {
	if l.absent {
		l.endReenactment()
		return
	}
	causes := l.beginStop()
	mayActivate := func() bool { return l.is(leafRunning) && l.sync == nil && l.program.began }
	for ; causes > 0 && mayActivate(); causes-- {
		l.thread.contain(l.activateOnSample)
	}
	for _, k := range l.links {
		if !k.activates && k.finals() > 0 && mayActivate() {
			l.thread.contain(l.activateOnLeftovers)
			break
		}
	}
	l.stop()
	if l.alive() {
		l.become(leafStopped)
	}
}

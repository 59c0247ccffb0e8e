package engine

import (
	"context"
	"errors"
	"slices"
)

// phase is how far a run has come. It only moves forward.
type phase int32

const (
	phaseRunning   phase = iota
	phaseFinishing       // the sources have finished; queues are drained
	phaseDraining        // the time is up; queues are drained
	phaseHalting         // a stop was asked for, or something failed; only blocking queues are drained
	phaseStopping        // the leaves are stopped, one by one
)

func (p *Program) currentPhase() phase { return phase(p.phase.Load()) }

// enter moves the run on. Any goroutine may call it.
func (p *Program) enter(next phase) {
	for current := p.currentPhase(); current < next; current = p.currentPhase() {
		if p.phase.CompareAndSwap(int32(current), int32(next)) {
			nudge(p.changed)
			nudge(p.phaseChanged)
			p.tellPeers()
		}
	}
}

func nudge(listener chan<- struct{}) {
	select {
	case listener <- struct{}{}:
	default:
	}
}

// Shutdown stops the program without working through its backlogs. Any goroutine may call it.
func (p *Program) Shutdown() {
	p.halted.Store(true)
	p.enter(phaseHalting)
}

func (p *Program) fail(err error) {
	p.mu.Lock()
	p.failures = append(p.failures, err)
	p.mu.Unlock()
	p.stopAll.Store(true)
	p.Shutdown()
}

// Err returns what has made the run fail so far. Each of these errors has been logged.
func (p *Program) Err() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return errors.Join(p.failures...)
}

// Ending reports whether the run is over, or about to be.
func (p *Program) Ending() bool { return p.currentPhase() != phaseRunning }

func (p *Program) countDriver(driving bool) {
	switch {
	case driving:
		p.drivers.Add(1)
	case p.drivers.Add(-1) > 0 || p.options.Stepped:
	case p.peers != nil:
		p.peers.Changed()
	case p.hasSources.Load():
		p.enter(phaseFinishing)
	default:
		nudge(p.changed)
	}
}

// Run runs an assembled program to its end. Cancelling ctx is Shutdown.
func (p *Program) Run(ctx context.Context) error {
	p.Start(ctx)
	return p.Wait()
}

// Start starts the leaves, readers first, and lets them run. Wait must follow.
func (p *Program) Start(ctx context.Context) {
	p.threadsDone.Add(len(p.threads))
	p.awake.Add(int64(len(p.threads)))
	for _, t := range p.threads {
		go t.loop()
	}
	p.startSupervisor(ctx)
	for _, l := range p.startOrder {
		if p.Ending() {
			return
		}
		if l.absent {
			continue
		}
		p.awaitPeers(l, false)
		l.thread.call(func() {
			if l.spec.OnDemand && l.demand.Load() == 0 {
				l.retire(leafIdle)
			} else if err := l.startAfresh(); err != nil {
				l.failProgram(callbackStart, err)
			}
		})
	}
	if !p.Ending() {
		p.begin()
	}
}

// begin fixes the origin of the ticks and lets the threads activate their leaves.
func (p *Program) begin() {
	sources := make([]bool, len(p.leaves))
	for _, l := range p.leaves {
		awaited := l.is(leafIdle) && p.options.Open
		sources[l.rank] = !l.absent && len(l.links) == 0 && (awaited || !l.is(leafIdle) && (!l.ticks.period.IsZero() || l.hasHadTasks()))
	}
	// Each thread is a driver until it has counted its own, so that the first to finish cannot end the run.
	p.drivers.Add(int64(len(p.threads)))
	p.hasSources.Store(slices.Contains(sources, true) || p.options.Feed != nil)
	if p.options.Feed != nil {
		p.drivers.Add(1)
	}
	p.began, p.origin = true, p.clock.now()
	joined := p.origin
	if p.reach(len(p.leaves)); p.peers != nil {
		p.origin = p.peers.Begin()
		joined = max(joined, p.origin)
	}
	p.originKnown.Store(true)
	if limit := p.options.For; limit != nil {
		p.end = joined.Add(min(*limit, forever.Sub(joined)-1))
	}
	for _, t := range p.threads {
		t.send(errandFunc(func() {
			t.active = p.currentPhase() < phaseStopping
			for _, l := range t.leaves {
				if l.absent {
					continue
				}
				l.counts = sources[l.rank] || !p.hasSources.Load() || l.is(leafIdle) && len(l.links) == 0
				l.ticks.done = l.latestTickIfAny(joined) // it may join a run that is under way
				l.updateDriving()
				l.awaitTick()
				l.followDemand()
			}
			p.countDriver(false)
		}))
	}
	p.clock.begin()
}

// Wait waits for the end of the run and stops the leaves, writers first.
func (p *Program) Wait() error {
	if p.began {
		p.awaitEnd()
		p.drain()
	}
	p.enter(phaseStopping)
	p.settleAll()
	for _, l := range p.stopOrder {
		if l.abandoned.Load() || l.absent && p.virtual == nil {
			continue
		}
		p.awaitPeers(l, true)
		l.thread.call(func() {
			if !l.abandoned.Load() {
				l.shutDown()
			}
		})
	}
	p.reach(2*len(p.leaves) + 1)
	for _, t := range p.threads {
		t.send(errandFunc(func() { t.exit = true }))
	}
	p.threadsDone.Wait()
	p.stopSupervisor()
	p.clock.close()
	return p.Err()
}

func (p *Program) awaitEnd() {
	for !p.Ending() {
		// With no driver left, a closed loop can still run. The run ends when that falls quiet.
		undriven := p.drivers.Load() == 0 && !p.options.Stepped && p.peers == nil
		if p.settling.Store(undriven); undriven && p.quiet() && p.drivers.Load() == 0 {
			p.enter(phaseFinishing)
		} else {
			<-p.changed
		}
	}
}

func (p *Program) drain() {
	p.settleAll()
	sourcesFinished := p.currentPhase() == phaseFinishing
	for _, l := range p.byRank {
		if !l.absent && (len(l.gathered) > 0 || l.sync != nil) {
			l.thread.call(func() { l.flush(sourcesFinished) })
			p.settle()
		}
	}
}

func (p *Program) countAsleep() {
	if p.awake.Add(-1) == 0 && p.settling.Load() {
		nudge(p.changed)
	}
}

// quiet reports whether no thread has anything to do, and no restart is to be waited for.
func (p *Program) quiet() bool {
	noRestarts := func() bool { return p.restarting.Load() == 0 || p.currentPhase() >= phaseDraining || p.options.Stepped }
	return noRestarts() && p.awake.Load() == 0 && noRestarts()
}

func (p *Program) settle() {
	for p.settling.Store(true); !p.quiet(); {
		<-p.changed
	}
	p.settling.Store(false)
}

// settleAll also has every thread take note of the phase.
func (p *Program) settleAll() {
	for _, t := range p.threads {
		t.rouse()
	}
	p.settle()
}

// cutLoops closes the connections that lead back upstream, so that what is left drains.
func (p *Program) cutLoops() {
	for _, k := range p.feedback {
		k.reader.thread.send(errandFunc(k.close))
	}
}

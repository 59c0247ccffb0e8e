package engine

import "github.com/robogen/robogen/runtime/rules/spec"

// Peers are the other processes of a split run.
//
// All processes number the starts and the stops of all leaves alike, as steps. Each takes its own steps in order,
// and first waits for the earlier steps of the leaves that it is connected to. So a split run starts and stops
// in the order of a single process.
type Peers interface {
	// Reach says that this process has taken all its steps before the given one.
	Reach(step int)
	// Await waits, for a limited time, until a leaf's process has taken a step.
	Await(leaf *spec.Instance, step int, stopping bool)
	// Begin waits, for a limited time, until all processes have started, and returns their origin for ticks.
	Begin() Time
	// Call calls a provider in another process.
	Call(route *spec.Route, request []byte) (response []byte, err error)
	// Changed says that Status, or some inlet's Wanted, may have. Any goroutine may call it.
	Changed()
}

// PeerStatus is what peers need to know of a process.
type PeerStatus struct {
	// HasSources and Driven say whether it has sources, and whether any of them has yet to finish.
	HasSources, Driven bool
	Ending             bool
	// StopAll means that user code has failed or called Shutdown, which ends the whole program.
	StopAll bool
}

// Status describes a program that has been assembled. Any goroutine may call it.
func (p *Program) Status() PeerStatus {
	return PeerStatus{HasSources: p.hasSources.Load(), Driven: p.drivers.Load() > 0, Ending: p.Ending(), StopAll: p.stopAll.Load()}
}

// Finish ends the run as the last source does. Any goroutine may call it.
func (p *Program) Finish() { p.enter(phaseFinishing) }

func (p *Program) tellPeers() {
	if p.peers != nil {
		p.peers.Changed()
	}
}

func (p *Program) reach(step int) {
	if p.peers != nil {
		p.peers.Reach(step)
	}
}

// awaitPeers waits for those of a leaf's neighbours that are elsewhere and whose step comes before its own.
func (p *Program) awaitPeers(l *Leaf, stopping bool) {
	stepOf := func(l *Leaf) int {
		if stopping {
			return len(p.leaves) + 1 + l.stopPlace
		}
		return l.startPlace
	}
	p.reach(stepOf(l))
	for _, other := range l.neighbours {
		if p.peers != nil && other.absent && stepOf(other) < stepOf(l) {
			p.peers.Await(other.spec, stepOf(other), stopping)
		}
	}
}

package engine

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// censusPatience is how long Stats waits for a thread that is in a callback.
const censusPatience = 50 * time.Millisecond

// present returns the leaves that run here, in model order.
func (p *Program) present() (leaves []*lifecycle.Leaf) {
	for _, instance := range p.order.model {
		if l := p.leaves[instance]; !l.Absent() {
			leaves = append(leaves, l)
		}
	}
	return leaves
}

// Sources returns the outputs of the leaves that run here and the inlets of those that do not. They include the
// requests and responses of service ports, which observe.IsService tells apart.
func (p *Program) Sources() (sources []observe.Source) {
	inlets := map[*spec.Instance][]observe.Source{}
	for _, inlet := range slices.Concat(p.inlets, p.mirrors) {
		writer := inlet.Spec().Owner
		inlets[writer] = append(inlets[writer], inlet)
	}
	for _, instance := range p.order.model {
		sources = append(sources, inlets[instance]...)
		if l := p.leaves[instance]; !l.Absent() {
			for _, output := range l.Ports().Outputs() {
				sources = append(sources, output)
			}
		}
	}
	return sources
}

// Stats reads the counters of an assembled program. Any goroutine but a leaf's may call it, at any time. Those of
// a thread that stays in a callback are from when it last slept or was asked.
func (p *Program) Stats() observe.Stats {
	p.crew.Census(censusPatience)
	var stats observe.Stats
	for _, l := range p.present() {
		stats.Instances = append(stats.Instances, l.Stats())
	}
	for _, k := range p.links {
		stats.Connections = append(stats.Connections, k.Stats())
	}
	if bridge := p.options.Bridge; bridge != nil {
		stats.ROS = bridge.Stats()
	}
	return stats
}

// TimeCallbacks turns the timing of Step and of the inputs' callbacks on or off. Any goroutine may call it.
func (p *Program) TimeCallbacks(on bool) {
	for _, l := range p.present() {
		l.Seat().Send(func() { l.Runner().TimeCallbacks(on) })
	}
}

// SetJournal has record called with each entry of every leaf, on the leaf's thread. It comes before Start.
func (p *Program) SetJournal(record func(leaf *spec.Instance) func(*journal.Entry)) {
	for _, l := range p.present() {
		l.SetJournal(record(l.Spec()))
	}
}

package engine

import (
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Bridge stands in for the leaves that are ROS names. It connects itself, by taps, inlets and the ports of calls and
// goals, between Assemble and Start.
type Bridge interface {
	// Listens reports whether samples, calls or goals can come from it.
	Listens() bool
	// Begin says that all leaves have started, so that those may come now.
	Begin()
	// Stats returns nil where this process is no node. Any goroutine may call it.
	Stats() *observe.ROSNode
}

// Bridged reports whether an assembled program has a bridge.
func (p *Program) Bridged() bool { return p.options.Bridge != nil }

// Abort logs an error, and ends the run with it. Any goroutine may call it.
func (p *Program) Abort(err error) {
	p.Log().Error(err.Error())
	p.course.Fail(err)
}

// livesForROS reports whether the run goes on until it is told to end: because ROS can cause work, or because nothing
// else can, and it is there for those who will subscribe. A replay ends with its recording.
func (p *Program) livesForROS(hasSources bool) bool {
	bridge := p.options.Bridge
	if bridge == nil || p.options.Feed != nil {
		return false
	}
	return bridge.Listens() || !hasSources && p.options.Peers == nil
}

// showReplaced gives an output that a recording stands in for an inlet, so that a bridge can publish it.
func (p *Program) showReplaced(output *spec.Port, inlets map[inletKey]*ports.Inlet) {
	key, writer := inletKey{port: output}, p.leaves[output.Owner]
	if p.Bridged() && p.options.Feed != nil && writer.Absent() && inlets[key] == nil {
		inlets[key] = writer.Ports().AddInlet(output, p.outputs[output].Kind(), 0, p.awaitsFinals)
		p.inlets = append(p.inlets, inlets[key])
	}
}

// AddMirror adds an inlet without readers to the port of an absent caller, by which taps see what that asks for.
func (p *Program) AddMirror(port *spec.Port, suffix string, kind *sample.Kind) *ports.Inlet {
	mirror := p.leaves[port.Owner].Ports().AddInlet(service.TapPort(port, suffix, kind), kind, 0, p.awaitsFinals)
	p.mirrors = append(p.mirrors, mirror)
	return mirror
}

// Client returns a port that requires a service.
func (r *registry) Client(port *spec.Port) *service.Client { return r.clients[port] }

// InjectingThread returns what has work done on the one thread of virtual time, where inlets must be fed. It returns
// nil in a live run.
func (p *Program) InjectingThread() func(work func()) {
	if p.virtual == nil {
		return nil
	}
	return p.threads[0].Send
}

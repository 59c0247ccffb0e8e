package engine

import (
	"cmp"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Assemble joins the leaves as a checked system says.
func (p *Program) Assemble(system *spec.System, options Options) {
	options.Virtual = options.Virtual || options.Stepped
	options.StopTimeout = cmp.Or(options.StopTimeout, DefaultStopTimeout)
	p.options = options
	p.furnish()
	p.order = newOrder(system)
	if options.Peers != nil {
		p.order.neighbours = neighboursOf(system)
	}
	p.placeLeaves()
	p.connectSamples(system.Routes)
	p.connectCalls(system.ServiceCalls())
	p.connectGoals(system.GoalRoutes())
	for _, instance := range system.Leaves {
		p.leaves[instance].Prepare()
	}
}

// furnish makes what the leaves share.
func (p *Program) furnish() {
	p.world = lifecycle.Surroundings{
		Course:               p.course,
		Span:                 &clock.Span{End: clock.Forever},
		Open:                 p.options.Open,
		Replaying:            p.options.Feed != nil,
		AbsentReadersChanged: p.tellPeers,
	}
	if p.options.Virtual {
		p.virtual = newVirtualTime(p)
		p.world.Clock = p.virtual.clock
	} else {
		p.live = clock.NewLive()
		p.world.Clock = p.live
	}
	p.world.Log, p.world.Stacks = newLog(p.options, p.world.Clock)
}

func (p *Program) placeLeaves() {
	named := map[string]*thread{}
	elsewhere := new(sched.Thread) // it never runs
	for rank, instance := range p.order.byRank {
		foreign := p.leaves[instance] == nil // it stands for a writer in another robot, or for a ROS name
		if foreign {
			p.AddLeaf(instance, nil, nil)
		}
		l := p.leaves[instance]
		place := lifecycle.Place{Thread: elsewhere, Rank: rank, Absent: foreign || p.options.Absent != nil && p.options.Absent(instance)}
		if p.options.Virtual || !place.Absent {
			t := p.threadFor(instance, named)
			t.leaves = append(t.leaves, l)
			place.Thread = t.Thread
		}
		l.Place(&p.world, place)
	}
}

func (p *Program) threadFor(instance *spec.Instance, named map[string]*thread) *thread {
	name := instance.Thread()
	if p.options.Virtual {
		name = "virtual"
	}
	if name == "" || named[name] == nil {
		named[name] = p.addThread()
	}
	return named[name]
}

// inletKey tells apart the streams of an absent output.
type inletKey struct {
	port    *spec.Port
	thinned time.Duration
}

func (p *Program) connectSamples(routes []*spec.Route) {
	inlets := map[inletKey]*ports.Inlet{}
	// In an order of their own, so that the order of the model's connections changes nothing.
	for _, route := range slices.SortedFunc(slices.Values(routes), p.compareRoutes) {
		from, to := route.From.Owner, route.To.Owner
		switch {
		case to.IsROS():
			p.showReplaced(route.From, inlets)
		case p.leaves[to].Absent():
		case p.leaves[from].Absent():
			p.links = append(p.links, p.inletFor(route, inlets).Connect(route, p.inputs[route.To]))
		default:
			k := p.outputs[route.From].Connect(route, p.inputs[route.To])
			p.links = append(p.links, k)
			if p.order.rank[to] <= p.order.rank[from] {
				p.loops = append(p.loops, k)
				p.leaves[to].MarkLoop(k)
			}
		}
	}
	pauses := ports.NewPauses(routes)
	for _, k := range p.links {
		k.AllowFor(pauses)
	}
}

func (p *Program) compareRoutes(a, b *spec.Route) int {
	rank := p.order.rank
	return cmp.Or(
		cmp.Compare(rank[a.From.Owner], rank[b.From.Owner]),
		cmp.Compare(rank[a.To.Owner], rank[b.To.Owner]),
		cmp.Compare(a.From.Name, b.From.Name),
		cmp.Compare(p.callbackOf(a.To), p.callbackOf(b.To)),
	)
}

// callbackOf returns 0 for a ROS name, which has none.
func (p *Program) callbackOf(input *spec.Port) invoke.Callback {
	if p.inputs[input] == nil {
		return 0
	}
	return p.inputs[input].Callback()
}

func (p *Program) inletFor(route *spec.Route, inlets map[inletKey]*ports.Inlet) *ports.Inlet {
	key := inletKey{port: route.From}
	if p.options.Peers != nil && !route.IsROS() {
		key.thinned = spec.OrZero(route.Link.MinPeriod)
	}
	if inlets[key] == nil {
		inlets[key] = p.leaves[route.From.Owner].Ports().AddInlet(key.port, p.inputs[route.To].Kind(), key.thinned, p.awaitsFinals)
		p.inlets = append(p.inlets, inlets[key])
	}
	return inlets[key]
}

// awaitsFinals reports whether what a peer drains now must wait for its reader's last activations, since this
// process has begun to stop.
func (p *Program) awaitsFinals() bool {
	return p.course.Phase() == course.Stopping && !p.course.Halted()
}

func (p *Program) connectCalls(calls []*spec.Route) {
	for _, route := range calls {
		client := p.clients[route.From]
		switch feed, peers := p.options.Feed, p.options.Peers; {
		case route.From.Owner.IsROS():
		case route.To.Owner.IsROS() && (p.options.Bridge != nil || feed == nil): // a bridge connects itself
		case !p.leaves[route.To.Owner].Absent():
			client.Connect(p.servers[route.To], route.Timeout())
		case feed != nil:
			client.ConnectRemote(func([]byte) ([]byte, error) { return feed.Answer(client.Replies()) })
		case peers != nil:
			client.ConnectRemote(func(request []byte) ([]byte, error) { return peers.Call(route, request) })
		}
	}
}

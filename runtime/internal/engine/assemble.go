package engine

import (
	"cmp"
	"slices"

	"github.com/robogen/robogen/runtime/internal/graph"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Assemble joins the leaves as a checked system says.
func (p *Program) Assemble(system *spec.System, options Options) {
	options.Virtual = options.Virtual || options.Stepped
	options.StopTimeout = cmp.Or(options.StopTimeout, DefaultStopTimeout)
	p.options, p.peers = options, options.Peers
	p.openLog()
	p.openClock()
	for _, instance := range system.Leaves {
		l := p.leafOf[instance]
		if l == nil { // it stands for a writer in another robot
			l = p.AddLeaf(instance, nil, nil)
		}
		l.absent, p.leaves = l.code == nil || options.Absent != nil && options.Absent(instance), append(p.leaves, l)
	}
	p.orderLeaves(system)
	p.assignThreads()
	p.connect(system)
	for _, l := range p.leaves {
		l.applyPolicy()
	}
	for _, l := range p.leaves {
		l.batches = l.mayBatch()
	}
}

func (p *Program) connect(system *spec.System) {
	// In an order of their own, so that the order of the model's connections changes nothing.
	routes := slices.SortedFunc(slices.Values(system.Routes), func(a, b *spec.Route) int {
		return cmp.Or(
			p.leafOf[a.From.Owner].rank-p.leafOf[b.From.Owner].rank, p.leafOf[a.To.Owner].rank-p.leafOf[b.To.Owner].rank,
			cmp.Compare(a.From.Name, b.From.Name), int(p.inputs[a.To].base().callback)-int(p.inputs[b.To].base().callback))
	})
	for _, route := range routes {
		if p.leafOf[route.To.Owner].absent {
			continue
		}
		from := p.outputs[route.From]
		if p.leafOf[route.From.Owner].absent {
			from = p.inletFor(route)
		}
		k := from.connect(route, p.inputs[route.To])
		if p.links = append(p.links, k); k.reader.rank <= k.writer.rank && !k.writer.absent {
			p.feedback = append(p.feedback, k)
		}
	}
	for _, call := range system.Calls {
		var provider Provider
		if !p.leafOf[call.To.Owner].absent {
			provider = p.providers[call.To]
		}
		p.callers[call.From].connect(call, provider)
	}
}

// orderLeaves ranks the leaves by the flow of samples. For starting and stopping, a provider counts as its caller's
// reader, and within a loop that comes before the model's order, so that Start and Stop can make calls.
func (p *Program) orderLeaves(system *spec.System) {
	graphOf := func(leaves []*Leaf, routes []*spec.Route) graph.Graph {
		index, g := make(map[*spec.Instance]int, len(leaves)), make(graph.Graph, len(leaves))
		for i, l := range leaves {
			index[l.spec] = i
		}
		for _, route := range routes {
			from := index[route.From.Owner]
			g[from] = append(g[from], index[route.To.Owner])
		}
		return g
	}
	ordered := func(leaves []*Leaf, g graph.Graph) (order []*Leaf) {
		for _, i := range g.Order() {
			order = append(order, leaves[i])
		}
		return order
	}
	all, providersFirst := slices.Concat(system.Routes, system.Calls), p.leaves
	p.byRank = ordered(p.leaves, graphOf(p.leaves, system.Routes))
	if p.stopOrder = p.byRank; len(system.Calls) > 0 {
		calls := graphOf(p.leaves, system.Calls)
		callersFirst := ordered(p.leaves, calls)
		providersFirst = ordered(p.leaves, calls.Reversed())
		p.stopOrder = ordered(callersFirst, graphOf(callersFirst, all))
	}
	p.startOrder = ordered(providersFirst, graphOf(providersFirst, all).Reversed())
	for i := range p.leaves {
		p.byRank[i].rank, p.startOrder[i].startPlace, p.stopOrder[i].stopPlace = i, i, i
	}
	for i := 0; p.peers != nil && i < len(all); i++ {
		from, to := p.leafOf[all[i].From.Owner], p.leafOf[all[i].To.Owner]
		from.neighbours, to.neighbours = append(from.neighbours, to), append(to.neighbours, from)
	}
}

func (p *Program) assignThreads() {
	named := map[string]*thread{}
	elsewhere := &thread{program: p} // it never runs
	for _, l := range p.byRank {
		name := l.spec.Thread()
		if p.options.Virtual {
			name = "virtual"
		} else if l.absent {
			elsewhere.add(l)
			continue
		}
		t := named[name]
		if t == nil || name == "" {
			t = &thread{program: p, wake: make(chan struct{}, 1)}
			named[name], p.threads = t, append(p.threads, t)
		}
		t.add(l)
	}
}

package engine

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/graph"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// order is the sequences in which leaves are gone through. All processes of a program find the same ones.
type order struct {
	model    []*spec.Instance
	byRank   []*spec.Instance // by the flow of samples, upstream first
	starting []*spec.Instance
	stopping []*spec.Instance
	rank     map[*spec.Instance]int
	// neighbours is nil unless there are peers.
	neighbours map[*spec.Instance][]*spec.Instance
}

// newOrder counts a provider as its caller's reader, for starting and stopping. Within a loop that comes before
// the model's order, so that Start and Stop can make calls.
func newOrder(system *spec.System) order {
	leaves, all := system.Leaves, slices.Concat(system.Routes, system.Calls)
	o := order{model: leaves}
	o.byRank = sorted(leaves, graphOf(leaves, system.Routes))
	o.rank = placesOf(o.byRank)
	o.stopping = o.byRank
	providersFirst := leaves
	if len(system.Calls) > 0 {
		calls := graphOf(leaves, system.Calls)
		callersFirst := sorted(leaves, calls)
		providersFirst = sorted(leaves, calls.Reversed())
		o.stopping = sorted(callersFirst, graphOf(callersFirst, all))
	}
	o.starting = sorted(providersFirst, graphOf(providersFirst, all).Reversed())
	return o
}

func placesOf(leaves []*spec.Instance) map[*spec.Instance]int {
	places := make(map[*spec.Instance]int, len(leaves))
	for i, leaf := range leaves {
		places[leaf] = i
	}
	return places
}

func graphOf(leaves []*spec.Instance, routes []*spec.Route) graph.Graph {
	places := placesOf(leaves)
	g := make(graph.Graph, len(leaves))
	for _, route := range routes {
		from := places[route.From.Owner]
		g[from] = append(g[from], places[route.To.Owner])
	}
	return g
}

func sorted(leaves []*spec.Instance, g graph.Graph) []*spec.Instance {
	ordered := make([]*spec.Instance, 0, len(leaves))
	for _, i := range g.Order() {
		ordered = append(ordered, leaves[i])
	}
	return ordered
}

// neighboursOf returns the leaves that each is connected to, either way.
func neighboursOf(system *spec.System) map[*spec.Instance][]*spec.Instance {
	neighbours := map[*spec.Instance][]*spec.Instance{}
	for _, route := range slices.Concat(system.Routes, system.Calls) {
		if route.IsROS() {
			continue
		}
		from, to := route.From.Owner, route.To.Owner
		neighbours[from] = append(neighbours[from], to)
		neighbours[to] = append(neighbours[to], from)
	}
	return neighbours
}

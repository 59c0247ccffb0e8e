package ros2

import (
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// planLinks makes the links of the leaves that run here, and attaches them to the engine. None is open yet.
func (m *member) planLinks() (links []*link) {
	sources := map[*spec.Port]observe.Source{}
	for _, source := range m.Program.Sources() {
		sources[source.Spec()] = source
	}
	subscriptions := map[string]*subscription{}
	var publications []*publication
	for _, route := range config.ROSRoutes(m.System) {
		ros, own := config.ROSEnds(route)
		outwards := ros == route.To
		switch source := sources[route.From]; {
		case own.Service == nil && outwards:
			// In a split run, an inlet is another process's output, which that one publishes.
			if source != nil && (!source.Received() || m.Process == "") {
				p := newPublication(m.newLink(route), route, source)
				publications = append(publications, p)
				links = append(links, p.link)
			}
		case !m.Program.Leaf(own.Owner).RunsHere():
		case own.Service != nil:
			links = append(links, m.callLink(route, outwards))
		case subscriptions[ros.Name] != nil:
			subscriptions[ros.Name].addReader(own)
		default:
			subscriptions[ros.Name] = newSubscription(m.newLink(route), route, source.(*ports.Inlet))
			links = append(links, subscriptions[ros.Name].link)
		}
	}
	for _, p := range publications {
		p.local = subscriptions[p.name]
	}
	if m.publishesFrames() {
		links = append(links, newStaticFrames(m).link)
	}
	return links
}

func (m *member) callLink(route *spec.Route, outwards bool) *link {
	k := m.newLink(route)
	switch isAction := route.From.IsAction(); {
	case isAction && outwards:
		k.end = newRemoteAction(k, route)
	case isAction:
		k.end = newServedAction(k, route)
	case outwards:
		k.end = newRemoteService(k, route)
	default:
		k.end = newServedService(k, route)
	}
	return k
}

// publishesFrames holds for one process of a split run.
func (m *member) publishesFrames() bool {
	return m.Config.ROS.TFStatic != nil && (m.Process == "" || m.Process == m.Config.Processes.Names[0])
}

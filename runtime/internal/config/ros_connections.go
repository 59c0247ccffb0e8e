package config

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// connectROS makes or changes a connection of which an end is a ROS name. That end takes its type from the other.
func (w *rewiring) connectROS(n, fromNode, toNode *rules.Node, link spec.Link, pos diag.Pos) {
	outwards := isROSName(toNode)
	rosNode, ownNode := fromNode, toNode
	if outwards {
		rosNode, ownNode = toNode, fromNode
	}
	if isROSName(ownNode) {
		w.Errorf(pos, "%s -> %s joins two ROS names", fromNode.Text, toNode.Text).Hintf("one end must be a port of this program")
		return
	}
	if !w.checkROSName(rosNode) {
		return
	}
	own := w.findOwnEnd(ownNode, rosNode.Text, outwards)
	if own == nil {
		return
	}
	if IsOtherRobot(own.ports[0].Owner) {
		w.Errorf(ownNode.Pos, "%s is an output of another robot, which only that one can publish", ownNode.Text)
		return
	}
	qos := w.readQoS(n.Get("qos"))
	onFailure := rules.OneOf(w.Reader, n.Get("on_failure"), "on_failure", Silence, ZeroResponse)
	if !w.checkROSSettings(n, own.ports[0], outwards, link) {
		return
	}
	from, to := &end{text: rosNode.Text, ports: []*spec.Port{w.rosPort(rosNode.Text, own.ports[0], outwards)}}, own
	if outwards {
		from, to = to, from
	}
	w.connectEnds(from, to, link, pos, w.Bool(n.Get("remove"), "remove"))
	if qos == "" && onFailure == "" {
		return
	}
	for _, route := range w.routesBetween(from, to, pos) {
		if qos != "" {
			w.ROS.setQoS(route, statedQoS{qos, n.Get("qos").Pos})
		} else {
			w.ROS.setOnFailure(route, onFailure)
		}
	}
}

func (w *rewiring) routesBetween(from, to *end, pos diag.Pos) (routes []*spec.Route) {
	for _, pair := range w.pairs(from, to, pos) {
		for _, writer := range w.writers(pair[0]) {
			for _, reader := range readers(pair[1]) {
				if i := w.index(writer, reader); i >= 0 {
					routes = append(routes, w.routes[i])
				}
			}
		}
	}
	return routes
}

// refuseROSSettings is for a connection to an end within the program. Another of its ends may be a ROS name.
func (w *rewiring) refuseROSSettings(n *rules.Node, toNodes []*rules.Node) {
	if slices.ContainsFunc(toNodes, isROSName) {
		return
	}
	refuse := func(key, hint string) {
		if n.Get(key) != nil {
			w.Errorf(n.KeyPos(key), "%s applies only where an end is a ROS name, which starts with a slash", key).Hintf("%s", hint)
		}
	}
	refuse("qos", "within the program, use buffer and overflow")
	refuse("on_failure", "within the program, a caller gets the error itself")
}

func (w *rewiring) checkROSSettings(n *rules.Node, own *spec.Port, outwards bool, link spec.Link) bool {
	failed := w.Mark()
	rules.CheckEnds(own, own, "", "", link, n.Pos, w.List)
	refuse := func(key, where, hint string) {
		if n.Get(key) != nil {
			w.Errorf(n.KeyPos(key), "%s does not apply to %s", key, where).Hintf("%s", hint)
		}
	}
	if own.Service != nil && !own.IsAction() && !outwards {
		refuse("timeout", "calls from ROS", "each ROS client decides how long it waits")
	} else {
		refuse("on_failure", "this connection", "it is for a service that ROS clients call")
	}
	switch {
	case own.Service != nil:
		refuse("qos", "a connection that carries "+own.Carries(), "ROS fixes that of services and actions")
	case outwards:
		refuse("overflow", "a connection to ROS", "a publisher drops its oldest sample; buffer says how many it keeps")
		refuse("max_age", "a connection to ROS", "samples are sent as they are written; of the other settings it takes qos, buffer, min_period and max_rate")
	}
	return !failed()
}

// rosPort returns the port that stands for a ROS name towards a port of the program. Where the name is used for
// several types, each has its own, until applyROS finds which connections are left.
func (w *rewiring) rosPort(name string, own *spec.Port, outwards bool) *spec.Port {
	for _, leaf := range w.system.Leaves {
		if leaf.Component != name {
			continue
		}
		if port := onlyPort(leaf); (port.Input != nil) == outwards && port.Carries() == own.Carries() {
			return port
		}
	}
	leaf := &spec.Instance{Component: name}
	w.system.Leaves = append(w.system.Leaves, leaf)
	switch {
	case own.Service != nil:
		return leaf.AddService(name, own.Type, *own.Service, outwards)
	case outwards:
		return leaf.AddInput(name, own.Type, spec.Input{})
	}
	return leaf.AddOutput(name, own.Type)
}

func onlyPort(leaf *spec.Instance) *spec.Port { return append(leaf.Senders(), leaf.Receivers()...)[0] }

// ROSEnds returns the end of a route that is a ROS name, and the other.
func ROSEnds(route *spec.Route) (ros, own *spec.Port) {
	if route.From.Owner.IsROS() {
		return route.From, route.To
	}
	return route.To, route.From
}

// ROSRoutes returns those of a system's routes of which an end is a ROS name.
func ROSRoutes(system *spec.System) []*spec.Route {
	return slices.DeleteFunc(slices.Concat(system.Routes, system.Calls), func(route *spec.Route) bool { return !route.IsROS() })
}

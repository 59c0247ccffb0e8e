package config

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// applyROS reads the key ros2, and checks the connections with ROS names that are left once all files are applied.
func (c *Config) applyROS(system *spec.System) {
	for _, document := range c.documents {
		c.readROS(document)
	}
	routes := ROSRoutes(system)
	connected := map[*spec.Instance]bool{}
	for _, route := range routes {
		ros, _ := ROSEnds(route)
		connected[ros.Owner] = true
		c.ROS.Used = true
		c.ROS.Pos = c.ROS.Pos.Or(route.Pos)
	}
	system.Leaves = slices.DeleteFunc(system.Leaves, func(leaf *spec.Instance) bool { return leaf.IsROS() && !connected[leaf] })
	c.checkROSTypes(routes)
	c.checkOwnCalls(system.Calls)
	c.settleSubscriptions(system.Routes)
}

// checkROSTypes allows a topic and a service of one name, as ROS does.
func (c *Config) checkROSTypes(routes []*spec.Route) {
	type use struct {
		name            string
		service, action bool
	}
	firsts := map[use]*spec.Route{}
	for _, route := range routes {
		ros, own := ROSEnds(route)
		key := use{ros.Name, ros.Service != nil, ros.IsAction()}
		first := firsts[key]
		if first == nil {
			firsts[key] = route
			continue
		}
		if _, other := ROSEnds(first); other.Carries() != own.Carries() {
			c.Errorf(route.Pos, "%s cannot carry both %s, for %s, and %s, for %s", ros.Name, other.Carries(), other.Path(), own.Carries(), own.Path()).
				Note(first.Pos, "it is also connected here").
				Hintf("give each type a name of its own")
		}
	}
}

// checkOwnCalls refuses calls that would reach their provider only in a split run, since a node does not find itself.
func (c *Config) checkOwnCalls(calls []*spec.Route) {
	for _, out := range calls {
		for _, in := range calls {
			if out.To.Owner.IsROS() && in.From.Owner.IsROS() && out.To.Name == in.From.Name && out.To.Carries() == in.From.Carries() {
				c.Errorf(out.Pos, "%s would call %s, which this program provides itself", out.From.Path(), out.To.Name).
					Note(in.Pos, "it is provided here").
					Hintf("connect them directly: %s -> %s", out.From.Path(), in.To.Path())
			}
		}
	}
}

// settleSubscriptions gives all readers of a topic the profile that is stated for any, since they share a subscription.
func (c *Config) settleSubscriptions(routes []*spec.Route) {
	routes = slices.DeleteFunc(slices.Clone(routes), func(route *spec.Route) bool { return !route.From.Owner.IsROS() })
	settled := map[*spec.Port]statedQoS{}
	for _, route := range routes {
		if route.Overflow() == spec.Block {
			c.Errorf(route.Link.Where["overflow"].Or(route.Pos), "%s has overflow block, but the program never holds up a ROS publisher", route).
				Hintf("give the connection drop_oldest or drop_newest, with a larger buffer if need be")
		}
		stated, isStated := c.ROS.qos[route]
		switch first, isSettled := settled[route.From]; {
		case isStated && !isSettled:
			settled[route.From] = stated
		case isStated && stated.QoS != first.QoS:
			c.Errorf(stated.pos, "%s is read with both qos %s and qos %s", route.From.Name, first.QoS, stated.QoS).
				Note(first.pos, "the other is here").
				Hintf("its readers share one subscription, so give them the same")
		}
	}
	for _, route := range routes {
		if _, isSettled := settled[route.From]; !isSettled && route.To.FeedsStaticFrames() {
			settled[route.From] = statedQoS{QoS: LatchedQoS} // they were published once, maybe long ago
		}
	}
	for _, route := range routes {
		if qos, isSettled := settled[route.From]; isSettled {
			c.ROS.setQoS(route, qos)
			route.From.Output.Latched = qos.QoS == LatchedQoS
		}
	}
}

package inspect

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// foreignRoutes returns the routes from ROS and from other robots to leaves that are enabled.
func foreignRoutes(system *spec.System) []*spec.Route {
	return slices.DeleteFunc(slices.Clone(system.Routes), func(route *spec.Route) bool {
		return !config.IsForeign(route.From.Owner) || !route.To.Owner.Enabled()
	})
}

// watchedRoutes chooses for each foreign port the route at whose reader it is watched: the first that is thinned least.
func watchedRoutes(system *spec.System) map[*spec.Port]*spec.Route {
	watched := map[*spec.Port]*spec.Route{}
	for _, route := range foreignRoutes(system) {
		if best := watched[route.From]; best == nil || spec.OrZero(route.Link.MinPeriod) < spec.OrZero(best.Link.MinPeriod) {
			watched[route.From] = route
		}
	}
	return watched
}

// addForeign makes an inlet the source of its port, unless another has more of the samples.
func (l *local) addForeign(inlet observe.Source, watched *spec.Route) {
	path := inlet.Spec().Path()
	if other := l.byPath[path]; other == nil || thinningOf(inlet) < thinningOf(other) {
		l.byPath[path] = inlet
	}
	l.shownElsewhere[path] = !l.runs[watched.To.Owner.Name()]
}

func thinningOf(source observe.Source) time.Duration {
	if inlet, thins := source.(interface{ MinPeriod() time.Duration }); thins {
		return inlet.MinPeriod()
	}
	return 0
}

// addForeign adds the foreign ports, and notes the inputs that they feed, of leaves and of composites.
func (c *catalog) addForeign(system *spec.System) {
	for _, route := range foreignRoutes(system) {
		c.owners[route.From.Path()] = route.From.Owner
		for instance := range system.Root.All() {
			for _, input := range instance.Inputs {
				if leadsTo(input, route.To) {
					c.foreignWriters[input.Path()] = append(c.foreignWriters[input.Path()], route.From.Path())
				}
			}
		}
	}
}

func leadsTo(from, to *spec.Port) bool {
	return from == to || slices.ContainsFunc(from.Leaving, func(s *spec.Segment) bool { return leadsTo(s.To, to) })
}

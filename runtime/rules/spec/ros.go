package spec

import (
	"slices"
	"strings"
)

// IsROS reports whether a leaf stands for a ROS name, which is also the name and the path of its only port.
func (i *Instance) IsROS() bool { return strings.HasPrefix(i.Component, "/") }

// IsROS reports whether either end of a route is a ROS name.
func (r *Route) IsROS() bool { return r.From.Owner.IsROS() || r.To.Owner.IsROS() }

// AtBoundary reports whether an input, or a port that requires something, is the root's or is connected to such.
func (s *System) AtBoundary(port *Port) bool {
	if port.Input == nil {
		return slices.ContainsFunc(s.Root.Requires, port.leadsTo)
	}
	return slices.ContainsFunc(s.Root.Inputs, func(input *Port) bool { return input.leadsTo(port) })
}

func (p *Port) leadsTo(end *Port) bool {
	seen := map[*Port]bool{}
	var search func(*Port) bool
	search = func(port *Port) bool {
		if port == end || seen[port] {
			return port == end
		}
		seen[port] = true
		return slices.ContainsFunc(port.Leaving, func(s *Segment) bool { return search(s.To) })
	}
	return search(p)
}

package spec

import (
	"cmp"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// DefaultBuffer is the buffer of a connection into an input that causes activations.
const DefaultBuffer = 64

// MaxSegments limits the connection segments that flattening follows, counted once per route.
const MaxSegments = 1_000_000

// System is a tree of instances with its composites flattened away.
type System struct {
	Root   *Instance
	Leaves []*Instance // in model order
	Routes []*Route    // of samples
	Calls  []*Route    // from a port that requires a service or an action to one that provides it
	// Circle holds connections that lead back to their start without passing a leaf, if there are any.
	Circle []*Segment
	// TooLarge is set where flattening gave up at MaxSegments.
	TooLarge bool
}

// Route is a connection from a leaf's output to a leaf's input, through any number of boundaries.
type Route struct {
	From, To *Port
	Link     Link
	Pos      diag.Pos // of its outermost segment
}

func (r *Route) String() string { return r.From.Path() + " -> " + r.To.Path() }

// Buffer returns how many samples the route holds.
func (r *Route) Buffer() int {
	if r.To.FeedsFrames() {
		return cmp.Or(r.Link.Buffer, TransformBuffer)
	}
	if r.To.Activates() {
		return cmp.Or(r.Link.Buffer, DefaultBuffer)
	}
	return cmp.Or(r.Link.Buffer, r.To.Input.History, 1)
}

// DefaultTimeout is how long a call waits for its response.
const DefaultTimeout = time.Second

// Timeout returns how long a call on the route waits.
func (r *Route) Timeout() time.Duration { return cmp.Or(OrZero(r.Link.Timeout), DefaultTimeout) }

// Add adds a route to Routes or to Calls.
func (s *System) Add(route *Route) {
	if route.From.Service != nil {
		s.Calls = append(s.Calls, route)
	} else {
		s.Routes = append(s.Routes, route)
	}
}

// Overflow returns what the route does when it is full.
func (r *Route) Overflow() Overflow { return cmp.Or(r.Link.Overflow, DropOldest) }

// Flatten follows every leaf's outputs to the leaves that they reach.
func Flatten(root *Instance) *System {
	f := flattener{System: &System{Root: root}, onPath: map[*Port]int{}}
	for instance := range root.All() {
		if instance.Composite {
			continue
		}
		f.Leaves = append(f.Leaves, instance)
		for _, output := range instance.Senders() {
			f.follow(output)
		}
	}
	return f.System
}

type flattener struct {
	*System
	path   []*Segment
	onPath map[*Port]int // where in path each port is left
	steps  int
}

func (f *flattener) follow(port *Port) {
	if start, ok := f.onPath[port]; ok {
		f.Circle = slices.Clone(f.path[start:])
		return
	}
	f.onPath[port] = len(f.path)
	defer delete(f.onPath, port)
	for _, segment := range port.Leaving {
		if f.steps++; f.steps > MaxSegments {
			f.TooLarge = true
			return
		}
		f.path = append(f.path, segment)
		if segment.To.Owner.Composite {
			f.follow(segment.To)
		} else {
			f.steps += len(f.path) - 1
			f.Add(newRoute(f.path))
		}
		f.path = f.path[:len(f.path)-1]
	}
}

// newRoute merges the settings along a path. The outermost wins, and among equals the one nearer the reader.
func newRoute(path []*Segment) *Route {
	type layer struct {
		depth int
		link  Link
		pos   diag.Pos
	}
	layers := make([]layer, 0, 2*len(path))
	for _, segment := range path {
		// An input's defaults lie inside the connection that feeds it, and outside those that it feeds.
		layers = append(layers, layer{2*segment.Within.depth() + 1, segment.Link, segment.Pos})
		if input := segment.To.Input; input != nil {
			layers = append(layers, layer{depth: 2 * segment.To.Owner.depth(), link: input.Link})
		}
	}
	slices.SortStableFunc(layers, func(a, b layer) int { return b.depth - a.depth })
	route := &Route{From: path[0].From, To: path[len(path)-1].To}
	for _, l := range layers {
		route.Link = l.link.Over(route.Link)
		route.Pos = l.pos.Or(route.Pos)
	}
	return route
}

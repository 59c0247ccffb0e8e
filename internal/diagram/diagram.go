// Package diagram draws a system as DOT, Mermaid or SVG.
package diagram

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Options say how much is drawn.
type Options struct {
	// Root is the instance to draw, by its path or its component.
	Root string
	// Depth is how many levels of parts are drawn, or 0 for all. A composite at the last level is one box.
	Depth int
	// Flat leaves out the frames of composites.
	Flat bool
	// Docs holds the doc of each component.
	Docs map[string]string
	// Live is for the monitor, which writes rates on the connections and reacts to clicks on ports.
	Live bool
}

// Diagram is what is to be drawn, in any format.
type Diagram struct {
	options Options
	title   string
	top     *frame
	edges   []edge
	looped  map[pin]bool // the ends of feedback
}

// frame is a composite whose parts are drawn.
type frame struct {
	inspection.Instance
	id     string
	boxes  []*box
	frames []*frame
}

// box is a leaf, a composite whose parts are not drawn, or a port of a frame.
type box struct {
	inspection.Instance
	id, title string
	boundary  string // "input" or "output", for a port of a frame
}

// pin is a port in a box.
type pin struct {
	box *box
	id  string
	inspection.Port
}

type edge struct {
	id       string
	from, to pin
	route    *inspection.Connection // nil unless both ends are leaves
	feedback bool
}

// New chooses what to draw of a graph.
func New(g *inspection.Graph, options Options) (*Diagram, error) {
	root, err := findRoot(g, options.Root)
	if err != nil {
		return nil, err
	}
	b := newBuilder(g, options, g.Instances[root].Path)
	b.title, b.top = cmp.Or(g.Instances[root].Path, g.Name), new(frame)
	if g.Instances[root].Composite {
		b.open(root, b.top, 1)
	} else {
		b.addBox(root, b.top)
	}
	b.connect()
	b.markFeedback()
	return b.Diagram, nil
}

func findRoot(g *inspection.Graph, name string) (int, error) {
	if i := slices.IndexFunc(g.Instances, func(i inspection.Instance) bool { return i.Path == name }); i >= 0 {
		return i, nil
	}
	var known []string
	for i, instance := range g.Instances {
		if instance.Component == name {
			return i, nil
		} else if instance.Composite {
			known = append(known, cmp.Or(instance.Path, instance.Component), instance.Component)
		}
	}
	slices.Sort(known)
	hint := new(diag.Diagnostic).Suggest(name, "composites", slices.Compact(known)).Hint
	return 0, fmt.Errorf("%s has no instance or component %q%s", g.Name, name, strings.TrimSuffix("; "+hint, "; "))
}

// builder follows connections through the boundaries of frames. A port of a frame is drawn only where a connection
// starts or ends there, or none touches it: that is where a model is unfinished.
type builder struct {
	*Diagram
	graph  *inspection.Graph
	root   string
	parts  map[string][]int
	routes map[inspection.Segment]int
	pins   map[inspection.End]pin
	starts []inspection.End
	next   map[inspection.End][]inspection.End
	fed    map[inspection.End]bool
}

func newBuilder(g *inspection.Graph, options Options, root string) *builder {
	b := &builder{
		Diagram: &Diagram{options: options}, graph: g, root: root, parts: map[string][]int{}, routes: map[inspection.Segment]int{},
		pins: map[inspection.End]pin{}, next: map[inspection.End][]inspection.End{}, fed: map[inspection.End]bool{},
	}
	for i, instance := range g.Instances {
		if owner := inspection.Owner(instance.Path); instance.Path != "" {
			b.parts[owner] = append(b.parts[owner], i)
		}
	}
	for i, c := range g.Connections {
		b.routes[inspection.Segment{From: c.From, To: c.To}] = i
	}
	return b
}

// open draws a composite's parts in a frame. The segments around it are known by then.
func (b *builder) open(index int, f *frame, level int) {
	composite := b.graph.Instances[index]
	for _, segment := range composite.Segments {
		from, to := segment.Ends(composite.Path)
		b.next[from], b.fed[to] = append(b.next[from], to), true
	}
	for _, part := range b.parts[composite.Path] {
		switch instance := b.graph.Instances[part]; {
		case !instance.Composite || level == b.options.Depth:
			b.addBox(part, f)
		case b.options.Flat:
			b.open(part, f, level+1)
		default:
			inner := &frame{Instance: instance, id: fmt.Sprint("i", part)}
			f.frames = append(f.frames, inner)
			b.open(part, inner, level+1)
		}
	}
	if level == 1 || !b.options.Flat {
		b.addBoundary(index, f, "input", composite.Inputs)
		b.addBoundary(index, f, "output", composite.Outputs)
	}
}

func (b *builder) addBox(index int, f *frame) {
	instance := b.graph.Instances[index]
	added := &box{Instance: instance, id: fmt.Sprint("i", index), title: cmp.Or(lastName(instance.Path), b.graph.Name)}
	if b.options.Flat && instance.Path != b.root {
		added.title = strings.TrimPrefix(instance.Path, b.root+".")
	}
	f.boxes = append(f.boxes, added)
	for i, port := range instance.Inputs {
		b.pins[endOf(instance, port, true)] = pin{added, inputID(i), port}
	}
	for i, port := range instance.Outputs {
		end := endOf(instance, port, false)
		b.pins[end], b.starts = pin{added, outputID(i), port}, append(b.starts, end)
	}
}

func (b *builder) addBoundary(index int, f *frame, side string, ports []inspection.Port) {
	for i, port := range ports {
		end := endOf(b.graph.Instances[index], port, side == "input")
		if !b.fed[end] || len(b.next[end]) == 0 {
			added := &box{id: fmt.Sprint("i", index, side, i), title: port.Name, boundary: side}
			b.pins[end], b.starts, f.boxes = pin{box: added, Port: port}, append(b.starts, end), append(f.boxes, added)
		}
	}
}

func (b *builder) connect() {
	for _, start := range b.starts {
		seen := map[inspection.End]bool{}
		for ends := slices.Clone(b.next[start]); len(ends) > 0; ends = ends[1:] {
			end := ends[0]
			if to, drawn := b.pins[end]; drawn && !seen[end] {
				b.addEdge(b.pins[start], to, inspection.Segment{From: start.Path, To: end.Path})
			} else if !seen[end] {
				ends = append(ends, b.next[end]...)
			}
			seen[end] = true
		}
	}
}

func (b *builder) addEdge(from, to pin, ends inspection.Segment) {
	e := edge{id: fmt.Sprint("e", len(b.edges)), from: from, to: to}
	if i, ok := b.routes[ends]; ok {
		e.id, e.route = fmt.Sprint("c", i), &b.graph.Connections[i]
	}
	b.edges = append(b.edges, e)
}

func endOf(instance inspection.Instance, port inspection.Port, input bool) inspection.End {
	return inspection.End{Path: spec.JoinPath(instance.Path, port.Name), Input: input}
}

func inputID(i int) string  { return fmt.Sprint("in", i) }
func outputID(i int) string { return fmt.Sprint("out", i) }

func lastName(path string) string { return path[strings.LastIndex(path, ".")+1:] }

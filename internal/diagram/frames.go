package diagram

import (
	"context"
	"fmt"
	"strings"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Frames is the diagram of a robot's coordinate frames, with an arrow from each parent to its child.
type Frames struct {
	title string
	names []string
	ids   map[string]string
	links []frameLink
}

type frameLink struct {
	parent, child string // ids
	notes         []string
	moves         bool
}

// FramesOf returns the diagram of the fixed frames and the joints.
func FramesOf(title string, geometry spec.Geometry) *Frames {
	f := &Frames{title: title, ids: map[string]string{}}
	for _, fixed := range geometry.Frames {
		f.links = append(f.links, frameLink{parent: f.add(fixed.Parent), child: f.add(fixed.Name), notes: offsets(fixed)})
	}
	for _, joint := range geometry.Joints {
		notes := append([]string{fmt.Sprintf("%s: %s", joint.Name, joint.Kind)}, offsets(joint.Child)...)
		if joint.Mimic != nil {
			notes = append(notes, "mimics "+joint.Mimic.Joint)
		}
		f.links = append(f.links, frameLink{parent: f.add(joint.Child.Parent), child: f.add(joint.Child.Name), notes: notes, moves: true})
	}
	return f
}

func (f *Frames) add(name string) (id string) {
	if f.ids[name] == "" {
		f.ids[name] = fmt.Sprint("f", len(f.names))
		f.names = append(f.names, name)
	}
	return f.ids[name]
}

// offsets leaves out what is zero.
func offsets(frame spec.Frame) (lines []string) {
	add := func(key string, values [3]float64) {
		if values != [3]float64{} {
			lines = append(lines, fmt.Sprintf("%s %.6g, %.6g, %.6g", key, values[0], values[1], values[2]))
		}
	}
	add("xyz", frame.XYZ)
	add("rpy", frame.RPY)
	return lines
}

// DOT returns the diagram in Graphviz's language.
func (f *Frames) DOT() string {
	w := new(dotWriter)
	w.beginPlain(f.title)
	for _, name := range f.names {
		w.line(1, "%s [tooltip=%s, label=<%s>]", f.ids[name], quote(name), markup(name))
	}
	for _, link := range f.links {
		lines := make([]string, len(link.notes))
		for i, note := range link.notes {
			lines[i] = markup(note)
		}
		style := "solid"
		if link.moves {
			style = "dashed"
		}
		w.line(1, "%s -> %s [style=%s, label=< %s>]", link.parent, link.child, style, strings.Join(lines, "<br/>"))
	}
	w.line(0, "}")
	return w.String()
}

// Mermaid returns the diagram as a flowchart.
func (f *Frames) Mermaid() string {
	var out strings.Builder
	out.WriteString("flowchart LR\n")
	for _, name := range f.names {
		fmt.Fprintf(&out, "  %s(%s)\n", f.ids[name], mermaidLabel(name))
	}
	for _, link := range f.links {
		arrow := "-->"
		if link.moves {
			arrow = "-.->"
		}
		if len(link.notes) > 0 {
			arrow += "|" + mermaidLabel(link.notes...) + "|"
		}
		fmt.Fprintf(&out, "  %s %s %s\n", link.parent, arrow, link.child)
	}
	return out.String()
}

// SVG has Graphviz lay the diagram out.
func (f *Frames) SVG(ctx context.Context) ([]byte, error) { return layOut(ctx, f.DOT()) }

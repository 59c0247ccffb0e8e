package config

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// URDFReader returns the frames and joints of a URDF, and reports its mistakes.
type URDFReader func(name string, data []byte, diags *diag.List) spec.Geometry

// geometrySources are where a program's frames come from, beside its model and the files' frames.
type geometrySources struct {
	recorded spec.Geometry
	readURDF URDFReader // nil in a program without frames, which so links no XML parser
	urdfs    []string   // the files that have been read
}

// AllowURDF lets a file name a URDF.
func (c *Config) AllowURDF(read URDFReader) { c.geometry.readURDF = read }

// UseRecordedGeometry gives the frames and joints of a recorded run, which win over the model's. A file wins over both.
func (c *Config) UseRecordedGeometry(recorded spec.Geometry) { c.geometry.recorded = recorded }

// Add takes a document as Load takes a file, but without includes.
func (c *Config) Add(document *rules.Node) { c.documents = append(c.documents, document) }

func (c *Config) applyGeometry(root *spec.Instance) {
	g := root.Geometry
	if !c.geometry.recorded.Empty() {
		g = c.geometry.recorded
	}
	g = spec.Geometry{Frames: slices.Clone(g.Frames), Joints: slices.Clone(g.Joints)}
	failed := c.Mark()
	for _, document := range c.documents {
		if n := document.Get("urdf"); n != nil {
			g = overlay(g, c.readURDF(n))
		}
		for _, entry := range c.Entries(document.Get("frames"), "frames") {
			g.Frames = c.placeFrame(g.Frames, entry)
		}
	}
	if !failed() {
		rules.CheckGeometry(g, c.List)
	}
	root.Geometry = g
}

func (c *Config) placeFrame(frames []spec.Frame, entry rules.Entry) []spec.Frame {
	i := slices.IndexFunc(frames, func(f spec.Frame) bool { return f.Name == entry.Key.Text })
	if i >= 0 {
		frames[i], _ = c.Frame(entry, frames[i])
		return frames
	}
	if entry.Value.Get("parent") == nil && len(frames) > 0 {
		known := make([]string, len(frames))
		for i, frame := range frames {
			known[i] = frame.Name
		}
		c.Errorf(entry.Key.Pos, "there is no fixed frame %q to change, and a new one needs a parent", entry.Key.Text).
			Suggest(entry.Key.Text, "fixed frames", known)
		return frames
	}
	frame, _ := c.Frame(entry, spec.Frame{})
	return append(frames, frame)
}

func (c *Config) readURDF(n *rules.Node) (g spec.Geometry) {
	text, ok := c.Text(n, "urdf")
	if !ok {
		return g
	}
	if c.geometry.readURDF == nil {
		c.Errorf(n.Pos, "this program cannot read a URDF, since its model has no frames").
			Hintf("import a URDF in the model, or list the frames here under frames")
		return g
	}
	path := rules.RelativeTo(n.Pos.FileName(), text)
	data, err := rules.ReadFile(path)
	if err != nil {
		c.Errorf(n.Pos, "cannot read %s: %v", filepath.ToSlash(path), err)
		return g
	}
	c.geometry.urdfs = append(c.geometry.urdfs, path)
	return c.geometry.readURDF(filepath.ToSlash(path), data, c.List)
}

// overlay returns base with all that over places in place of its own, be that fixed or movable.
func overlay(base, over spec.Geometry) spec.Geometry {
	placed, joints := map[string]bool{}, map[string]bool{}
	for _, frame := range over.Frames {
		placed[frame.Name] = true
	}
	for _, joint := range over.Joints {
		placed[joint.Child.Name] = true
		joints[joint.Name] = true
	}
	base.Frames = slices.DeleteFunc(base.Frames, func(f spec.Frame) bool { return placed[f.Name] })
	base.Joints = slices.DeleteFunc(base.Joints, func(j spec.Joint) bool { return placed[j.Child.Name] || joints[j.Name] })
	return spec.Geometry{Frames: append(base.Frames, over.Frames...), Joints: append(base.Joints, over.Joints...)}
}

// writeGeometry states every fixed frame. Joints have no spelling of their own, so it names the last file that gave some.
func (c *Config) writeGeometry(out *strings.Builder, g spec.Geometry) {
	if urdfs := c.geometry.urdfs; len(urdfs) > 0 {
		path := urdfs[len(urdfs)-1]
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		fmt.Fprintf(out, "urdf: %s\n", name(filepath.ToSlash(path)))
	}
	lines := make([]string, len(g.Frames))
	for i, frame := range g.Frames {
		lines[i] = name(frame.Name) + ": " + Placement(frame)
	}
	writeSection(out, "frames", lines)
}

// Placement spells a frame's place as a file does.
func Placement(f spec.Frame) string {
	triple := func(v [3]float64) string { return fmt.Sprintf("[%v, %v, %v]", v[0], v[1], v[2]) }
	return settings{"parent: " + name(f.Parent), "xyz: " + triple(f.XYZ), "rpy: " + triple(f.RPY)}.String()
}

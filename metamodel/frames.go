package metamodel

import (
	"path/filepath"
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/geometry"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// importURDF adds the frames and joints of a URDF to the model's.
func (l *loader) importURDF(importer string, item *rules.Node) {
	node := l.required(item, "urdf", "this import", l.Keys(item, "an import", "urdf"))
	name, ok := l.Text(node, "urdf")
	if !ok {
		return
	}
	path := rules.RelativeTo(importer, name)
	if slices.Contains(l.urdfs, realPath(path)) {
		return
	}
	l.urdfs = append(l.urdfs, realPath(path))
	data, err := l.read(path)
	if err != nil {
		l.Errorf(node.Pos, "cannot read %s: %v", filepath.ToSlash(path), err)
		return
	}
	read := geometry.FromURDF(filepath.ToSlash(path), data, l.List)
	g := &l.model.Geometry
	for _, joint := range read.Joints {
		if i := slices.IndexFunc(g.Joints, func(j spec.Joint) bool { return j.Name == joint.Name }); i >= 0 {
			l.Errorf(joint.Child.Pos, "the joint %s is in two URDFs", joint.Name).Note(g.Joints[i].Child.Pos, "it is also here").
				Hintf("a joint's state goes by its name, so rename one")
		}
	}
	g.Frames = append(g.Frames, read.Frames...)
	g.Joints = append(g.Joints, read.Joints...)
}

// readGeometry adds each file's frames to those of the URDFs, and checks them together.
func (l *loader) readGeometry() {
	g := &l.model.Geometry
	for _, document := range l.documents {
		for _, entry := range l.Entries(document.Get("frames"), "frames") {
			if frame, ok := l.Frame(entry, spec.Frame{}); ok {
				g.Frames = append(g.Frames, frame)
			}
		}
	}
	rules.CheckGeometry(*g, l.List)
}

// UsesFrames reports whether c is a leaf with frames, or has one within it.
func (c *Component) UsesFrames() bool {
	seen := map[*Component]bool{}
	var uses func(c *Component) bool
	uses = func(c *Component) bool {
		if seen[c] {
			return false
		}
		seen[c] = true
		return c.Frames != nil || slices.ContainsFunc(c.Parts, func(part *Part) bool { return uses(part.Component) })
	}
	return uses(c)
}

// warnOfLatchedTransforms looks for transforms that are said once, and that their reader takes to hold for an instant.
func (l *loader) warnOfLatchedTransforms() {
	for _, route := range l.model.System.Routes {
		if to := route.To; route.From.Output.Latched && to.FeedsFrames() && !to.FeedsStaticFrames() {
			l.Warnf(route.Pos, "the transforms of the latched output %s will hold only at their stamps", route.From.Path()).
				Note(to.Pos, "the frames of %s take this input as moving", to.Owner.Component).
				Hintf(`for them to hold at all times, connect it to an input of its own, and name that as "static" in frames`)
		}
	}
}

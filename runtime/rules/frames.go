package rules

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// FrameKeys are the keys of a fixed frame.
var FrameKeys = []string{"parent", "xyz", "rpy"}

// maxFrameName is the limit of a running leaf's tree.
const maxFrameName = 256

// Frame reads an entry of frames. The keys that it leaves out keep their values in base.
func (r Reader) Frame(entry Entry, base spec.Frame) (frame spec.Frame, ok bool) {
	failed := r.Mark()
	n := entry.Value
	meant := r.Keys(n, "frame "+entry.Key.Text, FrameKeys...)
	frame = base
	frame.Pos = entry.Key.Pos
	frame.Name, _ = r.FrameName(entry.Key)
	if parent := n.Get("parent"); parent != nil {
		frame.Parent, _ = r.FrameName(parent)
	} else if base.Parent == "" && !slices.Contains(meant, "parent") && (n.Empty() || n.Kind == Mapping) {
		r.Errorf(frame.Pos, "the frame %s has no parent", frame.Name).
			Hintf(`add one, such as "parent: base_link"; the frame at the top needs no entry`)
	}
	if xyz := n.Get("xyz"); xyz != nil {
		frame.XYZ = r.triple(xyz, "xyz")
	}
	if rpy := n.Get("rpy"); rpy != nil {
		frame.RPY = r.triple(rpy, "rpy")
		r.checkRadians(rpy, frame.RPY)
	}
	return frame, !failed()
}

// FrameName reads the name of a frame.
func (r Reader) FrameName(n *Node) (name string, ok bool) {
	name, ok = r.Text(n, "a frame's name")
	if len(name) > maxFrameName {
		r.Errorf(n.Pos, "a frame's name is longer than the limit of %d bytes", maxFrameName)
		return name, false
	}
	unfit := func(letter rune) bool { return unicode.IsSpace(letter) || !unicode.IsPrint(letter) }
	if ok && (name == "" || name[0] == '/' || name[0] == '$' || strings.ContainsFunc(name, unfit)) {
		r.Errorf(n.Pos, "%q is not a valid frame name", name).Hintf("write it as it stands in a header's frame_id, with no spaces and no / or $ in front")
		return name, false
	}
	return name, ok
}

func (r Reader) triple(n *Node, what string) (numbers [3]float64) {
	if n.Kind != Sequence || len(n.Items) != len(numbers) {
		r.Errorf(n.Pos, "%s must be a list of three numbers", what).Hintf("for example, %s: [0, 0, 0.5]", what)
		return numbers
	}
	for i, item := range n.Items {
		failed := r.Mark()
		numbers[i] = r.float(item, "an item of "+what, 64)
		if !failed() && (math.IsNaN(numbers[i]) || math.IsInf(numbers[i], 0)) {
			r.Errorf(item.Pos, "an item of %s must be finite", what)
		}
	}
	return numbers
}

func (r Reader) checkRadians(n *Node, angles [3]float64) {
	const fullTurn = 6.3 // as people round it
	for i, angle := range angles {
		if math.Abs(angle) > fullTurn && !math.IsInf(angle, 0) {
			r.Warnf(n.Items[i].Pos, "rpy is in radians, and %s is more than a full turn", n.Items[i].Text).
				Hintf("for %s degrees, write %.6g", n.Items[i].Text, angle*math.Pi/180)
		}
	}
}

// CheckGeometry checks that frames and joints form trees.
func CheckGeometry(g spec.Geometry, diags *diag.List) {
	all := slices.Clone(g.Frames)
	for _, joint := range g.Joints {
		all = append(all, joint.Child)
	}
	byName := map[string]spec.Frame{}
	for _, frame := range all {
		if first, taken := byName[frame.Name]; taken {
			reportSecondPlace(first, frame, diags)
		} else {
			byName[frame.Name] = frame
		}
	}
	reachedFrom := map[string]int{}
	for walk, start := range all {
		var path []spec.Frame
		frame, known := byName[start.Name]
		for ; known && reachedFrom[frame.Name] == 0; frame, known = byName[frame.Parent] {
			reachedFrom[frame.Name] = walk + 1
			path = append(path, frame)
		}
		if known && reachedFrom[frame.Name] == walk+1 {
			reportFrameCycle(path[slices.IndexFunc(path, func(f spec.Frame) bool { return f.Name == frame.Name }):], diags)
		}
	}
}

func reportSecondPlace(first, second spec.Frame, diags *diag.List) {
	if !second.Pos.Known() { // it is compiled in, so the other is the one to mend
		first, second = second, first
	}
	var d *diag.Diagnostic
	if first.Parent == second.Parent {
		d = diags.Errorf(second.Pos, "the frame %s is placed twice in %s", second.Name, second.Parent).
			Hintf("keep one of the two; a configuration can change a fixed frame, but not one that a joint moves")
	} else {
		d = diags.Errorf(second.Pos, "the frame %s has two parents, %s and %s", second.Name, first.Parent, second.Parent).
			Hintf("a frame has one parent; keep one of the two, or turn one round so that %s is the parent", second.Name)
	}
	d.Note(first.Pos, "it is also placed here")
}

func reportFrameCycle(cycle []spec.Frame, diags *diag.List) {
	start := max(slices.IndexFunc(cycle, func(f spec.Frame) bool { return f.Pos.Known() }), 0)
	cycle = slices.Concat(cycle[start:], cycle[:start])
	names := []string{cycle[0].Name}
	for _, frame := range cycle {
		names = append(names, frame.Parent)
	}
	d := diags.Errorf(cycle[0].Pos, "frames form a cycle: %s", strings.Join(names, " in ")).
		Hintf("one of them must be at the top; take its parent away")
	const mostNotes = 8
	for _, frame := range cycle[1:min(len(cycle), mostNotes)] {
		d.Note(frame.Pos, "%s is placed in %s here", frame.Name, frame.Parent)
	}
}

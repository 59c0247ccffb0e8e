// Package geometry takes a program's frames and joints from a URDF. It stands apart from package rules so that only a
// program with frames links an XML parser.
//
// It is for robogen's own use, and may change in any release.
package geometry

import (
	"strings"

	"github.com/robogen/robogen/runtime/internal/urdf"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// FromURDF makes a frame of each fixed joint, and keeps the others as joints. After a mistake it returns none.
func FromURDF(name string, data []byte, diags *diag.List) (g spec.Geometry) {
	_, text, ok := rules.DecodeText(name, data, diags)
	if !ok {
		return g
	}
	robot := urdf.Read(name, text, diags)
	if robot == nil {
		return g
	}
	for _, j := range robot.Joints {
		child := spec.Frame{Name: frameName(j.Child), Parent: frameName(j.Parent), XYZ: j.XYZ, RPY: j.RPY, Pos: j.ChildPos}
		if j.Type == urdf.Fixed {
			g.Frames = append(g.Frames, child)
			continue
		}
		joint := spec.Joint{Name: j.Name, Kind: spec.JointKind(j.Type), Child: child, Axis: j.Axis}
		if m := j.Mimic; m != nil {
			joint.Mimic = &spec.Mimic{Joint: m.Joint, Multiplier: m.Multiplier, Offset: m.Offset}
		}
		g.Joints = append(g.Joints, joint)
	}
	return g
}

// frameName drops the slash with which ROS 1 started names, as look-ups do.
func frameName(link string) string { return strings.TrimPrefix(link, "/") }

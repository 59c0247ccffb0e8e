package frames

import (
	"github.com/robogen/robogen/runtime/internal/tracker"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// JointKind says how a joint moves.
type JointKind = spec.JointKind

// The kinds, as URDF names them.
const (
	Revolute   = spec.Revolute
	Continuous = spec.Continuous
	Prismatic  = spec.Prismatic
	Planar     = spec.Planar
	Floating   = spec.Floating
)

// Mimic says that a joint's position is Multiplier times that of another Joint, plus Offset.
type Mimic = spec.Mimic

// Joint is a movable joint of the program's URDF. The tree knows its Child only from transforms.
type Joint struct {
	Name          string
	Kind          JointKind
	Parent, Child string
	// Origin is where Child lies in Parent at position 0.
	Origin pose.Transform
	// Axis is a unit vector in Child. A floating joint has none.
	Axis pose.Vector
	// Mimic is nil for a joint with a position of its own.
	Mimic *Mimic
}

// Joints returns a copy of the movable joints, in the URDF's order.
func (t *Tree) Joints() []Joint {
	var joints []Joint
	for _, j := range inner(t).Joints() {
		joint := Joint{
			Name: j.Name, Kind: j.Kind, Parent: j.Child.Parent, Child: j.Child.Name,
			Origin: tracker.Placement(j.Child), Axis: pose.Vector{X: j.Axis[0], Y: j.Axis[1], Z: j.Axis[2]},
		}
		if j.Mimic != nil {
			joint.Mimic = new(*j.Mimic)
		}
		joints = append(joints, joint)
	}
	return joints
}

// Package urdf reads the links and joints of a robot's description. It passes over all else, such as shapes and inertia.
package urdf

import "github.com/robogen/robogen/runtime/rules/diag"

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 8 << 20

const (
	maxDepth = 64
	// maxParts limits links and joints, each.
	maxParts = 5000
	maxName  = 256
)

// Robot is a tree of links.
type Robot struct {
	Name string
	// Root is the one link that is no joint's child.
	Root string
	// Links and Joints are in the file's order.
	Links  []Link
	Joints []Joint
}

// Link is a rigid part, and a frame.
type Link struct {
	Name string
	Pos  diag.Pos
}

// JointType says how a joint moves.
type JointType string

// The types of joints.
const (
	Fixed      JointType = "fixed"
	Revolute   JointType = "revolute"
	Continuous JointType = "continuous"
	Prismatic  JointType = "prismatic"
	Planar     JointType = "planar"
	Floating   JointType = "floating"
)

// Joint joins a link to its parent.
type Joint struct {
	Name          string
	Type          JointType
	Parent, Child string
	// XYZ and RPY place the child in the parent while the joint is at 0.
	XYZ, RPY [3]float64
	// Axis lies in the child's frame and has length 1. Fixed and floating joints have none.
	Axis [3]float64
	// Limit and Mimic are nil where the file has none.
	Limit *Limit
	Mimic *Mimic
	// Pos is the place of the joint's name. The others are those of its links' names within it.
	Pos, ParentPos, ChildPos diag.Pos
}

// Limit bounds a joint's position, force and speed.
type Limit struct{ Lower, Upper, Effort, Velocity float64 }

// Mimic makes a joint's position that of another, times Multiplier, plus Offset.
type Mimic struct {
	Joint              string
	Multiplier, Offset float64
	Pos                diag.Pos
}

// Read reads the text of a file with the given display name. It returns nil if it has added errors to the list.
func Read(name, text string, list *diag.List) *Robot {
	failed := list.Mark()
	root := parse(name, text, list)
	if failed() {
		return nil
	}
	robot := reader{list}.robot(root)
	if failed() {
		return nil
	}
	checkNames(robot, list)
	if failed() {
		return nil
	}
	checkTree(robot, list)
	checkMimics(robot, list)
	if failed() {
		return nil
	}
	return robot
}

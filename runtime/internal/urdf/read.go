package urdf

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// reader turns elements into links and joints, each checked by itself.
type reader struct{ list *diag.List }

func (r reader) robot(root *element) *Robot {
	if root.name != "robot" {
		r.list.Errorf(root.pos, "a URDF begins with <robot>, but this file with <%s>", root.name)
		return nil
	}
	robot := &Robot{}
	if name := r.attribute(root, "name"); name != nil {
		robot.Name = name.value
	}
	for _, e := range root.children {
		switch e.name {
		case "link":
			name, pos := r.name(e, "name")
			robot.Links = append(robot.Links, Link{name, pos})
		case "joint":
			robot.Joints = append(robot.Joints, r.joint(e))
		}
		if max(len(robot.Links), len(robot.Joints)) > maxParts {
			r.list.Errorf(e.pos, "the URDF has more than %d %ss", maxParts, e.name)
			return nil
		}
	}
	if len(robot.Links) == 0 {
		r.list.Errorf(root.pos, "the robot has no <link>")
	}
	return robot
}

func (r reader) joint(e *element) Joint {
	var j Joint
	j.Name, j.Pos = r.name(e, "name")
	j.Type = r.jointType(e)
	j.Parent, j.ParentPos = r.linkOf(e, "parent")
	j.Child, j.ChildPos = r.linkOf(e, "child")
	if origin := r.child(e, "origin"); origin != nil {
		r.warnOfOthers(origin, "xyz", "rpy")
		r.numbers(origin, "xyz", j.XYZ[:])
		r.numbers(origin, "rpy", j.RPY[:])
	}
	if j.Type != Fixed && j.Type != Floating {
		j.Axis = r.axis(r.child(e, "axis"))
	}
	if limit := r.child(e, "limit"); limit != nil {
		j.Limit = &Limit{
			Lower:    r.number(limit, "lower", 0),
			Upper:    r.number(limit, "upper", 0),
			Effort:   r.number(limit, "effort", 0),
			Velocity: r.number(limit, "velocity", 0),
		}
	} else if j.Type == Revolute || j.Type == Prismatic {
		r.list.Errorf(j.Pos.Or(e.pos), "the %s joint %q has no <limit>", j.Type, j.Name).
			Hintf(`add <limit lower="..." upper="..." effort="..." velocity="..."/>; a joint that turns without end is "continuous"`)
	}
	if mimic := r.child(e, "mimic"); mimic != nil {
		j.Mimic = &Mimic{Multiplier: r.number(mimic, "multiplier", 1), Offset: r.number(mimic, "offset", 0)}
		j.Mimic.Joint, j.Mimic.Pos = r.name(mimic, "joint")
	}
	return j
}

func (r reader) jointType(e *element) JointType {
	name, pos := r.name(e, "type")
	if name != "" && !slices.Contains([]JointType{Fixed, Revolute, Continuous, Prismatic, Planar, Floating}, JointType(name)) {
		r.list.Errorf(pos, "unknown type of joint %q", name).Hintf("use fixed, revolute, continuous, prismatic, planar or floating")
	}
	return JointType(name)
}

func (r reader) linkOf(joint *element, role string) (string, diag.Pos) {
	e := r.child(joint, role)
	if e == nil {
		r.list.Errorf(joint.pos, "the joint has no <%s>", role).Hintf(`add <%s link="..."/>`, role)
		return "", diag.Pos{}
	}
	return r.name(e, "link")
}

func (r reader) axis(e *element) [3]float64 {
	axis := [3]float64{1, 0, 0}
	if e == nil {
		return axis
	}
	r.warnOfOthers(e, "xyz")
	r.numbers(e, "xyz", axis[:])
	length := math.Hypot(math.Hypot(axis[0], axis[1]), axis[2])
	if length < 1e-100 || length > 1e100 {
		r.list.Errorf(e.pos, "the axis has no direction").Hintf(`a joint that moves needs one, such as xyz="0 0 1"`)
	}
	return [3]float64{axis[0] / length, axis[1] / length, axis[2] / length}
}

// warnOfOthers catches a misspelt attribute, which would otherwise leave a frame in the wrong place without a word.
func (r reader) warnOfOthers(e *element, known ...string) {
	for _, a := range e.attributes {
		if !slices.Contains(known, a.name) {
			r.list.Warnf(a.pos, "the attribute %s of <%s> is not read", quote(a.name), e.name).Hintf("use %s", strings.Join(known, " and "))
		}
	}
}

// quote shows a file's text in a message.
func quote(text string) string { return fmt.Sprintf("%.80q", text) }

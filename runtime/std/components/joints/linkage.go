package joints

import (
	"github.com/robogen/robogen/runtime/frames"
	"github.com/robogen/robogen/runtime/pose"
)

// linkage holds the joints that one number describes, and their positions in the message at hand.
type linkage struct {
	joints    []frames.Joint
	index     map[string]int
	positions []float64
	given     []bool
}

func newLinkage(all []frames.Joint) linkage {
	l := linkage{index: map[string]int{}}
	for _, joint := range all {
		if joint.Kind != frames.Planar && joint.Kind != frames.Floating {
			l.index[joint.Name] = len(l.joints)
			l.joints = append(l.joints, joint)
		}
	}
	l.positions = make([]float64, len(l.joints))
	l.given = make([]bool, len(l.joints))
	return l
}

func (l *linkage) forget() { clear(l.given) }

// set reports whether there is such a joint.
func (l *linkage) set(name string, position float64) bool {
	i, known := l.index[name]
	if known {
		l.positions[i] = position
		l.given[i] = true
	}
	return known
}

// position returns what was set, or else what follows from the joint that is mimicked. A URDF has no loop of those.
func (l *linkage) position(i int) (position float64, known bool) {
	mimic := l.joints[i].Mimic
	if l.given[i] || mimic == nil {
		return l.positions[i], l.given[i]
	}
	leader, known := l.index[mimic.Joint]
	if known {
		position, known = l.position(leader)
	}
	return mimic.Multiplier*position + mimic.Offset, known
}

// placeOf returns where a joint's child is in its parent.
func placeOf(joint *frames.Joint, position float64) pose.Transform {
	if joint.Kind == frames.Prismatic {
		return joint.Origin.Compose(pose.Transform{Translation: joint.Axis.Scale(position)})
	}
	return joint.Origin.Compose(pose.Transform{Rotation: pose.AxisAngle(joint.Axis, position)})
}

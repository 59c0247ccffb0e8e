package metamodel

import (
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func (l *loader) readBridges(document *rules.Node) {
	for _, item := range l.Items(document.Get("bridges"), "bridges") {
		switch {
		case rules.OneOf(l.Reader, item, "bridge", "ros2") == "":
		case l.model.ROS2:
			l.Errorf(item.Pos, "%q appears twice", item.Text)
		default:
			l.model.ROS2 = true
		}
	}
}

// leftToROS reports whether a leaf's port that lacks its other end leads to a port of the root, where a configuration
// can connect it to ROS. The program warns if none does.
func (l *loader) leftToROS(port *spec.Port) bool {
	return l.model.ROS2 && l.model.System.AtBoundary(port)
}

func (l *loader) unfedHint() string {
	if l.model.ROS2 {
		return "connect it, to a port of the root if ROS is its other end"
	}
	return "connect it"
}

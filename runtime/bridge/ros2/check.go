package ros2

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func (*bridge) Check(plan bridging.Plan, diags *diag.List) {
	ros := &plan.Config.ROS
	if ros.Distro != nil {
		if _, err := rosenv.ParseDistro(ros.Distro.Text); err != nil {
			diags.Errorf(ros.Distro.Pos, "%v", err)
		}
	}
	if ros.TFStatic != nil && len(plan.System.Root.Geometry.Frames) == 0 {
		diags.Errorf(ros.TFStatic.Pos, "there are no fixed frames to put on %s", ros2msg.StaticTopic).
			Hintf(`give the model or a configuration "frames", or a URDF`)
	}
	for _, route := range config.ROSRoutes(plan.System) {
		checkTypes(plan.Model, route, diags)
	}
}

func checkTypes(model string, route *spec.Route, diags *diag.List) {
	ros, own := config.ROSEnds(route)
	types := carriedTypes(own)
	switch {
	case holds(types, isROS1Header):
		diags.Errorf(route.Pos, "%s cannot carry %s, whose header is that of ROS 1, with the field seq", ros.Name, own.Carries()).
			Hintf("import the definitions of ROS 2, or use the built-in std_msgs")
	case holds(types, func(t *spec.Type) bool { return t.Wide }):
		diags.Errorf(route.Pos, "%s cannot carry %s, which has a wstring", ros.Name, own.Carries()).
			Hintf("implementations of DDS do not agree on how to send one; use string, which holds UTF-8")
	default:
		if refusal := refusalOf(model, own); refusal != nil {
			diags.Warnf(route.Pos, "only other programs of robogen can use %s, which carries %s: %s", ros.Name, own.Carries(), refusal.Reason).
				Hintf("%s", refusal.Cure)
		}
	}
}

// carriedTypes returns that of a port's samples, or the parts that its service or action has.
func carriedTypes(port *spec.Port) []*spec.Type {
	types := []*spec.Type{port.Type}
	if port.Service != nil {
		types = append(types, port.Service.Response)
	}
	if port.IsAction() {
		types = append(types, port.Service.Action.Feedback)
	}
	return slices.DeleteFunc(types, func(t *spec.Type) bool { return t == nil })
}

func isROS1Header(t *spec.Type) bool {
	return t.Name == "std_msgs/Header" && slices.Contains(t.FieldNames(), "seq")
}

// holds reports whether any of some types, or of those within them, fits.
func holds(types []*spec.Type, fits func(*spec.Type) bool) bool {
	seen := map[*spec.Type]bool{nil: true}
	for ; len(types) > 0; types = types[1:] {
		t := types[0]
		if seen[t] {
			continue
		}
		if fits(t) {
			return true
		}
		seen[t] = true
		types = append(types, t.Elem)
		for _, field := range t.Fields {
			types = append(types, field.Type)
		}
	}
	return false
}

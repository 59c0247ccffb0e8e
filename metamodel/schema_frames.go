package metamodel

import (
	"github.com/robogen/robogen/metamodel/internal/shape"
	"github.com/robogen/robogen/runtime/rules"
)

func urdfImportShape() *shape.Shape {
	return shape.Mapping([]string{"urdf"}, shape.Properties{
		"urdf": shape.Text().Doc("A URDF file, with any xacro expanded. Its fixed joints become fixed frames, and leaves with frames can list the others."),
	}, "urdf")
}

func fixedFramesShape() *shape.Shape {
	return shape.ByName(shape.Mapping(rules.FrameKeys, shape.Properties{
		"parent": shape.Text("base_link").Doc("The frame that it is fixed in."),
		"xyz":    shape.List(shape.Text()).Doc("Its position in the parent, in metres."),
		"rpy":    shape.List(shape.Text()).Doc("Its roll, pitch and yaw about the parent's axes, in radians."),
	}, "parent"))
}

func frameUseShape() *shape.Shape {
	inputs := func() *shape.Shape { return shape.Either(shape.Text(), shape.List(shape.Text())) }
	return shape.Either(shape.Bool(), shape.Mapping(frameUseKeys, shape.Properties{
		"from":   inputs().Doc("The inputs of the type tf2_msgs/TFMessage whose transforms hold at their stamps."),
		"static": inputs().Doc("Those whose transforms hold for all time, as on /tf_static."),
		"keep":   shape.Span("10s").Doc("How far back moving frames are kept, and how long a sample awaits its frame. The default is 10s."),
	}))
}

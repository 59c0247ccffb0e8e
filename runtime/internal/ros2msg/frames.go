package ros2msg

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// StaticTopic is where ROS's tools look for fixed frames.
const StaticTopic = "/tf_static"

// EncodeFrames returns fixed frames as a value of TransformsType.
func EncodeFrames[T ~int64](frames []spec.Frame, stamp T) []byte {
	var e cdr.Encoder
	e.Begin()
	cdr.PutLen(&e, len(frames))
	for _, frame := range frames {
		cdr.PutTime(&e, stamp)
		cdr.PutString(&e, frame.Parent)
		cdr.PutString(&e, frame.Name)
		cdr.PutAll(&e, frame.XYZ[:])
		x, y, z, w := frame.Quaternion()
		cdr.PutAll(&e, []float64{x, y, z, w})
	}
	return e.Bytes
}

// TransformsType describes tf2_msgs/TFMessage, which the model need not use.
func TransformsType() *spec.Type {
	field := func(name string, t *spec.Type) spec.Field { return spec.Field{Name: name, Type: t} }
	message := func(name string, fields ...spec.Field) *spec.Type {
		return &spec.Type{Kind: spec.Struct, Name: name, Fields: fields}
	}
	number, text := &spec.Type{Kind: spec.Float64}, &spec.Type{Kind: spec.String}
	x, y, z, w := field("x", number), field("y", number), field("z", number), field("w", number)
	stamped := message("geometry_msgs/TransformStamped",
		field("header", message("std_msgs/Header", field("stamp", &spec.Type{Kind: spec.Time}), field("frame_id", text))),
		field("child_frame_id", text),
		field("transform", message("geometry_msgs/Transform",
			field("translation", message("geometry_msgs/Vector3", x, y, z)),
			field("rotation", message("geometry_msgs/Quaternion", x, y, z, w)))))
	return message("tf2_msgs/TFMessage", field("transforms", &spec.Type{Kind: spec.List, Elem: stamped}))
}

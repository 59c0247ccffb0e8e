package ros2

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const staticTopic = "/tf_static"

// staticFrames publishes the fixed frames, once.
// The program's own leaves have them already.
type staticFrames struct{ *link }

func newStaticFrames(m *member) *staticFrames {
	f := &staticFrames{link: &link{member: m, name: staticTopic, qos: config.LatchedQoS}}
	f.end = f
	return f
}

func (f *staticFrames) connect() (endpoint, error) {
	m := f.member
	publisher, err := m.node.Publish(f.name, rostype.MessageOf(m.Model, transformsType()), f.profile(), 0, nil)
	if err != nil {
		return nil, err
	}
	f.passed.Add(1)
	return publisher, publisher.Write(encodeFrames(m.System.Root.Geometry.Frames, m.Program.Now()))
}

func encodeFrames(frames []spec.Frame, stamp clock.Time) []byte {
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

// transformsType describes tf2_msgs/TFMessage, which the model need not use.
func transformsType() *spec.Type {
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

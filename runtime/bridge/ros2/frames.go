package ros2

import (
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
)

// staticFrames publishes the fixed frames, once.
// The program's own leaves have them already.
type staticFrames struct{ *link }

func newStaticFrames(m *member) *staticFrames {
	f := &staticFrames{link: &link{member: m, name: ros2msg.StaticTopic, qos: config.LatchedQoS}}
	f.end = f
	return f
}

func (f *staticFrames) connect() (endpoint, error) {
	m := f.member
	publisher, err := m.node.Publish(f.name, rostype.MessageOf(m.Model, ros2msg.TransformsType()), f.profile(), 0, nil)
	if err != nil {
		return nil, err
	}
	f.passed.Add(1)
	return publisher, publisher.Write(ros2msg.EncodeFrames(m.System.Root.Geometry.Frames, m.Program.Now()))
}

package record

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// FramesTopic returns the topic of a system's fixed frames. That is ROS's, unless an output has it: the program reads
// ROS's own, or its root is a leaf with an output of that name.
func FramesTopic(system *spec.System) string {
	hasIt := func(output *spec.Port) bool { return Topic(output.Path()) == ros2msg.StaticTopic }
	for _, leaf := range system.Leaves {
		if slices.ContainsFunc(leaf.Outputs, hasIt) {
			return OwnTopics + ros2msg.StaticTopic[1:]
		}
	}
	return ros2msg.StaticTopic
}

// writeFrames is for other tools, since robogen goes by Run.Geometry. The stamp is 0, so that it is before any header's.
func (r *Recorder) writeFrames(topic string, run *Run) {
	schema := mcap.Schema{Encoding: ros2msg.Encoding}
	schema.Name, schema.Data = ros2msg.Render(run.Model, ros2msg.TransformsType())
	channel := r.addChannel(topic, schema, map[string]string{qosKey: latchedQoS})
	now := int64(r.program.Now())
	data := ros2msg.EncodeFrames(run.Geometry.Frames, int64(0))
	r.writer.Write(&mcap.Message{Channel: channel, Sequence: 1, LogTime: now, PublishTime: now, Data: data})
}

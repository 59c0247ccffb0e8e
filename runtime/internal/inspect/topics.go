package inspect

import (
	"slices"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// listTopics returns the outputs of the leaves that are enabled, in model order, and then the fixed frames.
func listTopics(model string, system *spec.System) []inspection.Topic {
	topics := []inspection.Topic{}
	for _, leaf := range system.Leaves {
		if !leaf.Enabled() {
			continue
		}
		for _, output := range leaf.Outputs {
			topic := inspection.Topic{Port: output.Path(), Name: record.Topic(output.Path())}
			topic.Type, topic.Schema = ros2msg.Render(model, output.Type)
			topics = append(topics, topic)
		}
	}
	if frames := system.Root.Geometry.Frames; len(frames) > 0 {
		topics = append(topics, fixedFrames(model, frames, topics))
	}
	return topics
}

func fixedFrames(model string, frames []spec.Frame, others []inspection.Topic) inspection.Topic {
	topic := inspection.Topic{Name: ros2msg.StaticTopic, Fixed: ros2msg.EncodeFrames(frames, int64(0))}
	topic.Type, topic.Schema = ros2msg.Render(model, ros2msg.TransformsType())
	if slices.ContainsFunc(others, func(other inspection.Topic) bool { return other.Name == topic.Name }) {
		topic.Name = "/_robogen" + topic.Name // the program takes ROS's own, or a root that is a leaf has such an output
	}
	return topic
}

package inspect

import (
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
	if len(system.Root.Geometry.Frames) > 0 {
		topics = append(topics, fixedFrames(model, system))
	}
	return topics
}

func fixedFrames(model string, system *spec.System) inspection.Topic {
	topic := inspection.Topic{Name: record.FramesTopic(system), Fixed: ros2msg.EncodeFrames(system.Root.Geometry.Frames, int64(0))}
	topic.Type, topic.Schema = ros2msg.Render(model, ros2msg.TransformsType())
	return topic
}

package inspect

import (
	"slices"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// listTopics returns the outputs of the leaves that are enabled, in model order, then what they read from ROS and
// from other robots, and then the fixed frames.
func listTopics(model string, system *spec.System) []inspection.Topic {
	topics := []inspection.Topic{}
	watched := watchedRoutes(system)
	for _, leaf := range system.Leaves {
		if !leaf.Enabled() {
			continue
		}
		for _, output := range leaf.Outputs {
			if config.IsForeign(leaf) && watched[output] == nil {
				continue
			}
			topic := inspection.Topic{Port: output.Path(), Name: record.Topic(output.Path())}
			if leaf.IsROS() && slices.ContainsFunc(topics, func(own inspection.Topic) bool { return own.Name == topic.Name }) {
				topic.Name = record.OwnTopics + "ros" + topic.Name
			}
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

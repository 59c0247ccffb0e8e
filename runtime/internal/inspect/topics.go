package inspect

import (
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// listTopics returns the outputs of the leaves that are enabled, in model order.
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
	return topics
}

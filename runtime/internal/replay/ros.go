package replay

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// isLive reports whether a port is a ROS name for which a bridge stands in, and not the recording.
func (f *Feed) isLive(port *spec.Port) bool { return port.Owner.IsROS() && f.program.Bridged() }

// withoutCopies keeps one process's samples of a ROS topic to which several have subscribed.
func withoutCopies(channels []*mcap.Channel) []*mcap.Channel {
	isAside := func(c *mcap.Channel) bool { return strings.HasPrefix(c.Topic, record.OwnTopics) }
	if plain := slices.DeleteFunc(slices.Clone(channels), isAside); len(plain) > 0 || len(channels) == 0 {
		return plain
	}
	first := channels[0].Topic
	return slices.DeleteFunc(slices.Clone(channels), func(c *mcap.Channel) bool { return c.Topic != first })
}

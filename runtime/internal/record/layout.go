// Package record writes a run to an MCAP file in the ros2 profile, and says how such a file is laid out.
//
// Each output is a channel, whose topic is its path with slashes. A message's publish time is the sample's stamp,
// its log time the run's clock when it was written, and its sequence the low half of its number.
package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/wiring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Format is the newest layout that this runtime reads, and the one that it writes.
const Format = 1

// The topics that are robogen's own.
const (
	OwnTopics    = "/_robogen/"
	JournalTopic = OwnTopics + "activations"
	DropsTopic   = OwnTopics + "dropped"
)

// Keys in a channel's metadata.
const (
	PortKey = "robogen.port"
	// ReceivedKey marks the samples of another process, as this one got them.
	ReceivedKey = "robogen.received"
	// ComponentKey names the component whose machine's transitions a channel holds.
	ComponentKey = "robogen.component"
	// qosKey is required by the profile. Where it is empty, ros2 bag play offers its default, which is volatile.
	qosKey = "offered_qos_profiles"
)

// latchedQoS keeps the last sample, and is reliable and transient-local, with automatic liveliness and no time limits.
// Humble reads these policies only as numbers, and later releases still read those.
const latchedQoS = `- history: 1
  depth: 1
  reliability: 1
  durability: 1
  deadline:
    sec: 9223372036
    nsec: 854775807
  lifespan:
    sec: 9223372036
    nsec: 854775807
  liveliness: 1
  liveliness_lease_duration:
    sec: 9223372036
    nsec: 854775807
  avoid_ros_namespace_conventions: false`

// The metadata records.
const (
	OwnMetadata  = "robogen."
	runRecord    = OwnMetadata + "run"
	originRecord = OwnMetadata + "origin"
)

// Run describes the recorded run.
type Run struct {
	Format  int    `json:"format"`
	Model   string `json:"model"`
	Release string `json:"release"`
	Go      string `json:"go"`
	Arch    string `json:"arch"`
	// Params holds every parameter's first value, by path.
	Params map[string]string `json:"params"`
	// Former holds the former paths of what had been renamed by then, by kind and path, as in "output laser.scan".
	Former map[string][]string `json:"former,omitempty"`
	// Wiring is nil in a recording of v0.1.0.
	Wiring *wiring.Description `json:"wiring,omitempty"`
	// Geometry holds the fixed frames and the joints that were in effect.
	Geometry spec.Geometry `json:"geometry,omitzero"`
	// Origin is when tick 0 was due. It has a record of its own, since it is known only once all has started.
	Origin    int64 `json:"-"`
	HasOrigin bool  `json:"-"`
}

// ReadRun returns the run that the metadata of a recording describes first, or nil where robogen did not record it.
func ReadRun(metadata []mcap.Metadata) (*Run, error) {
	var run *Run
	for _, m := range metadata {
		switch {
		case m.Name == runRecord && run == nil:
			// The format comes first, since a newer one may give a field another type.
			err := json.Unmarshal([]byte(m.Values["json"]), &run)
			if run != nil && run.Format > Format {
				return nil, fmt.Errorf("robogen %s recorded it in format %d, and this runtime reads up to format %d", run.Release, run.Format, Format)
			}
			if err != nil {
				return nil, fmt.Errorf("its description of the run is damaged: %w", err)
			}
			if run != nil && run.Wiring != nil && !run.Wiring.Whole() {
				return nil, errors.New("its description of the wiring is damaged")
			}
		case m.Name == originRecord && run != nil && !run.HasOrigin:
			_, err := fmt.Sscan(m.Values["nanoseconds"], &run.Origin)
			run.HasOrigin = err == nil
		}
	}
	return run, nil
}

// Topic returns the topic of a port's path.
func Topic(path string) string {
	parts := strings.FieldsFunc(path, func(r rune) bool { return r == '.' || r == '/' })
	for i, part := range parts {
		parts[i] = ros2msg.Identifier(part)
	}
	return "/" + strings.Join(parts, "/")
}

// TypeOf returns the type of a channel's messages.
func TypeOf(c *mcap.Channel) (*spec.Type, error) {
	switch {
	case c.Encoding == "ros1":
		return nil, errors.New(`its messages are those of ROS 1, not CDR; convert the original bag with "rosbags-convert --dst-storage mcap"`)
	case c.Encoding != "cdr":
		return nil, fmt.Errorf("its messages are encoded as %q, not as CDR", c.Encoding)
	case c.Schema == nil || c.Schema.Encoding == "" || c.Schema.Encoding == "unknown":
		return nil, fmt.Errorf("it has no schema")
	case c.Schema.Encoding != ros2msg.Encoding:
		return nil, fmt.Errorf("its schema is %q, not %s", c.Schema.Encoding, ros2msg.Encoding)
	}
	return ros2msg.Parse(c.Schema.Name, ros2msg.Derive(c.Schema.Name, c.Schema.Data))
}

// FormerPaths returns what Run.Former holds for a system.
func FormerPaths(system *spec.System) map[string][]string {
	former := map[string][]string{}
	note := func(kind string, paths []string) {
		if len(paths) > 1 {
			former[kind+" "+paths[0]] = paths[1:]
		}
	}
	for leaf := range system.Root.All() { // disabled ones too
		if leaf.Composite {
			continue
		}
		note("part", leaf.Paths())
		if leaf.Machine != nil {
			note("machine", leaf.PathsOf("machine", "machine"))
		}
		for kind, ports := range PortsByKind(leaf) {
			for _, port := range ports {
				note(kind, leaf.PathsOf(kind, port.Name))
			}
		}
	}
	return former
}

// PortsByKind returns an instance's ports under the words that spec.Instance.RenamedFrom uses.
func PortsByKind(i *spec.Instance) map[string][]*spec.Port {
	return map[string][]*spec.Port{"input": i.Inputs, "output": i.Outputs, "provides": i.Provides, "requires": i.Requires}
}

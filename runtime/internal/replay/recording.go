// Package replay runs a program from a recording: freely, with the recording in place of its sources, or exactly as
// it ran, to verify that it still gives the same outputs.
package replay

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/bag"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Recording is a bag, with what its channels stand for.
type Recording struct {
	*bag.Bag
	// Run is nil where robogen did not record it.
	Run *record.Run

	byPort     map[string][]*mcap.Channel
	byTopic    map[string][]*mcap.Channel
	mapped     map[*spec.Port][]*mcap.Channel
	converters map[conversion]*dynamic.Converter
}

type conversion struct {
	channel *mcap.Channel
	to      *spec.Type
}

// Open sorts a bag's channels, and reads the description of its run.
func Open(b *bag.Bag) (r *Recording, err error) {
	r = &Recording{
		Bag: b, byPort: map[string][]*mcap.Channel{}, byTopic: map[string][]*mcap.Channel{},
		mapped: map[*spec.Port][]*mcap.Channel{}, converters: map[conversion]*dynamic.Converter{},
	}
	for _, c := range b.Channels() {
		r.byTopic[c.Topic] = append(r.byTopic[c.Topic], c)
		if path := c.Metadata[record.PortKey]; path != "" {
			r.byPort[path] = append(r.byPort[path], c)
		}
	}
	r.Run, err = record.ReadRun(b.Metadata())
	return r, err
}

func (r *Recording) topics() (topics []string) {
	for _, c := range r.Channels() {
		if !strings.HasPrefix(c.Topic, record.OwnTopics) && !slices.Contains(topics, c.Topic) {
			topics = append(topics, c.Topic)
		}
	}
	return topics
}

// recordedPath returns the path that something had in the recording, of its present one and its former ones.
func (r *Recording) recordedPath(kind string, paths []string, exists func(string) bool) (path string, ok bool) {
	present := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !exists(path) })
	for i, path := range present {
		// Where two of them exist, names were swapped or used again, and the run knew if that was before it.
		if i == len(present)-1 || r.Run != nil && slices.Contains(r.Run.Former[kind+" "+path], present[i+1]) {
			return path, true
		}
	}
	return "", false
}

// channelOf returns the first of channelsOf, or nil. A run of robogen has no other.
func (r *Recording) channelOf(port *spec.Port) *mcap.Channel {
	if channels := r.channelsOf(port); len(channels) > 0 {
		return channels[0]
	}
	return nil
}

// channelsOf returns the channels of an output, or of a service port's requests or responses.
func (r *Recording) channelsOf(port *spec.Port) []*mcap.Channel {
	if channels := r.mapped[port]; channels != nil {
		return channels
	}
	name, suffix, _ := strings.Cut(port.Name, ".")
	kind := kindOfTap(suffix)
	full := func(path string) string { return strings.TrimSuffix(path+"."+suffix, ".") }
	var channels []*mcap.Channel
	if path, ok := r.recordedPath(kind, port.Owner.PathsOf(kind, name), func(path string) bool { return r.byPort[full(path)] != nil }); ok {
		channels = slices.Clone(r.byPort[full(path)])
	}
	for _, c := range r.byTopic[record.Topic(port.Path())] {
		if c.Metadata[record.PortKey] == "" { // ROS 2 recorded it, under a topic that spells the path
			channels = append(channels, c)
		}
	}
	return channels
}

// kindOfTap returns the kind of the port whose name a suffix follows.
func kindOfTap(suffix string) string {
	switch suffix {
	case "":
		return "output"
	case "transitions":
		return "machine"
	case "request", "response", service.GoalTap, service.ProgressTap, service.SuccessTap, service.EndTap:
		return "provides"
	}
	return "requires"
}

func (r *Recording) converter(c *mcap.Channel, to *spec.Type) (*dynamic.Converter, error) {
	if known := r.converters[conversion{c, to}]; known != nil {
		return known, nil
	}
	recorded, err := record.TypeOf(c)
	if err != nil {
		return nil, errors.New(diag.Printable(fmt.Sprintf("cannot read %s: %v", c.Topic, err)))
	}
	converter, err := dynamic.NewConverter(recorded, to)
	if err != nil {
		return nil, errors.New(diag.Printable(fmt.Sprintf("%s no longer fits: %v", c.Topic, err)))
	}
	r.converters[conversion{c, to}] = converter
	return converter, nil
}

// Replaced returns the leaves that the recording stands in for: sources, hardware, some that only send goals, those
// within the named instances, and those with an output in mappings, which are TOPIC=OUTPUT.
// verifying is for --verify.
func (r *Recording) Replaced(system *spec.System, named, mappings []string, verifying bool, diags *diag.List) map[*spec.Instance]bool {
	fed, replaced := map[*spec.Instance]bool{}, map[*spec.Instance]bool{}
	for _, route := range system.Routes {
		fed[route.To.Owner] = true
	}
	for _, call := range system.ServiceCalls() { // one that only answers calls is no source
		fed[call.To.Owner] = fed[call.To.Owner] || call.To.Owner.Run.Period.IsZero()
	}
	for _, route := range system.GoalRoutes() { // nor is one that works on goals, or that only their results move on
		fed[route.To.Owner] = true
		fed[route.From.Owner] = fed[route.From.Owner] || route.From.Owner.Run.Period.IsZero()
	}
	outputs := map[string]*spec.Port{}
	for _, leaf := range system.Leaves {
		replaced[leaf] = !fed[leaf] && (!verifying || !runsByTimers(leaf)) || leaf.Hardware
		for _, output := range leaf.Outputs {
			outputs[output.Path()] = output
		}
	}
	initiators := initiatorsOf(system)
	hasSources := slices.Contains(slices.Collect(maps.Values(replaced)), true)
	for _, leaf := range system.Leaves {
		replaced[leaf] = replaced[leaf] || leaf.IsROS()
	}
	for _, leaf := range initiators {
		replaced[leaf] = replaced[leaf] || r.holdsAsSource(leaf)
	}
	for _, path := range named {
		for _, instance := range config.FindInstances(system.Root, path, diag.Pos{}, diags) {
			for inner := range instance.All() {
				replaced[inner] = true
			}
		}
	}
	for _, mapping := range mappings {
		topic, path, ok := strings.Cut(mapping, "=")
		switch channels, output := r.byTopic[topic], outputs[path]; {
		case !ok:
			diags.Errorf(diag.Pos{}, "--map takes TOPIC=OUTPUT, not %q", mapping)
		case channels == nil:
			diags.Errorf(diag.Pos{}, "the recording has no topic %q", topic).Suggest(topic, "topics", r.topics())
		case output == nil:
			d := diags.Errorf(diag.Pos{}, "no leaf has the output %q", path).Suggest(path, "outputs", slices.Sorted(maps.Keys(outputs)))
			config.HintRename(d, config.RenamedPort(system.Root, path, true))
		case !slices.Contains(r.mapped[output], channels[0]):
			r.mapped[output] = append(r.mapped[output], channels...)
			replaced[output.Owner] = true
		}
	}
	if !verifying && !hasSources {
		replaceUnlessLast(system, replaced, initiators)
	}
	return replaced
}

package inspect

import (
	"maps"
	"net/http"
	"slices"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// catalog is what can be streamed: the outputs of leaves, the channels that a recording has beside them, and what
// comes from ROS and from other robots.
type catalog struct {
	root     *spec.Instance
	graph    *inspection.Graph
	owners   map[string]*spec.Instance // by the path of each output and channel
	channels map[string][]string       // by the path of each service or action port of a leaf
	// foreignWriters are by the path of each input that they feed.
	foreignWriters map[string][]string
}

func newCatalog(system *spec.System, graph *inspection.Graph) *catalog {
	c := &catalog{root: system.Root, graph: graph, owners: map[string]*spec.Instance{}, channels: map[string][]string{}}
	for leaf := range system.Root.All() { // with those that are disabled
		if leaf.Composite {
			continue
		}
		for _, output := range leaf.Outputs {
			c.owners[output.Path()] = leaf
		}
		if leaf.Machine != nil {
			c.owners[spec.JoinPath(leaf.Path, spec.TransitionsPort)] = leaf
		}
		for _, port := range slices.Concat(leaf.Provides, leaf.Requires) {
			for _, suffix := range service.TapsOf(port) {
				channel := port.Path() + "." + suffix
				c.owners[channel] = leaf
				c.channels[port.Path()] = append(c.channels[port.Path()], channel)
			}
		}
	}
	c.foreignWriters = map[string][]string{}
	c.addForeign(system)
	return c
}

// resolve replaces each port of a query with what it stands for, and names none twice.
func (c *catalog) resolve(query *inspection.Query) error {
	chosen := map[string]bool{}
	for _, list := range []*[]string{&query.Ports, &query.Passive} {
		var resolved []string
		for _, path := range *list {
			sources, err := c.sourcesOf(path)
			if err != nil {
				return err
			}
			enabled := slices.DeleteFunc(slices.Clone(sources), func(source string) bool { return !c.owners[source].Enabled() })
			if len(enabled) == 0 && !query.Here {
				return inspection.Errorf(http.StatusConflict, "%s does not run, since %s is disabled", path, c.owners[sources[0]].Name())
			}
			for _, source := range enabled {
				if !chosen[source] {
					chosen[source] = true
					resolved = append(resolved, source)
				}
			}
		}
		*list = resolved
	}
	return nil
}

// sourcesOf returns at least one output or channel, or an error.
func (c *catalog) sourcesOf(path string) ([]string, error) {
	if c.owners[path] != nil {
		return []string{path}, nil
	}
	writers, exists := c.graph.Writers(path)
	if len(writers) > 0 {
		return writers, nil
	}
	if foreign := c.foreignWriters[path]; len(foreign) > 0 {
		return foreign, nil
	}
	if channels := c.channelsAt(path); len(channels) > 0 {
		return channels, nil
	}
	if exists {
		return nil, inspection.Errorf(http.StatusNotFound, "no output sends samples through %s", path)
	}
	return nil, inspection.Errorf(http.StatusNotFound, "there is no port %q%s", path, suggest(path, "outputs", slices.Sorted(maps.Keys(c.owners))))
}

// channelsAt takes a service or action port, one of its channels, or a machine's, each also of a bank.
func (c *catalog) channelsAt(path string) (channels []string) {
	for _, member := range observe.Expand(c.root, path) {
		channels = append(channels, c.channels[member]...)
		if c.owners[member] != nil {
			channels = append(channels, member)
		}
	}
	return channels
}

func suggest(wrong, plural string, known []string) string {
	if hint := new(diag.Diagnostic).Suggest(wrong, plural, known).Hint; hint != "" {
		return "; " + hint
	}
	return ""
}

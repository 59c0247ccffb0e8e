package config

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// settings are the entries of a mapping on one line.
type settings []string

func (s *settings) add(key, value string) {
	if value != "" {
		*s = append(*s, key+": "+value)
	}
}

func (s *settings) addSpan(key string, d *time.Duration) {
	if d != nil {
		s.add(key, d.String())
	}
}

func (s settings) String() string { return "{" + strings.Join(s, ", ") + "}" }

// name quotes a name that YAML would not read as itself.
func name(text string) string {
	if strings.EqualFold(text, "null") || strings.ContainsAny(text, ":,[]{}#&*!|>'\"%@`~ \t\n") {
		return strconv.Quote(text)
	}
	return text
}

func nameList(names []string) string {
	quoted := make([]string, len(names))
	for i, text := range names {
		quoted[i] = name(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

func writeSection(out *strings.Builder, key string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(out, "%s:\n  %s\n", key, strings.Join(lines, "\n  "))
	}
}

// Effective returns a configuration file that states everything about the system as it is to run.
func (c *Config) Effective(system *spec.System) string {
	var out strings.Builder
	if c.Namespace != "" {
		fmt.Fprintf(&out, "namespace: %s\n", name(c.Namespace))
	}
	out.WriteString(c.ROS.effective())
	var instances, connections, processes []string
	for instance := range system.Root.All() {
		if lines := c.instanceSettings(instance); len(lines) > 0 {
			instances = append(instances, name(instance.Name())+":\n    "+strings.Join(lines, "\n    "))
		}
	}
	for _, route := range slices.Concat(system.Routes, system.Calls) {
		connections = append(connections, "- "+c.connectionSettings(route).String())
	}
	for _, route := range c.removed {
		connections = append(connections, "- "+append(ends(route), "remove: true").String())
	}
	slices.Sort(connections)
	for i := 0; c.Processes != nil && i < len(c.Processes.Names); i++ {
		var members []string
		for _, leaf := range system.Leaves {
			if c.Processes.Of[leaf] == c.Processes.Names[i] {
				members = append(members, name(leaf.Name()))
			}
		}
		processes = append(processes, fmt.Sprintf("%s: [%s]", name(c.Processes.Names[i]), strings.Join(members, ", ")))
	}
	c.writeGeometry(&out, system.Root.Geometry)
	writeSection(&out, "instances", instances)
	writeSection(&out, "ports", portSettings(system))
	writeSection(&out, "connections", connections)
	writeSection(&out, "processes", processes)
	return out.String()
}

func portSettings(system *spec.System) (lines []string) {
	for _, leaf := range system.Leaves {
		for _, input := range leaf.Inputs {
			if deadline := input.Input.Deadline; deadline > 0 {
				lines = append(lines, fmt.Sprintf("%s: {deadline: %s}", name(input.Path()), deadline))
			}
		}
	}
	return lines
}

func (c *Config) instanceSettings(instance *spec.Instance) (s settings) {
	run := instance.Run
	if instance.Disabled {
		s.add("disabled", "true")
	}
	if !instance.Composite {
		s.add("policy", string(instance.Policy()))
		s.add("on_error", string(cmp.Or(run.OnError, spec.Stop)))
	}
	if !run.Period.IsZero() {
		s.add("period", run.Period.String())
	}
	s.add("trigger", name(run.Trigger))
	s.addSpan("tolerance", run.Tolerance)
	s.add("match", string(run.Match))
	if run.Sync != nil {
		s.add("sync", nameList(run.Sync))
	}
	s.add("thread", name(run.Thread))
	if params := c.params[instance]; params != nil {
		s = append(s, "params:")
		for i, field := range params.Fields {
			indent := "  "
			if !c.Given(instance, field.Name) && c.mayInherit(instance, params.Value(i)) {
				indent = "  # " // stating it would cut it off from the composite's
			}
			s.add(indent+name(field.Name), params.Value(i).String())
		}
	}
	return s
}

// mayInherit reports whether a value may be one that the composite around an instance passes down.
func (c *Config) mayInherit(instance *spec.Instance, value *spec.Value) bool {
	outer := c.params[instance.Parent]
	for i := 0; outer != nil && i < len(outer.Fields); i++ {
		if holds(outer.Value(i), value.String()) {
			return true
		}
	}
	return false
}

// holds reports whether a value, or one of its fields at any depth, has a spelling.
func holds(v *spec.Value, spelling string) bool {
	return v.String() == spelling || v.Type.Kind == spec.Struct && slices.ContainsFunc(v.Items, func(field *spec.Value) bool { return holds(field, spelling) })
}

func ends(route *spec.Route) settings {
	return settings{"from: " + name(route.From.Path()), "to: " + name(route.To.Path())}
}

func routeSettings(route *spec.Route) settings {
	s := ends(route)
	if route.From.IsAction() {
		return s
	}
	if route.From.Service != nil {
		s.add("timeout", route.Timeout().String())
		return s
	}
	s.add("buffer", strconv.Itoa(route.Buffer()))
	s.add("overflow", string(route.Overflow()))
	s.addThinning(route.Link)
	s.addSpan("max_age", route.Link.MaxAge)
	return s
}

func (s *settings) addThinning(link spec.Link) {
	s.addSpan("min_period", link.MinPeriod)
	if !link.MaxRate.IsZero() {
		s.add("max_rate", link.MaxRate.String())
	}
}

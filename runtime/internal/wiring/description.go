// Package wiring describes all that decides which samples a leaf takes, in a form that a recording can hold, and
// compares two such descriptions.
package wiring

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Description holds names from the model, numbers and durations. It holds no text of a file or a flag, which might
// be a secret.
type Description struct {
	// Leaves are by path, and include those that are disabled.
	Leaves      map[string]*Leaf `json:"leaves"`
	Connections []*Connection    `json:"connections,omitempty"`
	// Removed are the model's connections that a configuration took out.
	Removed []Ends `json:"removed,omitempty"`
}

// Values are settings by their keys in a model. Each effective value has one spelling, and one that is off has no entry.
type Values map[string]string

// Settings are the values that were in effect, and those of them that a configuration stated.
type Settings struct {
	Effective  Values `json:"settings,omitempty"`
	Configured Values `json:"configured,omitempty"`
}

// Leaf is an instance with code.
type Leaf struct {
	Settings
	Ports []*Port `json:"ports,omitempty"`
}

// The kinds of ports, as spec.Instance.RenamedFrom spells them.
const (
	Input    = "input"
	Output   = "output"
	Provides = "provides"
	Requires = "requires"
)

// Port is a port of a leaf.
type Port struct {
	Kind string `json:"kind"`
	Name string `json:"name"`
	Settings
}

// Ends are the paths of a connection's ports.
type Ends struct {
	From string `json:"from"`
	To   string `json:"to"`
	Call bool   `json:"call,omitempty"`
}

func (e Ends) String() string { return e.From + " -> " + e.To }

// EndsOf returns the ends of a route.
func EndsOf(route *spec.Route) Ends {
	return Ends{From: route.From.Path(), To: route.To.Path(), Call: route.From.Service != nil}
}

// Connection is a route between two leaves.
type Connection struct {
	Ends
	Settings
	// Added means that a configuration made it.
	Added bool `json:"added,omitempty"`
}

// Describe describes a system. deadlines are the inputs whose deadline a configuration has stated.
func Describe(system *spec.System, removed []*spec.Route, deadlines map[*spec.Port]bool) *Description {
	d := &Description{Leaves: map[string]*Leaf{}}
	for instance := range system.Root.All() {
		if !instance.Composite {
			d.Leaves[instance.Path] = &Leaf{Settings: runSettings(instance), Ports: describePorts(instance, deadlines)}
		}
	}
	model := spec.Flatten(system.Root)
	modelled := map[Ends]bool{}
	for _, route := range slices.Concat(model.Routes, model.Calls) {
		modelled[EndsOf(route)] = true
	}
	for _, route := range slices.Concat(system.Routes, system.Calls) {
		ends := EndsOf(route)
		d.Connections = append(d.Connections, &Connection{Ends: ends, Settings: linkSettings(route), Added: !modelled[ends]})
	}
	for _, route := range removed {
		d.Removed = append(d.Removed, EndsOf(route))
	}
	return d
}

func newSettings() Settings { return Settings{Effective: Values{}, Configured: Values{}} }

// set notes a value, which is off if it is empty. Only a configuration fills in where.
func (s Settings) set(key, value string, where spec.Where) {
	if value == "" {
		return
	}
	s.Effective[key] = value
	if _, stated := where[key]; stated {
		s.Configured[key] = value
	}
}

// setSpan is set for a duration that is off at zero, which a configuration may state too.
func (s Settings) setSpan(key string, d time.Duration, where spec.Where) {
	s.set(key, d.String(), where)
	if d == 0 {
		delete(s.Effective, key)
	}
}

func (s Settings) setFlag(key string, on bool) {
	if on {
		s.Effective[key] = "true"
	}
}

// spellPeriod spells 10Hz and 100ms alike.
func spellPeriod(p spec.Period) string {
	switch {
	case p.IsZero():
		return ""
	case p.Rate != 0 && float64(time.Second)/float64(p.Due(1)) == p.Rate:
		return p.Due(1).String()
	}
	return p.String()
}

func runSettings(leaf *spec.Instance) Settings {
	s := newSettings()
	run := leaf.Run
	if !leaf.Enabled() {
		s.Effective["disabled"] = "true"
		s.Configured["disabled"] = "true" // a model has no such key
	}
	s.setFlag("on_demand", leaf.OnDemand)
	s.set("policy", string(leaf.Policy()), run.Where)
	s.set("period", spellPeriod(run.Period), run.Where)
	s.set("on_error", string(cmp.Or(run.OnError, spec.Stop)), run.Where)
	s.set("thread", leaf.Thread(), nil)
	if leaf.Frames != nil && len(leaf.Frames.From) > 0 {
		s.set("keep", leaf.Frames.Kept().String(), nil)
	}
	var activating []string
	for _, input := range leaf.Inputs {
		if input.Activates() {
			activating = append(activating, input.Name)
		}
	}
	switch leaf.Policy() {
	case spec.Triggered:
		s.set("trigger", strings.Join(activating, listSeparator), run.Where)
	case spec.Synchronized:
		s.set("sync", strings.Join(activating, listSeparator), run.Where)
		s.set("tolerance", spec.OrZero(run.Tolerance).String(), run.Where)
		s.set("match", string(cmp.Or(run.Match, spec.First)), run.Where)
	}
	return s
}

const listSeparator = ", "

// Names returns the inputs that a trigger or a sync names.
func Names(value string) []string { return strings.Split(value, listSeparator) }

func describePorts(leaf *spec.Instance, deadlines map[*spec.Port]bool) (ports []*Port) {
	add := func(kind string, port *spec.Port) Settings {
		described := &Port{Kind: kind, Name: port.Name, Settings: newSettings()}
		ports = append(ports, described)
		return described.Settings
	}
	for _, input := range leaf.Inputs {
		s := add(Input, input)
		if input.Input.History > 0 {
			s.set("history", strconv.Itoa(input.Input.History), nil)
		}
		s.set("transforms", input.TransformKind(), nil)
		s.set("await_frame", input.Input.AwaitFrame, nil)
		s.setSpan("deadline", input.Input.Deadline, nil)
		if deadlines[input] {
			s.Configured["deadline"] = input.Input.Deadline.String()
		}
	}
	for _, output := range leaf.Outputs {
		add(Output, output).setFlag("latched", output.Output.Latched)
	}
	for _, port := range leaf.Provides {
		s := add(Provides, port)
		if port.IsAction() {
			s.set("busy", string(cmp.Or(port.Service.Action.Busy, spec.Preempt)), nil)
		}
	}
	for _, port := range leaf.Requires {
		add(Requires, port)
	}
	return ports
}

func linkSettings(route *spec.Route) Settings {
	s := newSettings()
	link := route.Link
	if route.From.IsAction() {
		return s
	}
	if route.From.Service != nil {
		s.set("timeout", route.Timeout().String(), link.Where)
		return s
	}
	s.set("buffer", strconv.Itoa(route.Buffer()), link.Where)
	s.set("overflow", string(route.Overflow()), link.Where)
	s.setSpan("min_period", spec.OrZero(link.MinPeriod), link.Where)
	s.set("max_rate", spellRate(link.MaxRate), link.Where)
	s.setSpan("max_age", spec.OrZero(link.MaxAge), link.Where)
	return s
}

// spellRate gives a rate in hertz, however it was written.
func spellRate(p spec.Period) string {
	switch {
	case p.IsZero():
		return ""
	case p.Rate == 0:
		return spec.Hertz(float64(time.Second) / float64(p.Interval)).String()
	}
	return p.String()
}

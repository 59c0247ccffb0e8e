package chart

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Port is an input, or a port that requires an action.
type Port struct {
	Name, RenamedFrom string
	Keys              *spec.Keys // nil unless it is a bank
	HasDeadline       bool
}

// findPort returns the port with a name, or the bank and the key of the member with it.
func findPort(ports []*Port, name string) (*Port, string) {
	for _, port := range ports {
		key, prefixed := strings.CutPrefix(name, port.Name+"_")
		switch {
		case port.Name == name:
			return port, ""
		case prefixed && port.Keys != nil && port.Keys.Index(key) >= 0:
			return port, key
		}
	}
	return nil, ""
}

func (r *reader) declareEvents() {
	failed := r.Mark()
	for _, name := range r.eventNames(r.node.Get("events")) {
		first := r.declaredEvent(name.String())
		input, _ := findPort(r.leaf.Inputs, name.String())
		switch {
		case first != nil:
			r.Errorf(name.Pos(), "event %q is declared twice", name).Note(first.Declared.Pos(), "it is also declared here")
		case input != nil:
			r.Errorf(name.Pos(), "%q is an input of %s, and so an event already", name, r.leaf.Name).
				Hintf("events lists only those that code raises; remove it, or give it another name")
		default:
			r.Events = append(r.Events, &Event{Kind: Raised, Declared: name})
		}
	}
	r.leaf.Incomplete = r.leaf.Incomplete || failed()
}

// eventNames reads a list of names, or a mapping from each to the rest of its long form.
func (r *reader) eventNames(n *rules.Node) (names []*Name) {
	if n != nil && n.Kind == rules.Mapping {
		for _, entry := range n.Entries {
			r.Keys(entry.Value, "event "+entry.Key.Text, NameKeys[1:]...)
			names = append(names, &Name{entry})
		}
		return names
	}
	for _, item := range r.Items(n, "events") {
		if name := ReadName(r.Reader, item, "event"); name != nil {
			names = append(names, name)
		}
	}
	return names
}

func (c *Chart) declaredEvent(name string) *Event {
	for _, event := range c.Events {
		if event.Kind == Raised && event.Declared.String() == name {
			return event
		}
	}
	return nil
}

// EventOf returns the event of a kind at the port with a name, or nil where the machine does not mention it.
func (c *Chart) EventOf(kind Kind, port string) *Event {
	for _, event := range c.Events {
		if event.Kind == kind && event.Port.Name == port {
			return event
		}
	}
	return nil
}

// splitEvent takes the suffix off an event's name.
func splitEvent(name string) (port string, kind Kind) {
	port, _, _ = strings.Cut(name, ".")
	return port, Kind(name[len(port):])
}

// portsFor returns those that may have events of a kind.
func (l Leaf) portsFor(kind Kind) []*Port {
	switch kind {
	case Sample, Missed:
		return l.Inputs
	case Succeeded, Failed:
		return l.Actions
	}
	return nil
}

// findEvent returns the event that a node names, with the key where that is for one member of a bank.
func (r *reader) findEvent(n *rules.Node) (*Event, string) {
	if event := r.declaredEvent(n.Text); event != nil {
		return event, ""
	}
	name, kind := splitEvent(n.Text)
	port, key := findPort(r.leaf.portsFor(kind), name)
	switch {
	case port == nil && (r.leaf.Incomplete || r.faulty):
		return nil, ""
	case port == nil:
		r.explainEvent(r.Errorf(n.Pos, "unknown event %q", n.Text), n.Text)
		return nil, ""
	case kind == Missed && !port.HasDeadline && !r.leaf.Incomplete:
		r.Errorf(n.Pos, "the input %s has no deadline, so %s never happens", port.Name, n.Text).Hintf("give it one, such as deadline: 200ms")
	}
	if r.EventOf(kind, port.Name) == nil {
		r.Events = append(r.Events, &Event{Kind: kind, Port: port})
	}
	return r.EventOf(kind, port.Name), key
}

func (r *reader) explainEvent(d *diag.Diagnostic, wrong string) {
	d.Hintf("an event is an input, INPUT.missed, an action's PORT.succeeded or PORT.failed, or one of the machine's events")
	d.Suggest(wrong, "events", r.knownEvents())
	name, kind := splitEvent(wrong)
	if _, slip := diag.Closest(wrong, r.knownEvents()); kind == Sample && !slip {
		d.Hintf("if code raises it, declare it with events: [%s]; %s", diag.Printable(wrong), d.Hint)
	}
	action, _ := findPort(r.leaf.Actions, name)
	if _, slip := diag.Closest(wrong, []string{name + string(Succeeded), name + string(Failed)}); action != nil && !slip {
		d.Hintf("an action's events are %s.succeeded, and %[1]s.failed for any other outcome", name)
	}
	for _, port := range r.leaf.portsFor(kind) {
		if port.RenamedFrom == name {
			hintAtHeir(d, port.Name+string(kind))
		}
	}
	for _, event := range r.Events {
		if event.Kind == Raised && event.Declared.wasCalled(wrong) {
			hintAtHeir(d, event.Declared.String())
		}
	}
}

func (r *reader) knownEvents() (known []string) {
	const mostMembers = 16
	add := func(port *Port, kind Kind) {
		known = append(known, port.Name+string(kind))
		for i := 0; port.Keys != nil && i < min(port.Keys.Len(), mostMembers); i++ {
			known = append(known, spec.MemberName(port.Name, port.Keys.At(i))+string(kind))
		}
	}
	for _, input := range r.leaf.Inputs {
		add(input, Sample)
		if input.HasDeadline {
			add(input, Missed)
		}
	}
	for _, action := range r.leaf.Actions {
		add(action, Succeeded)
		add(action, Failed)
	}
	for _, event := range r.Events {
		if event.Kind == Raised {
			known = append(known, event.Declared.String())
		}
	}
	return known
}

// promise is one item of always_handles.
type promise struct {
	event  *Event
	member string
	pos    diag.Pos
}

func (r *reader) readPromises() {
	for _, item := range r.Items(r.node.Get("always_handles"), "always_handles") {
		if _, ok := r.Text(item, "an event's name"); !ok {
			continue
		}
		event, member := r.findEvent(item)
		if !slices.ContainsFunc(r.promises, func(p promise) bool { return p.event == event && p.member == member }) {
			r.promises = append(r.promises, promise{event, member, item.Pos})
		}
	}
}

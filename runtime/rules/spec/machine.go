package spec

import (
	"slices"
	"strings"
)

// Machine describes a leaf's state machine, for diagrams, recordings and tests. Generated code is what runs it.
type Machine struct {
	// States are in the order of their enum: the first is the initial one, and each comes before its children.
	States      []State      `json:"states"`
	Transitions []Transition `json:"transitions"`
	// RenamedFrom holds former names, by "state NAME" and "event NAME", for the sake of old recordings.
	RenamedFrom map[string]string `json:"-"`
}

// State is a state of a machine.
type State struct {
	Name   string   `json:"name"`
	Parent string   `json:"parent,omitempty"`
	Resume bool     `json:"resume,omitempty"`
	Entry  []string `json:"entry,omitempty"`
	Exit   []string `json:"exit,omitempty"`
}

// Transition is a transition of a machine.
type Transition struct {
	From string   `json:"from"`
	On   string   `json:"on"` // an event, or "after 5s"
	If   string   `json:"if,omitempty"`
	Do   []string `json:"do,omitempty"`
	To   string   `json:"to,omitempty"`
}

// Label says when it is taken, and what it does.
func (t Transition) Label() string {
	label := t.On
	if t.If != "" {
		label += " if " + t.If
	}
	if len(t.Do) > 0 {
		label += " do " + strings.Join(t.Do, ", ")
	}
	return label
}

// String returns it as in "working: battery if low -> docking".
func (t Transition) String() string {
	if t.To == "" {
		return t.From + ": " + t.Label()
	}
	return t.From + ": " + t.Label() + " -> " + t.To
}

// Index returns the place of a state, or -1.
func (m *Machine) Index(name string) int {
	return slices.IndexFunc(m.States, func(s State) bool { return s.Name == name })
}

// Path returns a state's parents from the outside in, and then the state. It is empty for an unknown one.
func (m *Machine) Path(name string) (path []string) {
	for i := m.Index(name); i >= 0 && len(path) < len(m.States); i = m.Index(m.States[i].Parent) {
		path = slices.Insert(path, 0, m.States[i].Name)
	}
	return path
}

// TransitionsPort is the name under which taps see the transitions of a leaf's machine, as a TransitionType.
const TransitionsPort = "machine.transitions"

// TransitionType is the type of a transition that was taken. Its states are the innermost ones before and after: the first
// is empty at the start, and the second at the end. stayed means that the transition has no target, and
// next_timer is when the next timer falls after it, or 0.
func TransitionType() *Type {
	text := &Type{Kind: String}
	return &Type{Kind: Struct, Name: "robogen_msgs/Transition", Fields: []Field{
		{Name: "from_state", Type: text},
		{Name: "to_state", Type: text},
		{Name: "cause", Type: text},
		{Name: "stayed", Type: &Type{Kind: Bool}},
		{Name: "next_timer", Type: &Type{Kind: Int64}},
	}}
}

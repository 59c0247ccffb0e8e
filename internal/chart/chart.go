// Package chart reads a leaf's state machine from a model, and answers questions about it as a whole. It knows
// neither Go names nor types.
package chart

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Chart is a state machine. Its lists are in file order, where a state comes before its children.
type Chart struct {
	States []*State
	Top    []*State // the states without a parent
	// Events are those that it declares, and then those of ports that it mentions.
	Events      []*Event
	Guards      []*Name
	Effects     []*Name
	Timers      []*Timer
	Transitions []*Transition

	node     *rules.Node
	promises []promise
	// faulty means that some of it could not be read, so what it seems to lack is no further mistake.
	faulty bool
}

// Name is a declared name. Its Value holds doc, go_name and renamed_from, and may be nil.
type Name struct{ rules.Entry }

func (n *Name) String() string { return n.Key.Text }

// Pos returns the place of the name.
func (n *Name) Pos() diag.Pos { return n.Key.Pos }

func (n *Name) wasCalled(name string) bool {
	former := n.Value.Get("renamed_from")
	return former != nil && former.Text == name
}

// State is a state.
type State struct {
	Name
	Index       int
	Parent      *State
	Children    []*State
	Resume      bool
	Entry, Exit []*Name
	// Transitions are its own, with those of its timers.
	Transitions []*Transition
	Timers      []*Timer
}

// Innermost reports whether s has no children.
func (s *State) Innermost() bool { return len(s.Children) == 0 }

// Holds reports whether other is s, or lies within it.
func (s *State) Holds(other *State) bool { return slices.Contains(other.Lineage(), s) }

// Lineage returns s and then its parents, from the inside out.
func (s *State) Lineage() (states []*State) {
	for ; s != nil; s = s.Parent {
		states = append(states, s)
	}
	return states
}

// Below returns the states that are entered on the way from a parent to s. A nil parent is the machine itself.
func (s *State) Below(parent *State) []*State {
	path := s.Lineage()
	if end := slices.Index(path, parent); end >= 0 {
		path = path[:end]
	}
	slices.Reverse(path)
	return path
}

// Leaves returns the innermost states that s holds. The first is the one in which it starts.
func (s *State) Leaves() (leaves []*State) {
	if s.Innermost() {
		return []*State{s}
	}
	for _, child := range s.Children {
		leaves = append(leaves, child.Leaves()...)
	}
	return leaves
}

// Kind is where an event comes from. That of a port's event is the suffix of its name.
type Kind string

// The kinds.
const (
	Sample    Kind = ""
	Missed    Kind = ".missed"
	Succeeded Kind = ".succeeded"
	Failed    Kind = ".failed"
	Raised    Kind = "raised"
)

// Event is something that happens to a machine. That of a bank of ports stands for all members.
type Event struct {
	Kind     Kind
	Port     *Port // nil for a raised one
	Declared *Name // nil for a port's
}

// NameFor returns the event's name for the member with a key, or for all.
func (e *Event) NameFor(key string) string {
	if e.Kind == Raised {
		return e.Declared.String()
	}
	return spec.MemberName(e.Port.Name, key) + string(e.Kind)
}

// Timer is one entry of a state's after.
type Timer struct {
	Index       int
	State       *State
	Key         *rules.Node   // a duration, or $parameter
	Length      time.Duration // 0 where a parameter gives it
	Transitions []*Transition
}

// Transition is one way to answer an event or a timer.
type Transition struct {
	Index   int
	Source  *State
	Event   *Event // nil for a timer's
	Member  string // the key, where it is for one member of a bank
	Timer   *Timer
	Guard   *Name
	Effects []*Name
	Target  *State // nil where it leaves nothing
	Pos     diag.Pos
}

// Cause names its event or its timer.
func (t *Transition) Cause() string {
	if t.Timer != nil {
		return "after " + t.Timer.Key.Text
	}
	return t.Event.NameFor(t.Member)
}

// Domain returns the innermost state that a transition with a target does not leave, or nil. As in SCXML, that is
// never its source or its target.
func (t *Transition) Domain() *State {
	for _, state := range t.Source.Lineage()[1:] {
		if state != t.Target && state.Holds(t.Target) {
			return state
		}
	}
	return nil
}

// Answers returns an event's transitions in the order in which they are tried: a state's come before its parent's.
func (c *Chart) Answers(event *Event) (transitions []*Transition) {
	var visit func(states []*State)
	visit = func(states []*State) {
		for _, state := range states {
			visit(state.Children)
			for _, t := range state.Transitions {
				if t.Event == event {
					transitions = append(transitions, t)
				}
			}
		}
	}
	visit(c.Top)
	return transitions
}

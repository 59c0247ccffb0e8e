package chart

import (
	"github.com/robogen/robogen/runtime/rules"
)

// maxStates is well above real use, and keeps the checks quick.
const maxStates = 1000

// The keys of each mapping.
var (
	MachineKeys    = []string{"states", "events", "publish", "always_handles", "doc"}
	StateKeys      = []string{"on", "after", "entry", "exit", "states", "resume", "doc", "go_name", "renamed_from"}
	TransitionKeys = []string{"if", "do", "to", "doc"}
	NameKeys       = []string{"name", "doc", "go_name", "renamed_from"}
)

const initialHint = "the first state under states is the initial one; put it first, and remove this key"

// The hints for keys that other notations have, which no spelling would lead from.
var (
	machineHints = map[string]string{"initial": initialHint}
	stateHints   = map[string]string{
		"initial": initialHint,
		"do":      `did you mean "entry"? A state's effects are entry and exit, and do belongs to a transition`,
	}
)

// checkKeys is Reader.Keys, with hints of its own for some unknown keys.
func checkKeys(r rules.Reader, n *rules.Node, what string, known []string, hints map[string]string) {
	if n.Empty() {
		return
	}
	rest := *n
	rest.Entries = nil
	for _, entry := range n.Entries {
		if hint := hints[entry.Key.Text]; hint != "" {
			r.Errorf(entry.Key.Pos, "unknown key %q in %s", entry.Key.Text, what).Hintf("%s", hint)
		} else {
			rest.Entries = append(rest.Entries, entry)
		}
	}
	r.Keys(&rest, what, known...)
}

type stateReader struct {
	rules.Reader
	*Chart
	byName map[string]*State
}

// ReadStates reads the states of a component's machine, which is all that other parts of a model can refer to.
// ReadBehaviour follows.
func ReadStates(r rules.Reader, machine *rules.Node, component string) *Chart {
	failed := r.Mark()
	s := stateReader{Reader: r, Chart: &Chart{node: machine}, byName: map[string]*State{}}
	checkKeys(r, machine, "the machine of "+component, MachineKeys, machineHints)
	s.Top = s.readSiblings(machine, nil)
	if len(s.Top) == 0 && !failed() {
		r.Errorf(machine.Pos, "the machine of %s has no states", component).Hintf("write states: {idle: {}}")
	}
	s.faulty = failed()
	return s.Chart
}

func (r stateReader) readSiblings(holder *rules.Node, parent *State) (siblings []*State) {
	for _, entry := range r.Entries(holder.Get("states"), "states") {
		if len(r.States) == maxStates {
			r.Errorf(r.node.Pos, "this machine has more than the limit of %d states", maxStates)
			break
		}
		name := entry.Key.Text
		if first := r.byName[name]; first != nil {
			r.Errorf(entry.Key.Pos, "state %q is declared twice", name).
				Note(first.Pos(), "it is also declared here").
				Hintf("the names of a machine's states are unique, at any depth")
			continue
		}
		state := &State{Name: Name{entry}, Index: len(r.States), Parent: parent}
		r.byName[name] = state
		r.States = append(r.States, state)
		r.readState(state)
		siblings = append(siblings, state)
	}
	return siblings
}

func (r stateReader) readState(s *State) {
	failed := r.Mark()
	checkKeys(r.Reader, s.Value, "state "+s.String(), StateKeys, stateHints)
	s.Children = r.readSiblings(s.Value, s)
	s.Resume = r.Bool(s.Value.Get("resume"), "resume")
	if s.Resume && s.Innermost() && !failed() {
		r.Errorf(s.Value.KeyPos("resume"), "state %q has no states within it, so there is nothing to resume", s).
			Hintf("put resume on the state around it")
	}
}

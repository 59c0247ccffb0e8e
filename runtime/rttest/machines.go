package rttest

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Machine is a leaf's state machine, as a test sees it.
type Machine struct {
	rig     *Rig
	chart   *spec.Machine
	machine lifecycle.Machine
}

// Machine returns the state machine of one of a composite's parts, or for "" the component's own.
func (r *Rig) Machine(path string) *Machine {
	r.t.Helper()
	r.Start()
	var leaves []*spec.Instance
	var known []string
	for _, leaf := range r.assembly.System.Leaves {
		if leaf.Machine != nil && r.standInFor(leaf) == nil {
			leaves = append(leaves, leaf)
			known = append(known, leaf.Path)
		}
	}
	if path == "" {
		path = r.name
	}
	diags := new(diag.List)
	i := paths{r.name}.find(path, known, "state machine", diags)
	if i < 0 {
		r.t.Fatal(diags)
	}
	return &Machine{rig: r, chart: leaves[i].Machine, machine: r.program.Leaf(leaves[i]).Machine()}
}

// active returns the innermost state, or "" while the machine does not run.
func (m *Machine) active() string {
	m.rig.look(m.machine.Publish)
	return m.machine.Stats().State
}

// State returns the name of the innermost state. Once the leaf has stopped it is the last, and before it has started "".
func (m *Machine) State() string {
	if state := m.active(); state != "" {
		return state
	}
	if recent := m.machine.Stats().Recent; len(recent) > 0 {
		return recent[len(recent)-1].From
	}
	return ""
}

// Value returns the number of State in the enum of the states, or 0 for "". It is for generated code.
func (m *Machine) Value() int32 { return int32(max(m.chart.Index(m.State()), 0)) }

// InState reports whether the machine is in a state, or in one within it.
func (m *Machine) InState(name string) bool { return slices.Contains(m.chart.Path(m.active()), name) }

// Untaken returns the transitions that the machine has not taken so far, each as in "working: battery if low -> docking".
func (m *Machine) Untaken() (transitions []string) {
	var taken []uint64
	m.rig.look(func() { taken = slices.Clone(m.machine.Taken()) })
	for i, times := range taken {
		if times == 0 {
			transitions = append(transitions, m.chart.Transitions[i].String())
		}
	}
	return transitions
}

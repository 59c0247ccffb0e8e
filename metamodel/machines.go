package metamodel

import (
	"cmp"
	"slices"

	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Machine is a leaf's state machine, with its Go names.
type Machine struct {
	*chart.Chart
	// Type is the enum of its states, whose members are in the order of States.
	Type    *Datatype
	Publish *Port // nil where no output shows the state
	// Lengths holds the parameter, with the fields within it, of each timer that has one.
	Lengths map[*chart.Timer]*Argument
	// Spec describes it for the runtime.
	Spec *spec.Machine

	names map[*chart.Name]*Named
}

// Named returns a state, a guard, an effect or a declared event with its Go name.
func (m *Machine) Named(name *chart.Name) *Named { return m.names[name] }

// Names returns the guards, the effects or the declared events. A nil machine has none.
func (m *Machine) Names(kind Kind) (list []*Named) {
	if m == nil {
		return nil
	}
	for _, name := range m.declared(kind) {
		list = append(list, m.names[name])
	}
	return list
}

func (m *Machine) declared(kind Kind) (list []*chart.Name) {
	switch kind {
	case KindGuard:
		return m.Guards
	case KindEffect:
		return m.Effects
	}
	for _, event := range m.Events {
		if event.Kind == chart.Raised {
			list = append(list, event.Declared)
		}
	}
	return list
}

// PortOf returns the port at which an event of c's machine happens, or nil for a raised one.
func (c *Component) PortOf(event *chart.Event) *Port {
	switch event.Kind {
	case chart.Raised:
		return nil
	case chart.Sample, chart.Missed:
		return find(c.Inputs, event.Port.Name)
	}
	return find(c.Requires, event.Port.Name)
}

// checkLength warns of a timer whose parameter is zero or less unless someone thinks of setting it.
func (l *loader) checkLength(length *Argument) {
	param := length.From
	value := fieldOf(cmp.Or(param.Default, &spec.Value{Type: param.Type.Spec}), length.Fields())
	if value.Int > 0 || param.Min != nil && param.Min.Int > 0 {
		return
	}
	d := l.Warnf(length.Pos, "after needs a duration above zero, but $%s may be zero or less, and has no default above that", length.Source()).
		Note(param.Pos, "it is declared here")
	if len(length.Fields()) > 0 {
		d.Hintf("give the field a default above zero, in its datatype or in the default of %s", param.Name)
	} else {
		d.Hintf("give it a default above zero, or a min such as 1ms")
	}
}

func (m *Machine) describe() *spec.Machine {
	spell := func(list []*chart.Name) (texts []string) {
		for _, name := range list {
			texts = append(texts, name.String())
		}
		return texts
	}
	d := &spec.Machine{Transitions: []spec.Transition{}, RenamedFrom: map[string]string{}}
	for _, s := range m.States {
		state := spec.State{Name: s.String(), Resume: s.Resume, Entry: spell(s.Entry), Exit: spell(s.Exit)}
		if s.Parent != nil {
			state.Parent = s.Parent.String()
		}
		d.States = append(d.States, state)
	}
	for _, t := range m.Transitions {
		transition := spec.Transition{From: t.Source.String(), On: t.Cause(), Do: spell(t.Effects)}
		if t.Guard != nil {
			transition.If = t.Guard.String()
		}
		if t.Target != nil {
			transition.To = t.Target.String()
		}
		d.Transitions = append(d.Transitions, transition)
	}
	for kind, list := range map[string][]*Named{"state": namings(m.Type.Members), "event": m.Names(KindEvent)} {
		for _, n := range slices.DeleteFunc(list, func(n *Named) bool { return n.RenamedFrom == "" }) {
			d.RenamedFrom[kind+" "+n.Name] = n.RenamedFrom
		}
	}
	return d
}

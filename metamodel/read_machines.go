package metamodel

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// stateSuffix follows a component's name in that of the enum of its states.
const stateSuffix = "State"

// declareStates makes a datatype of each machine's states, before anything can refer to one.
func (l *loader) declareStates() {
	for _, c := range l.model.Components {
		n := c.node.Get("machine")
		if n == nil {
			continue
		}
		c.Machine = &Machine{Chart: chart.ReadStates(l.Reader, n, c.Name), Lengths: map[*chart.Timer]*Argument{}, names: map[*chart.Name]*Named{}}
		d := l.enumOfStates(c)
		c.Machine.Type = d
		if other := l.datatypes[d.Name]; other != nil {
			l.Errorf(other.Pos, "datatype %s has the name that the states of %s's machine take", d.Name, c.Name).
				Note(d.Pos, "the machine is declared here").
				Hintf("rename the datatype, or remove it and use the machine's")
			continue
		}
		l.datatypes[d.Name] = d
		l.model.Datatypes = append(l.model.Datatypes, d)
	}
}

func (l *loader) enumOfStates(c *Component) *Datatype {
	d := &Datatype{resolved: true, Named: Named{Name: c.Name + stateSuffix, OwnGoName: c.OwnGoName, Pos: c.node.KeyPos("machine")}}
	if c.GoName != "" {
		d.GoName = strings.TrimSuffix(c.GoName, "_") + stateSuffix
	}
	if c.RenamedFrom != "" {
		d.RenamedFrom = c.RenamedFrom + stateSuffix
		d.RenamedFromPos = c.RenamedFromPos
	}
	d.Doc, _ = l.Text(c.node.Get("machine").Get("doc"), "doc")
	d.StatesOf = c
	d.Library = l.library
	d.Type = &Type{Spec: &spec.Type{Kind: spec.Enum, Name: l.model.specName(d.Name)}, Decl: d, size: spec.Enum.Size()}
	for _, state := range c.Machine.States {
		member := &Member{Named: l.readNamed(state.Name.Entry, KindState), Value: int32(state.Index)}
		c.Machine.names[&state.Name] = &member.Named
		d.Members = append(d.Members, member)
		d.Type.Spec.Members = append(d.Type.Spec.Members, spec.Member{Name: member.Name, Value: member.Value, RenamedFrom: member.RenamedFrom})
	}
	if len(d.Members) == 0 {
		d.Type = nil
	}
	return d
}

// readMachine comes after a component's parameters and ports.
func (l *loader) readMachine(c *Component) {
	m := c.Machine
	if m == nil {
		return
	}
	l.checkLeafOnly(c, c.node, "machine")
	failed := l.Mark()
	l.readPublish(c)
	m.ReadBehaviour(l.Reader, l.leafOfChart(c))
	for _, kind := range []Kind{KindGuard, KindEffect, KindEvent} {
		for _, name := range m.declared(kind) {
			m.names[name] = new(l.readNamed(name.Entry, kind))
		}
	}
	unread := func(t *chart.Transition) bool { return t.Event == nil && t.Timer == nil }
	if !failed() && !slices.ContainsFunc(m.Transitions, unread) {
		m.Spec = m.describe()
	}
}

func (l *loader) leafOfChart(c *Component) chart.Leaf {
	leaf := chart.Leaf{Name: c.Name, Incomplete: c.incomplete, CheckLength: func(t *chart.Timer) { l.readLength(c, t) }}
	leaf.Params = names(c.Params)
	describe := func(port *Port) *chart.Port {
		described := &chart.Port{Name: port.Name, RenamedFrom: port.RenamedFrom, HasDeadline: port.Input != nil && port.Input.Deadline > 0}
		if port.Bank != nil {
			described.Keys = &port.Bank.Keys
		}
		return described
	}
	for _, input := range c.Inputs {
		leaf.Inputs = append(leaf.Inputs, describe(input))
	}
	for _, port := range c.Requires {
		if port.Service == nil { // an action, or else a mistake that has been reported
			leaf.Actions = append(leaf.Actions, describe(port))
		}
	}
	return leaf
}

// readPublish adds the output that shows the state. One that outputs lists too becomes that.
func (l *loader) readPublish(c *Component) {
	m := c.Machine
	n := c.node.Get("machine").Get("publish")
	if n == nil {
		return
	}
	if slices.Contains([]string{"true", "false", "yes", "no"}, strings.ToLower(n.Text)) {
		l.Errorf(n.Pos, "publish takes the name of an output, not %s", n.Text).
			Hintf("write publish: mode for an output mode that shows the state, or leave the key out for none")
		c.incomplete = true
		return
	}
	name := chart.ReadName(l.Reader, n, "output")
	if name == nil {
		c.incomplete = true
		return
	}
	m.Publish = find(c.Outputs, name.String())
	switch port := m.Publish; {
	case port == nil:
		m.Publish = &Port{Named: l.readNamed(name.Entry, KindOutput), Kind: KindOutput, Type: m.Type.Type}
		for _, output := range c.Outputs {
			m.Publish.offset += output.Bank.Size()
		}
		c.Outputs = append(c.Outputs, m.Publish)
		l.checkPortNames(c.Requires, []*Port{m.Publish})
	case port.Bank != nil || port.Type != nil && port.Type.Underlying().Decl != m.Type:
		l.Errorf(name.Pos(), "the output %q cannot show the state, since it is no single port of the type %s", name, m.Type.Name).
			Note(port.Pos, "it is declared here").
			Hintf("publish declares the output by itself; remove the other, or choose another name")
	case name.Value != nil:
		l.Errorf(name.Value.Pos, "the output %q is described under outputs, so publish takes only its name", name).
			Note(port.Pos, "it is declared here")
	}
	m.Publish.Output.Latched = true
}

// readLength finds the parameter, or the field of one, that says how long a timer runs.
func (l *loader) readLength(c *Component, timer *chart.Timer) {
	path := strings.Split(timer.Key.Text[len("$"):], ".")
	length := &Argument{From: find(c.Params, path[0]), Pos: timer.Key.Pos}
	if length.From == nil && !c.incomplete {
		l.explainParam(c, timer.Key, path[0])
	}
	field := length.From
	for _, name := range path[1:] {
		if field == nil || field.Type == nil {
			return
		}
		field = l.fieldNamed(length, field.Type, name)
		length.addField(field)
	}
	if field != nil && field.Type != nil && field.Type.Spec.Kind != spec.Duration {
		l.Errorf(length.Pos, "after needs a duration, but %s has the type %s", timer.Key.Text, field.Type.Spec).Note(field.Pos, "it is declared here")
	} else if field != nil && field.Type != nil {
		l.checkLength(length)
	}
	c.Machine.Lengths[timer] = length
}

func (l *loader) explainParam(c *Component, key *rules.Node, name string) {
	d := l.Errorf(key.Pos, "%s has no parameter %q", c.Name, name).Suggest(name, "parameters", names(c.Params))
	for _, param := range c.Params {
		if param.RenamedFrom == name && name != "" {
			d.Hintf("it is now called %q", param.Name)
		}
	}
}

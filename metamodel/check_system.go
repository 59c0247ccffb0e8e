package metamodel

import (
	"cmp"
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// checkSystem instantiates the root, leaving out what has a mistake, and checks the whole.
func (l *loader) checkSystem() {
	if l.model.IsLibrary && l.library == nil {
		l.checkComposites()
	}
	if l.model.Root == nil {
		return
	}
	l.model.System = l.flatten(l.model.Root)
	l.model.System.Root.Geometry = l.model.Geometry
	rules.CheckSystem(l.model.System, l.List)
	if !l.Failed() {
		l.warnOfUnfed()
		l.warnOfLatchedTransforms()
	}
}

// checkComposites checks a library's outermost composites, so that its users are not the first to hear of a mistake.
func (l *loader) checkComposites() {
	contained := map[*Component]bool{}
	for _, c := range l.model.Components {
		for _, part := range c.Parts {
			contained[part.Component] = true
		}
	}
	for _, c := range l.model.Components {
		if !c.IsLeaf() && !contained[c] {
			rules.CheckSystem(l.flatten(c), l.List)
		}
	}
}

func (l *loader) flatten(c *Component) *spec.System {
	instance := &spec.Instance{Pos: c.Pos}
	l.instantiate(instance, &Part{Component: c}, nil)
	return spec.Flatten(instance)
}

// Flatten returns a checked component as if it were a program's root.
func (c *Component) Flatten() *spec.System { return newLoader(Options{}, new(diag.List)).flatten(c) }

// givenValue is a parameter's value in one instance, with the place that gave it.
type givenValue struct {
	value *spec.Value
	pos   diag.Pos
}

func (l *loader) instantiate(instance *spec.Instance, part *Part, outer map[*Field]givenValue) {
	c := part.Component
	var run spec.Run
	if !c.badRun && !part.badRun {
		run = part.Run.Over(c.Run)
	}
	c.describe(instance, run)
	for _, port := range slices.Concat(c.receivers(), c.senders()) {
		for _, key := range port.Bank.Members() {
			port.addTo(instance, key)
		}
	}
	values := l.passArguments(part, instance.Key, outer)
	instances := map[*Part][]*spec.Instance{}
	for _, inner := range c.Parts {
		if inner.Component == nil {
			continue
		}
		for _, key := range inner.Bank.Members() {
			member := instance.AddMember(inner.Name, key)
			member.Pos = inner.Pos
			instances[inner] = append(instances[inner], member)
			l.instantiate(member, inner, values)
		}
	}
	port := func(e End) *spec.Port {
		if e.Part == nil {
			return e.Port.in(instance, e.PortKey)
		}
		return e.Port.in(instances[e.Part][e.Part.Bank.place(e.PartKey)], e.PortKey)
	}
	for _, connection := range c.Connections {
		for from, to := range connection.pairs() {
			instance.Connect(port(from), port(to), connection.Link).Pos = connection.Pos
		}
	}
}

// passArguments returns the parameter values of a part, or of its member with a key, and
// checks the range of those that were passed down.
func (l *loader) passArguments(part *Part, key string, outer map[*Field]givenValue) map[*Field]givenValue {
	values := map[*Field]givenValue{}
	for _, param := range part.Component.Params {
		if param.Default != nil {
			values[param] = givenValue{param.Default, param.Pos}
		} else if param.Type != nil && !param.Required && !l.Failed() {
			values[param] = givenValue{&spec.Value{Type: param.Type.Spec}, param.Pos}
		}
	}
	for _, argument := range part.ArgumentsOf(key) {
		param, given := argument.Param, givenValue{argument.Value, argument.Pos}
		if argument.From != nil {
			if given = outer[argument.From]; given.value == nil {
				delete(values, param) // it is known only when the program starts
				continue
			}
			given.value = fieldOf(given.value, argument.Fields())
			if d := l.InRange(argument.Pos, "parameter "+param.Name, given.value, param.Min, param.Max); d != nil {
				d.Note(given.pos, "the value comes from here").Note(param.Pos, "the range is declared here")
				given.value = nil
			}
		}
		values[param] = given
	}
	return values
}

// fieldOf returns the field of a value that a path leads to. One that the value leaves out has its default.
func fieldOf(value *spec.Value, path []*Field) *spec.Value {
	for _, field := range path {
		var item *spec.Value
		if value.Items != nil {
			item = value.Items[slices.Index(value.Type.FieldNames(), field.Name)]
		}
		value = cmp.Or(item, field.Default, &spec.Value{Type: field.Type.Spec})
	}
	return value
}

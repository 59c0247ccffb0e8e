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

// warnOfUnfed gives one warning for an input of a part, however many instances that part has.
func (l *loader) warnOfUnfed() {
	warned := map[[2]diag.Pos]bool{}
	for _, port := range append(rules.Unfed(l.model.System), rules.Unserved(l.model.System)...) {
		place := [2]diag.Pos{port.Owner.Pos, port.Pos}
		if warned[place] || l.leftToROS(port) {
			continue
		}
		warned[place] = true
		var d *diag.Diagnostic
		switch {
		case port.IsAction():
			d = l.Warnf(port.Owner.Pos, "nothing provides the action that %s requires", port.Path())
		case port.Service != nil:
			d = l.Warnf(port.Owner.Pos, "nothing provides the service that %s requires", port.Path())
		default:
			d = l.Warnf(port.Owner.Pos, "nothing feeds the input %s", port.Path())
		}
		if d.Hintf("%s", l.unfedHint()); len(warned) > 200 { // in a huge model each search is slow
			continue
		}
		if end := looseEnd(port); end != port {
			d.Note(end.Pos, "its route breaks off at this port of %s", end.Owner.Component)
		}
	}
}

// looseEnd follows the connections from a leaf's port that lacks its other end, as far as they go.
func looseEnd(port *spec.Port) *spec.Port {
	for range 2 * maxDepth { // they may form a loop
		next := farther(port)
		if next == port {
			break
		}
		port = next
	}
	return port
}

// farther returns the next port towards a provider or a writer, or else the same.
func farther(port *spec.Port) *spec.Port {
	if port.Service != nil {
		if len(port.Leaving) > 0 {
			return port.Leaving[0].To
		}
		return port
	}
	// Its writer is the composite around it, or a part of that, or for a composite's output a part of its own.
	for _, scope := range []*spec.Instance{port.Owner, port.Owner.Parent} {
		if scope == nil {
			continue
		}
		writers := slices.Clone(scope.Inputs)
		for _, part := range scope.Parts {
			writers = append(writers, part.Outputs...)
		}
		for _, writer := range writers {
			if slices.ContainsFunc(writer.Leaving, func(s *spec.Segment) bool { return s.To == port }) {
				return writer
			}
		}
	}
	return port
}

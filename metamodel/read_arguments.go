package metamodel

import (
	"cmp"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
)

// ArgumentsOf returns the arguments of the member with a key: its own, and those of the bank that they leave.
func (p *Part) ArgumentsOf(key string) []*Argument {
	own := p.MemberArguments[key]
	shared := slices.DeleteFunc(slices.Clone(p.Arguments), func(a *Argument) bool { return sets(own, a.Param) })
	return append(shared, own...)
}

func sets(arguments []*Argument, param *Field) bool {
	return slices.ContainsFunc(arguments, func(a *Argument) bool { return a.Param == param })
}

// readArguments reads the params in a part's long form, and those under the keys of its each.
func (l *loader) readArguments(parent *Component, part *Part, n *rules.Node) {
	failed := l.Mark()
	part.Arguments = l.readArgumentList(parent, part.Component, n.Get("params"), "params")
	var members []rules.Entry
	if each := n.Get("each"); each != nil {
		if part.Bank == nil {
			return
		}
		members = each.Entries
		part.MemberArguments = map[string][]*Argument{}
	}
	for _, member := range members {
		key := member.Key.Text
		part.MemberArguments[key] = l.readArgumentList(parent, part.Component, member.Value, "the parameters of "+key)
	}
	if failed() {
		return
	}
	for _, param := range part.Component.Params {
		if param.Required && param.Default == nil && n.Get("params").Get(param.Name) == nil {
			l.checkGiven(part, param, members, cmp.Or(n.Get("type"), n).Text)
		}
	}
}

// checkGiven checks that each member sets a required parameter that the part as a whole does not.
func (l *loader) checkGiven(part *Part, param *Field, members []rules.Entry, written string) {
	const why = "it is required, or its range leaves out zero and it has no default"
	c := part.Component
	lacking := slices.DeleteFunc(slices.Clone(members), func(member rules.Entry) bool { return member.Value.Get(param.Name) != nil })
	if len(lacking) == len(members) {
		l.Errorf(part.Pos, "part %q must set the parameter %q of %s", part.Name, param.Name, c.Name).
			Note(param.Pos, why).
			Hintf("write {type: %s, params: {%s: ...}}", cmp.Or(written, c.Name), param.Name)
		return
	}
	for _, member := range lacking {
		l.Errorf(member.Key.Pos, "member %q of the bank %q must set the parameter %q of %s", member.Key.Text, part.Name, param.Name, c.Name).
			Note(param.Pos, why).
			Hintf("write %s: {%s: ...}, or give all members a value under params", member.Key.Text, param.Name)
	}
}

func (l *loader) readArgumentList(parent, c *Component, n *rules.Node, what string) (arguments []*Argument) {
	for _, entry := range l.Entries(n, what) {
		name := entry.Key.Text
		switch param := find(c.Params, name); {
		case param == nil && !c.incomplete:
			d := l.Errorf(entry.Key.Pos, "%s has no parameter %q", c.Name, name).Suggest(name, "parameters", names(c.Params))
			hintAtHeir(d, name, c.Params)
		case param != nil && param.Type != nil:
			if argument := l.readArgument(parent, param, entry.Value); argument != nil {
				arguments = append(arguments, argument)
			}
		}
	}
	return arguments
}

func (l *loader) readArgument(parent *Component, param *Field, n *rules.Node) *Argument {
	argument := &Argument{Param: param, Pos: n.Pos}
	if strings.HasPrefix(n.Text, "$$") {
		n = n.Slice(1, len(n.Text))
	} else if source, passed := strings.CutPrefix(n.Text, "$"); passed {
		if !l.readSource(parent, argument, source) {
			return nil
		}
		return argument
	}
	what := "parameter " + param.Name
	if argument.Value = l.Value(n, what, param.Type.Spec); argument.Value == nil {
		return nil
	}
	if d := l.InRange(n.Pos, what, argument.Value, param.Min, param.Max); d != nil {
		d.Note(param.Pos, "its range is declared here")
		return nil
	}
	return argument
}

// readSource finds the composite's parameter, or the field of one, that an argument passes down.
func (l *loader) readSource(parent *Component, argument *Argument, source string) bool {
	path, param := strings.Split(source, "."), argument.Param
	argument.From = find(parent.Params, path[0])
	if argument.From == nil && !parent.incomplete {
		l.Errorf(argument.Pos, "%s has no parameter %q to pass down", parent.Name, path[0]).
			Hintf("declare it under params; for text that starts with a dollar sign, write $$").
			Suggest(path[0], "parameters", names(parent.Params))
	}
	passed := argument.From
	for _, name := range path[1:] {
		if passed == nil || passed.Type == nil {
			return false
		}
		passed = l.fieldNamed(argument, passed.Type, name)
		argument.addField(passed)
	}
	switch {
	case passed == nil || passed.Type == nil:
	case passed.Type.Spec.String() != param.Type.Spec.String():
		l.Errorf(argument.Pos, "cannot pass $%s, of type %s, to parameter %s, of type %s", source, passed.Type.Spec, param.Name, param.Type.Spec).
			Note(argument.From.Pos, "$%s is declared here", path[0]).
			Note(param.Pos, "parameter %s is declared here", param.Name)
	case argument.From.Tunable && !param.Tunable:
		l.Errorf(argument.Pos, "$%s is tunable, but the parameter %s that it is passed to is not", source, param.Name).
			Note(argument.From.Pos, "$%s is declared here", path[0]).
			Note(param.Pos, "parameter %s is declared here", param.Name).
			Hintf(`a change must reach all that take it: give both "tunable: true", or neither`)
	default:
		return true
	}
	return false
}

// fieldNamed returns a field of the type that an argument's source has so far.
func (l *loader) fieldNamed(argument *Argument, t *Type, name string) *Field {
	d := t.Underlying().Decl
	if d == nil || !d.IsStruct() {
		l.Errorf(argument.Pos, "$%s has the type %s, which has no fields", argument.Source(), t.Spec)
		return nil
	}
	field := find(d.Fields, name)
	if field != nil {
		return field
	}
	mistake := l.Errorf(argument.Pos, "$%s has the type %s, which has no field %q", argument.Source(), t.Spec, name).Suggest(name, "fields", names(d.Fields))
	hintAtHeir(mistake, name, d.Fields)
	return nil
}

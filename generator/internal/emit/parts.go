package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
)

// partVariable has a capital letter, so it cannot hide a package.
func partVariable(part *metamodel.Part) string { return "part" + part.GoName }

// assignment gives a part's parameter the value of an expression.
type assignment struct {
	param *metamodel.Field
	value jen.Code
}

func (f *file) assignments(arguments []*metamodel.Argument) (list []assignment) {
	for _, argument := range arguments {
		list = append(list, assignment{argument.Param, f.argument(argument)})
	}
	return list
}

func (f *file) argument(a *metamodel.Argument) jen.Code {
	if a.From == nil {
		return f.value(a.Param.Type, a.Value)
	}
	passed, t := jen.Id("params").Dot(a.From.GoName), a.From.Type
	for _, field := range a.Fields() {
		passed.Dot(field.GoName)
		t = field.Type
	}
	if d := t.Underlying().Decl; d != nil && d.IsStruct() && isForeign(d) { // it may gain or lose its lists
		return passed.Dot("Clone").Call()
	}
	if t.HasLists() { // parts may run in parallel, so each gets its own
		return f.descriptor(t).Dot("Clone").Call(passed)
	}
	return passed
}

// passings returns the braces of a wire.Passed for each argument that passes a tunable parameter down.
func passings(arguments []*metamodel.Argument) (list []jen.Code) {
	for _, a := range arguments {
		if a.From != nil && a.From.Tunable {
			list = append(list, jen.Values(keyed("Param", jen.Lit(a.Param.Name)), keyed("From", jen.Lit(a.Source()))))
		}
	}
	return list
}

// following returns what Scope.Following takes for some arguments.
func following(arguments []*metamodel.Argument) (list []jen.Code) {
	for _, passed := range passings(arguments) {
		list = append(list, jen.Qual(wirePath, "Passed").Add(passed))
	}
	return list
}

// wirePart returns the call that adds a part to a scope, after adding any statements that its parameters need.
func (f *file) wirePart(g *jen.Group, part *metamodel.Part, scope *jen.Statement, assignments []assignment, followed ...[]jen.Code) *jen.Statement {
	c := part.Component
	pkg := f.importComponent(c)
	scope.Dot("Part").Call(jen.Lit(part.Name))
	for _, settings := range runSettings(part.Run) {
		scope.Dot("With").Call(settings)
	}
	for _, passed := range followed {
		if len(passed) > 0 {
			scope.Dot("Following").Call(passed...)
		}
	}
	wire, defaults := jen.Qual(pkg, "Wire"), jen.Qual(pkg, "DefaultParams").Call()
	switch given := len(assignments); {
	case given == 0:
		if len(c.Params) == 0 {
			return wire.Call(scope)
		}
		return wire.Call(scope, defaults)
	case given == len(c.Params) && c.Library == nil: // a library may gain a parameter
		return wire.Call(scope, jen.Qual(pkg, "Params").ValuesFunc(func(g *jen.Group) {
			for _, a := range assignments {
				g.Add(keyed(a.param.GoName, a.value))
			}
		}))
	}
	variable := "params" + part.GoName
	g.Id(variable).Op(":=").Add(defaults)
	for _, a := range assignments {
		g.Id(variable).Dot(a.param.GoName).Op("=").Add(a.value)
	}
	return wire.Call(scope, jen.Id(variable))
}

// wirePartBank adds the loop over a bank of parts. What differs between its members stands in a table, since data
// compiles far quicker than statements.
func (f *file) wirePartBank(g *jen.Group, part *metamodel.Part, connected bool, loop loopNames) {
	t := newMemberTable(part)
	assignments := f.assignments(t.shared)
	element, key, members := jen.Id(loop.key), jen.Id(loop.key), keysOf(part.Bank)
	if len(t.columns) > 0 {
		element = jen.Id(loop.member)
		key = jen.Id(loop.member).Dot("key")
		members = f.memberRows(t)
	}
	for _, param := range t.columns {
		assignments = append(assignments, assignment{param, jen.Id(loop.member).Dot(param.GoName)})
	}
	var own []jen.Code
	if t.passes {
		own = []jen.Code{jen.Id(loop.member).Dot("passed").Op("...")}
	}
	index, doc := jen.Id("_"), part.Doc
	if connected {
		g.Add(commented(doc, jen.Var().Id(partVariable(part)).Add(arrayOf(part.Bank, jen.Qual(f.importComponent(part.Component), "Ports")))))
		index, doc = jen.Id(loop.index), ""
	}
	g.Add(commented(doc, jen.For(jen.List(index, element).Op(":=").Range().Add(members)).BlockFunc(func(g *jen.Group) {
		call := f.wirePart(g, part, memberScope(key), assignments, following(t.shared), own)
		if connected {
			call = jen.Id(partVariable(part)).Index(index).Op("=").Add(call)
		}
		g.Add(call)
	})))
}

// memberTable divides the parameters of a bank of parts into those that all members share, and the others.
type memberTable struct {
	part    *metamodel.Part
	shared  []*metamodel.Argument
	columns []*metamodel.Field
	passes  bool // the members differ in which tunable parameters they follow
}

func newMemberTable(part *metamodel.Part) memberTable {
	t := memberTable{part: part}
	varies := map[*metamodel.Field]bool{}
	for _, arguments := range part.MemberArguments {
		for _, a := range arguments {
			varies[a.Param] = true
		}
		t.passes = t.passes || len(passings(arguments)) > 0
	}
	t.columns = slices.DeleteFunc(slices.Clone(part.Component.Params), func(param *metamodel.Field) bool { return !varies[param] })
	t.shared = slices.DeleteFunc(slices.Clone(part.Arguments), func(a *metamodel.Argument) bool { return varies[a.Param] })
	t.passes = t.passes || len(passings(t.shared)) < len(passings(part.Arguments))
	return t
}

// memberRows returns a slice with a struct for each member. Its own fields have no capital, unlike any parameter's.
func (f *file) memberRows(t memberTable) jen.Code {
	passed := func() *jen.Statement { return jen.Index().Qual(wirePath, "Passed") }
	fields := []jen.Code{jen.Id("key").String()}
	for _, param := range t.columns {
		fields = append(fields, jen.Id(param.GoName).Add(f.goType(param.Type)))
	}
	if t.passes {
		fields = append(fields, jen.Id("passed").Add(passed()))
	}
	var rows []jen.Code
	for _, key := range t.part.Bank.Members() {
		arguments := slices.DeleteFunc(t.part.ArgumentsOf(key), func(a *metamodel.Argument) bool { return slices.Contains(t.shared, a) })
		row := []jen.Code{keyed("key", jen.Lit(key))}
		for _, param := range t.columns {
			if i := slices.IndexFunc(arguments, func(a *metamodel.Argument) bool { return a.Param == param }); i >= 0 {
				row = append(row, keyed(param.GoName, f.argument(arguments[i])))
			} else if c := t.part.Component; c.Library != nil { // its default may change
				row = append(row, keyed(param.GoName, jen.Qual(f.importComponent(c), "DefaultParams").Call().Dot(param.GoName)))
			} else {
				row = append(row, f.fieldValues([]*metamodel.Field{param}, nil)...)
			}
		}
		if list := passings(arguments); len(list) > 0 {
			row = append(row, keyed("passed", passed().Values(list...)))
		}
		rows = append(rows, jen.Values(row...))
	}
	return jen.Index().Struct(fields...).Add(lines(rows))
}

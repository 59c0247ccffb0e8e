package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
)

func (f *file) declareComposite(c *metamodel.Component) {
	connected := map[*metamodel.Part]bool{}
	for _, connection := range c.Connections {
		connected[connection.From.Part], connected[connection.To.Part] = true, true
	}
	f.declareWire(c, func(g *jen.Group) {
		g.Id("s").Dot("Composite").Call(jen.Lit(c.Name))
		wireSettings(g, c)
		f.wireParams(g, c, "params")
		f.wirePorts(g, c)
		g.Line()
		for _, part := range c.Parts {
			call := f.wirePart(g, part)
			if connected[part] {
				call = jen.Id(partVariable(part)).Op(":=").Add(call)
			}
			g.Add(commented(part.Doc, call))
		}
		if len(c.Connections) > 0 {
			g.Line()
		}
		for _, connection := range c.Connections {
			arguments := append([]jen.Code{jen.Id("s"), endOf(connection.From), endOf(connection.To)}, linkSettings(connection.Link)...)
			g.Qual(wirePath, joiner(connection)).Call(arguments...)
		}
	})
}

// partVariable has a capital letter, so it cannot hide a package.
func partVariable(part *metamodel.Part) string { return "part" + part.GoName }

// wirePart returns the call that adds a part, after adding any statements that its parameters need.
func (f *file) wirePart(g *jen.Group, part *metamodel.Part) *jen.Statement {
	c := part.Component
	pkg := f.importComponent(c)
	scope := jen.Id("s").Dot("Part").Call(jen.Lit(part.Name))
	for _, settings := range runSettings(part.Run) {
		scope.Dot("With").Call(settings)
	}
	wire, defaults := jen.Qual(pkg, "Wire"), jen.Qual(pkg, "DefaultParams").Call()
	switch len(part.Arguments) {
	case 0:
		if len(c.Params) == 0 {
			return wire.Call(scope)
		}
		return wire.Call(scope, defaults)
	case len(c.Params):
		return wire.Call(scope, jen.Qual(pkg, "Params").ValuesFunc(func(g *jen.Group) {
			for _, argument := range part.Arguments {
				g.Add(keyed(argument.Param.GoName, f.argument(argument)))
			}
		}))
	}
	variable := "params" + part.GoName
	g.Id(variable).Op(":=").Add(defaults)
	for _, argument := range part.Arguments {
		g.Id(variable).Dot(argument.Param.GoName).Op("=").Add(f.argument(argument))
	}
	return wire.Call(scope, jen.Id(variable))
}

func (f *file) argument(a *metamodel.Argument) jen.Code {
	switch {
	case a.From == nil:
		return f.value(a.Param.Type, a.Value)
	case a.From.Type.HasLists(): // parts may run in parallel, so each gets its own
		return f.descriptor(a.From.Type).Dot("Clone").Call(jen.Id("params").Dot(a.From.GoName))
	}
	return jen.Id("params").Dot(a.From.GoName)
}

func endOf(end metamodel.End) jen.Code {
	owner := "ports"
	if end.Part != nil {
		owner = partVariable(end.Part)
	}
	return jen.Id(owner).Dot(sides[end.Port.Kind].field).Dot(end.Port.GoName)
}

func joiner(c *metamodel.Connection) string {
	switch {
	case c.From.Port.Service != nil:
		return "Route"
	case c.From.Part == nil && c.To.Part == nil:
		return "PassThrough"
	case c.From.Part == nil:
		return "PassIn"
	case c.To.Part == nil:
		return "PassOut"
	}
	return "Connect"
}

// systemFile hands the root to main.go, which therefore never has to change.
func (e Emitter) systemFile() *file {
	f, root := e.newFile(SystemFile, "main"), e.Model.Root
	pkg := f.importComponent(root)
	arguments := []jen.Code{jen.Id("s")}
	if len(root.Params) > 0 {
		arguments = append(arguments, jen.Qual(pkg, "DefaultParams").Call())
	}
	system := settings{
		keyed("Name", jen.Lit(e.Model.Name)),
		keyed("Wire", jen.Func().Params(jen.Id("s").Op("*").Qual(wirePath, "Scope")).Values(jen.Qual(pkg, "Wire").Call(arguments...))),
	}
	system.add("Transport", e.Model.Transport != "", jen.Qual(natsPath, "New"))
	f.declare("system is the model's root, "+root.Name+".", jen.Var().Id("system").Op("=").Qual(appPath, "System").Add(literal(system...)))
	return f
}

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
		loop := f.loopNamesIn(c)
		for _, part := range c.Parts {
			if part.Bank != nil {
				f.wirePartBank(g, part, connected[part], loop)
				continue
			}
			call := f.wirePart(g, part, jen.Id("s"), f.assignments(part.Arguments), following(part.Arguments))
			if connected[part] {
				call = jen.Id(partVariable(part)).Op(":=").Add(call)
			}
			g.Add(commented(part.Doc, call))
		}
		if len(c.Connections) > 0 {
			g.Line()
		}
		for _, connection := range c.Connections {
			g.Add(f.connect(connection, loop))
		}
	})
}

// connect returns the call that joins two ports, or a loop over those of a bank.
func (f *file) connect(c *metamodel.Connection, loop loopNames) jen.Code {
	join := func(fromIndex, toIndex string) jen.Code {
		ends := []jen.Code{jen.Id("s"), f.endOf(c.From, fromIndex), f.endOf(c.To, toIndex)}
		if isAction(c.From.Port) {
			return jen.Qual(goalwirePath, "Route").Call(ends...)
		}
		return jen.Qual(wirePath, joiner(c)).Call(append(ends, linkSettings(c.Link)...)...)
	}
	if c.Bank() == nil {
		return join("", "")
	}
	// A library may reorder its keys without its users generating again.
	if from, to := c.From.Bank(), c.To.Bank(); from != nil && to != nil && (hasForeignKeys(c.From) || hasForeignKeys(c.To)) {
		var pairs []jen.Code
		for _, key := range from.Members() {
			pairs = append(pairs, jen.Values(f.indexOf(c.From, key), f.indexOf(c.To, key)))
		}
		return jen.For(jen.Id("_, " + loop.member).Op(":=").Range().Id("[][2]int").Add(lines(pairs))).Block(join(loop.member+"[0]", loop.member+"[1]"))
	}
	for _, end := range []metamodel.End{c.From, c.To} {
		if hasForeignKeys(end) {
			return loop.overIndexes(f.portOf(end, ""), join(loop.index, loop.index))
		}
	}
	if places := placesOf(c.From.Bank(), c.To.Bank()); places != nil {
		indexes := jen.List(jen.Id(loop.index), jen.Id(loop.otherIndex))
		return commented("These banks have their keys in different orders.",
			jen.For(indexes.Op(":=").Range().Index().Int().Values(places...)).Block(join(loop.index, loop.otherIndex)))
	}
	return loop.overIndexes(jen.Lit(c.Bank().Len()), join(loop.index, loop.index))
}

// hasForeignKeys reports whether an end stands for a whole bank of ports whose keys a library lists.
func hasForeignKeys(end metamodel.End) bool {
	return end.Part != nil && end.Part.Component.Library != nil && end.Port.Bank != nil && end.PortKey == "" && end.Port.Bank.Listed() != nil
}

// indexOf returns the index of a key in the bank that an end stands for.
func (f *file) indexOf(end metamodel.End, key string) jen.Code {
	if hasForeignKeys(end) {
		return jen.Qual(f.importComponent(end.Part.Component), end.Port.KeyConstant(key))
	}
	return jen.Lit(end.Bank().Index(key))
}

// placesOf returns the index that each key of one bank has in another, or nil unless the orders differ.
func placesOf(from, to *metamodel.Bank) (places []jen.Code) {
	if from == nil || to == nil {
		return nil
	}
	differs := false
	for i, key := range from.Members() {
		places = append(places, jen.Lit(to.Index(key)))
		differs = differs || to.Index(key) != i
	}
	if !differs {
		return nil
	}
	return places
}

// portOf returns the field of an end's port. Where its part is a bank, the variable index chooses the member.
func (f *file) portOf(end metamodel.End, index string) *jen.Statement {
	code := jen.Id("ports")
	if part := end.Part; part != nil {
		code = jen.Id(partVariable(part))
		if end.PartKey != "" {
			code.Index(jen.Lit(part.Bank.Index(end.PartKey)))
		} else if part.Bank != nil {
			code.Index(jen.Id(index))
		}
	}
	return code.Dot(sides[end.Port.Kind].field).Dot(end.Port.GoName)
}

// endOf returns the port at an end. Where that is a bank, the variable index chooses the member.
func (f *file) endOf(end metamodel.End, index string) jen.Code {
	code, port := f.portOf(end, index), end.Port
	switch {
	case port.Bank == nil:
		return code
	case end.PortKey == "":
		return code.Index(jen.Id(index))
	case port.Bank.Listed() == nil:
		return code.Index(jen.Id(end.PortKey))
	case end.Part == nil:
		return code.Index(jen.Id(port.KeyConstant(end.PortKey)))
	}
	return code.Index(jen.Qual(f.importComponent(end.Part.Component), port.KeyConstant(end.PortKey)))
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
	f.importLibraries()
	pkg := f.importComponent(root)
	arguments := []jen.Code{jen.Id("s")}
	if len(root.Params) > 0 {
		arguments = append(arguments, jen.Qual(pkg, "DefaultParams").Call())
	}
	system := settings{
		keyed("Name", jen.Lit(e.Model.Name)),
		keyed("Wire", f.wiring(true, jen.Qual(pkg, "Wire").Call(arguments...))),
	}
	system.add("Transport", e.Model.Transport != "", jen.Qual(natsPath, "New"))
	system.add("ROS2", e.Model.ROS2, jen.Qual(ros2Path, "New"))
	f.declare("system is the model's root, "+root.Name+".", jen.Var().Id("system").Op("=").Qual(appPath, "System").Add(literal(system...)))
	return f
}

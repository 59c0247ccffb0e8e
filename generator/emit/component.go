package emit

import (
	"fmt"
	"path"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
)

// componentFile declares a component's ports and parameters, and its Wire function.
func (e Emitter) componentFile(c *metamodel.Component) *file {
	f := e.newFile(path.Join(ComponentDir(c.Package), c.Package+"_gen.go"), c.Package)
	if c.IsLeaf() {
		f.PackageComment(comment(fmt.Sprintf("Package %s is the leaf component %s. Its code is in %s.go.", c.Package, c.Name, c.Package)))
	} else {
		f.PackageComment(comment(fmt.Sprintf("Package %s is the composite component %s.\n\n%s", c.Package, c.Name, c.Doc)))
	}
	f.declare("This fails to compile with a runtime that is too old for this code.",
		jen.Const().Id("_").Op("=").Qual(wirePath, "SupportsGeneratorV1"))
	f.declareParams(c)
	for _, side := range sidesOf(c) {
		f.declare(fmt.Sprintf("%ss are the %s ports of %s.", side.kind, side.noun, c.Name), jen.Type().Id(side.kind+"s").StructFunc(func(g *jen.Group) {
			for _, port := range side.ports {
				g.Add(commented(port.Doc, jen.Id(port.GoName).Op("*").Qual(Runtime, side.kind).Index(e.goType(port.Type))))
			}
		}))
	}
	if hasPorts(c) {
		f.declare("Ports are what a composite connects.", jen.Type().Id("Ports").Struct(portFields(c, "")...))
	}
	if c.IsLeaf() {
		f.declareLeaf(c)
	} else {
		f.declareComposite(c)
	}
	return f
}

// side is a component's inputs or its outputs.
type side struct {
	field, kind, noun string
	ports             []*metamodel.Port
}

// sidesOf returns the sides on which c has ports.
func sidesOf(c *metamodel.Component) (sides []side) {
	if len(c.Inputs) > 0 {
		sides = append(sides, side{"In", "Input", "input", c.Inputs})
	}
	if len(c.Outputs) > 0 {
		sides = append(sides, side{"Out", "Output", "output", c.Outputs})
	}
	return sides
}

func hasPorts(c *metamodel.Component) bool { return len(c.Inputs)+len(c.Outputs) > 0 }

// portFields declares In and Out, whose types' names have the given prefix.
func portFields(c *metamodel.Component, prefix string) (fields []jen.Code) {
	for _, side := range sidesOf(c) {
		fields = append(fields, jen.Id(side.field).Id(prefix+side.kind+"s"))
	}
	return fields
}

func (f *file) declareParams(c *metamodel.Component) {
	if len(c.Params) == 0 {
		return
	}
	f.declare("Params are the parameters of "+c.Name+".", jen.Type().Id("Params").Add(f.structFields(c.Params)))
	f.declare("DefaultParams returns the model's defaults.", jen.Func().Id("DefaultParams").Params().Id("Params").Block(
		jen.Return(jen.Id("Params").Add(literal(f.fieldValues(c.Params, nil)...))),
	))
}

// declareWire declares the function that adds an instance to a system.
func (f *file) declareWire(c *metamodel.Component, body func(g *jen.Group)) {
	wire := jen.Func().Id("Wire").ParamsFunc(func(g *jen.Group) {
		g.Id("s").Op("*").Qual(wirePath, "Scope")
		if len(c.Params) > 0 {
			g.Id("params").Id("Params")
		}
	})
	if hasPorts(c) {
		wire.Id("Ports")
	}
	f.declare("Wire adds an instance of "+c.Name+" to a system.", wire.BlockFunc(func(g *jen.Group) {
		if body(g); hasPorts(c) {
			g.Return(jen.Id("ports"))
		}
	}))
}

// wireSettings states the component's run settings.
func wireSettings(g *jen.Group, c *metamodel.Component) {
	for _, settings := range runSettings(c.Run) {
		g.Id("s").Dot("Run").Call(settings)
	}
	if c.Hardware {
		g.Id("s").Dot("Hardware").Call()
	}
}

// wireParams declares the parameters, which the expression target holds, to the runtime.
func (f *file) wireParams(g *jen.Group, c *metamodel.Component, target string) {
	if len(c.Params) == 0 {
		return
	}
	var fields []jen.Code
	for _, param := range c.Params {
		fields = append(fields, f.fieldSpec(param, false))
	}
	g.Qual(wirePath, "Params").Call(jen.Id("s"), jen.Id("&"+target), jen.Index().Qual(specPath, "Field").Add(lines("{", "}", fields)))
}

// wirePorts declares the variable ports.
func (f *file) wirePorts(g *jen.Group, c *metamodel.Component) {
	var sides []jen.Code
	for _, side := range sidesOf(c) {
		var ports []jen.Code
		for _, port := range side.ports {
			ports = append(ports, keyed(port.GoName, f.newPort(c, side, port)))
		}
		sides = append(sides, keyed(side.field, jen.Id(side.kind+"s").Add(lines("{", "}", ports))))
	}
	if len(sides) > 0 {
		g.Id("ports").Op(":=").Id("Ports").Add(lines("{", "}", sides))
	}
}

func (f *file) newPort(c *metamodel.Component, side side, port *metamodel.Port) jen.Code {
	function, arguments := side.kind, []jen.Code{jen.Id("s"), jen.Lit(port.Name), f.descriptor(port.Type)}
	if !c.IsLeaf() {
		function = "Boundary" + function
	} else if port.Input != nil {
		// A closure and not a method value, which would copy the sample once more.
		handle := jen.Func().Params(jen.Id("msg").Op("*").Qual(Runtime, "Msg").Index(f.goType(port.Type))).Error().Block(
			jen.Return(jen.Id("c").Dot(callbackName(port)).Call(jen.Id("*msg"))))
		arguments = append(arguments, jen.Lit(callbackName(port)), handle)
	}
	if port.Input != nil {
		arguments = append(arguments, inputSettings(port.Input)...)
	}
	return jen.Qual(wirePath, function).Call(arguments...)
}

func callbackName(input *metamodel.Port) string { return "On" + input.GoName }

func (f *file) declareLeaf(c *metamodel.Component) {
	fields := append([]jen.Code{jen.Op("*").Qual(Runtime, "Instance")}, portFields(c, "")...)
	values := []jen.Code{keyed("Instance", jen.Id("instance"))}
	for _, side := range sidesOf(c) {
		values = append(values, keyed(side.field, jen.Id("ports").Dot(side.field)))
	}
	if len(c.Params) > 0 {
		fields, values = append(fields, jen.Id("Params").Id("Params")), append(values, keyed("Params", jen.Id("params")))
	}
	f.declare("base is what "+c.GoName+" embeds.", jen.Type().Id("base").Struct(fields...))
	f.declareWire(c, func(g *jen.Group) {
		g.Id("c").Op(":=").New(jen.Id(c.GoName))
		reset := jen.Func().Params().Values(jen.Id("*c").Op("=").Id(c.GoName).Values(keyed("base", jen.Id("c.base"))))
		g.Id("instance").Op(":=").Id("s").Dot("Leaf").Call(jen.Lit(c.Name), jen.Id("c"), reset)
		wireSettings(g, c)
		f.wirePorts(g, c)
		g.Id("c.base").Op("=").Id("base").Values(values...)
		f.wireParams(g, c, "c.Params")
	})
}

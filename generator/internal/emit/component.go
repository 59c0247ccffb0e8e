package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/metamodel"
)

// componentFile declares a component's ports and parameters, and its Wire function.
func (e Emitter) componentFile(c *metamodel.Component) *file {
	f := e.newFile(ComponentFile(c.Package), c.Package)
	if c.IsLeaf() {
		f.PackageComment(comment(fmt.Sprintf("Package %s is the leaf component %s. Its code is in %s.go.", c.Package, c.Name, c.Package)))
	} else {
		f.PackageComment(comment(fmt.Sprintf("Package %s is the composite component %s.\n\n%s", c.Package, c.Name, c.Doc)))
	}
	f.declare("This fails to compile with a runtime that is too old for this code.",
		jen.Const().Id("_").Op("=").Qual(wirePath, "SupportsGeneratorV2"))
	f.declareParams(c)
	f.declareKeys(c)
	var fields []jen.Code
	for _, side := range sidesOf(c) {
		fields = append(fields, jen.Id(side.field).Id(side.typeName))
		f.declarePorts(side.typeName+" are the "+side.noun+" of "+c.Name+".", side.typeName, side.ports, func(port *metamodel.Port) jen.Code {
			if isAction(port) {
				return e.overAction(goalwirePath, "Port", port.Action)
			}
			if port.Service != nil {
				return jen.Op("*").Qual(wirePath, "ServicePort").Types(e.goType(port.Type), e.goType(port.Service.Response))
			}
			return jen.Op("*").Qual(Runtime, side.function).Index(e.goType(port.Type))
		})
	}
	if len(fields) > 0 {
		f.declare("Ports are what a composite connects.", jen.Type().Id("Ports").Struct(fields...))
	}
	if c.IsLeaf() {
		f.declareLeaf(c)
	} else {
		f.declareComposite(c)
	}
	return f
}

// side is a component's ports of one kind.
type side struct {
	field, typeName string // in Ports
	function        string // of package wire
	noun            string
	ports           []*metamodel.Port
}

var sides = map[metamodel.Kind]side{
	metamodel.KindInput:    {field: "In", typeName: "Inputs", function: "Input", noun: "input ports"},
	metamodel.KindOutput:   {field: "Out", typeName: "Outputs", function: "Output", noun: "output ports"},
	metamodel.KindProvides: {field: "Provides", typeName: "Provided", function: "Provide", noun: "provided services"},
	metamodel.KindRequires: {field: "Requires", typeName: "Required", function: "Require", noun: "required services"},
}

// sidesOf returns the sides on which c has ports.
func sidesOf(c *metamodel.Component) (present []side) {
	for _, ports := range [][]*metamodel.Port{c.Inputs, c.Outputs, c.Provides, c.Requires} {
		if len(ports) > 0 {
			s := sides[ports[0].Kind]
			s.ports = ports
			if slices.ContainsFunc(ports, isAction) {
				s.noun += " and actions"
			}
			present = append(present, s)
		}
	}
	return present
}

func hasPorts(c *metamodel.Component) bool { return len(sidesOf(c)) > 0 }

// declarePorts declares a struct with a field for each port.
func (f *file) declarePorts(doc, name string, ports []*metamodel.Port, typeOf func(*metamodel.Port) jen.Code) {
	f.declare(doc, jen.Type().Id(name).StructFunc(func(g *jen.Group) {
		for _, port := range ports {
			g.Add(commented(port.Doc, jen.Id(port.GoName).Add(arrayOf(port.Bank, typeOf(port)))))
		}
	}))
}

// callType returns the type of a function that calls or answers a service.
func (f *file) callType(port *metamodel.Port) jen.Code {
	return jen.Func().Params(jen.Id("req").Add(f.goType(port.Type))).Params(f.goType(port.Service.Response), jen.Error())
}

// service returns the wire.Service of a port.
func (f *file) service(port *metamodel.Port) jen.Code {
	return jen.Qual(wirePath, "NewService").Call(jen.Lit(port.Service.SpecName), f.descriptor(port.Type), f.descriptor(port.Service.Response))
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
	if c.OnDemand {
		g.Id("s").Dot("OnDemand").Call()
	}
	var former []jen.Code
	note := func(kind metamodel.Kind, n *metamodel.Named) {
		if n.RenamedFrom != "" {
			former = append(former, jen.Lit(string(kind)+" "+n.Name).Op(":").Lit(n.RenamedFrom))
		}
	}
	for _, port := range allPorts(c) {
		note(port.Kind, &port.Named)
	}
	for _, part := range c.Parts {
		note(metamodel.KindPart, &part.Named)
	}
	if len(former) > 0 {
		g.Id("s").Dot("Renamed").Call(jen.Map(jen.String()).String().Add(literal(former...)))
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
	g.Qual(wirePath, "Params").Call(jen.Id("s"), jen.Id("&"+target), jen.Index().Qual(specPath, "Field").Add(lines(fields)))
}

// wirePorts declares the variable ports.
func (f *file) wirePorts(g *jen.Group, c *metamodel.Component) {
	if slices.ContainsFunc(allPorts(c), isBank) {
		f.wirePortsWithBanks(g, c)
		return
	}
	var items []jen.Code
	for _, side := range sidesOf(c) {
		var ports []jen.Code
		for _, port := range side.ports {
			ports = append(ports, keyed(port.GoName, f.newPort(c, side, port)))
		}
		items = append(items, keyed(side.field, jen.Id(side.typeName).Add(lines(ports))))
	}
	if len(items) > 0 {
		g.Id("ports").Op(":=").Id("Ports").Add(lines(items))
	}
}

// newPort returns the call that adds a port, or within a loop over a bank one member.
func (f *file) newPort(c *metamodel.Component, side side, port *metamodel.Port) jen.Code {
	if isAction(port) {
		return f.newActionPort(c, side, port)
	}
	function, arguments := side.function, []jen.Code{jen.Id("s"), jen.Lit(port.Name), f.descriptor(port.Type)}
	if port.Service != nil {
		arguments[2] = f.service(port)
	}
	var index []jen.Code
	if port.Bank != nil {
		loop := f.loopNamesIn(c)
		arguments[0] = memberScope(jen.Id(loop.key))
		index = append(index, jen.Id(loop.index))
	}
	switch callback := callbackName(port); {
	case !c.IsLeaf():
		function = "Boundary" + function
	case port.Kind == metamodel.KindProvides && port.Bank != nil:
		serve := jen.Id("c").Dot(callback).Call(append(index, jen.Id("req"))...)
		arguments = append(arguments, jen.Lit(callback), jen.Add(f.callType(port)).Block(jen.Return(serve)))
	case port.Kind == metamodel.KindProvides:
		arguments = append(arguments, jen.Lit(callback), jen.Id("c").Dot(callback))
	case port.Kind == metamodel.KindInput:
		// A closure and not a method value, which would copy the sample once more.
		arguments = append(arguments, jen.Lit(callback), jen.Func().Params(jen.Id("msg").Op("*").Qual(Runtime, "Msg").Index(f.goType(port.Type))).
			Error().Block(jen.Return(f.thenFire(c, chart.Sample, port, jen.Id("c").Dot(callback).Call(append(index, jen.Id("*msg"))...)))))
	}
	if port.Input != nil {
		arguments = append(arguments, inputSettings(port.Input)...)
	}
	return jen.Qual(wirePath, function).Call(append(arguments, outputSettings(port.Output)...)...)
}

package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/metamodel"
)

// callbackName returns the method that handles what comes in at a port.
func callbackName(port *metamodel.Port) string {
	if port.Kind == metamodel.KindProvides {
		return "Serve" + port.GoName
	}
	return "On" + port.GoName
}

// missedName returns the method that runs when an input misses its deadline.
func missedName(input *metamodel.Port) string { return "Missed" + input.GoName }

func (f *file) wireDeadlines(g *jen.Group, c *metamodel.Component) {
	for _, input := range c.Inputs {
		name, port := missedName(input), jen.Id("ports.In").Dot(input.GoName)
		missed := jen.Id("c").Dot(name)
		switch {
		case input.Input.Deadline == 0:
		case input.Bank == nil:
			if c.Machine != nil {
				missed = jen.Func().Params().Error().Values(jen.Return(f.thenFire(c, chart.Missed, input, missed.Call())))
			}
			g.Qual(wirePath, "Deadline").Call(jen.Id("s"), port, jen.Lit(name), missed)
		default:
			loop := f.loopNamesIn(c)
			member := jen.Add(port).Index(jen.Id(loop.index))
			missed = jen.Func().Params().Error().Values(jen.Return(f.thenFire(c, chart.Missed, input, missed.Call(jen.Id(loop.index)))))
			g.Add(loop.overIndexes(port, jen.Qual(wirePath, "Deadline").Call(jen.Id("s"), member, jen.Lit(name), missed)))
		}
	}
}

// wireBanksOfCalls fills in the arrays that the literals of Call and Goal leave out.
func (f *file) wireBanksOfCalls(g *jen.Group, c *metamodel.Component) {
	loop := f.loopNamesIn(c)
	for _, port := range c.Requires {
		if port.Bank != nil {
			field := "Call"
			if isAction(port) {
				field = "Goal"
			}
			calls, index := jen.Id("c").Dot(field).Dot(port.GoName), jen.Id(loop.index)
			g.Add(loop.overIndexes(calls, jen.Add(calls).Index(index).Op("=").Id("ports.Requires").Dot(port.GoName).Index(index).Dot(field)))
		}
	}
}

func (f *file) declareLeaf(c *metamodel.Component) {
	fields, values := []jen.Code{jen.Op("*").Qual(Runtime, "Instance")}, []jen.Code{keyed("Instance", jen.Id("instance"))}
	embed := func(present bool, name, typeName string, value jen.Code) {
		if present {
			fields, values = append(fields, jen.Id(name).Id(typeName)), append(values, keyed(name, value))
		}
	}
	services, actions := withoutActions(c.Requires), actionsAmong(c.Requires)
	var calls []jen.Code
	for _, port := range services {
		if port.Bank == nil {
			calls = append(calls, keyed(port.GoName, jen.Id("ports.Requires").Dot(port.GoName).Dot("Call")))
		}
	}
	if len(services) > 0 {
		f.declarePorts("Calls send a request and wait for its response. Use them only in the component's own methods.", "Calls", services, f.callType)
	}
	embed(len(c.Inputs) > 0, "In", "Inputs", jen.Id("ports.In"))
	embed(len(c.Outputs) > 0, "Out", "Outputs", jen.Id("ports.Out"))
	embed(len(services) > 0, "Call", "Calls", jen.Id("Calls").Add(literal(calls...)))
	embed(len(actions) > 0, "Goal", goalPortsType, f.declareGoalPorts(actions))
	embed(len(c.Params) > 0, "Params", "Params", jen.Id("params"))
	embed(len(c.Machine.Names(metamodel.KindEvent)) > 0, "Raise", raiseType, jen.Id(raiseType).Values(f.machineVariable()))
	if c.Frames != nil {
		fields = append(fields, f.framesField())
	}
	embed(c.Machine != nil, "machine", "*"+machineType, f.machineVariable())
	f.declare("base is what "+c.GoName+" embeds.", jen.Type().Id("base").Struct(fields...))
	f.declareWire(c, func(g *jen.Group) {
		g.Id("c").Op(":=").New(jen.Id(c.GoName))
		reset := jen.Func().Params().Values(jen.Id("*c").Op("=").Id(c.GoName).Values(keyed("base", jen.Id("c.base"))))
		code := jen.Id("c")
		if c.Machine != nil {
			code = f.machineVariable()
			g.Add(f.machineVariable()).Op(":=").Op("&").Id(machineType).Values(keyed("c", jen.Id("c")))
		}
		g.Id("instance").Op(":=").Id("s").Dot("Leaf").Call(jen.Lit(c.Name), code, reset)
		wireSettings(g, c)
		f.wirePorts(g, c)
		f.wireDeadlines(g, c)
		if c.Machine != nil {
			g.Add(f.machineVariable()).Dot("wire").Call(jen.Id("s"))
		}
		g.Id("c.base").Op("=").Id("base").Values(values...)
		f.wireBanksOfCalls(g, c)
		if f.wireParams(g, c, "c.Params"); c.Tunable() {
			g.Qual(wirePath, "Tunable").Call(jen.Id("s"), jen.Id("&c.Params"), jen.Id("c.ParamsChanged"))
		}
		f.wireFrames(g, c)
	})
}

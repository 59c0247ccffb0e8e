package emit

import (
	"path"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
)

// harnessFile is a test file, so that the harness is no part of the program.
func (e Emitter) harnessFile(c *metamodel.Component) *file {
	f := e.newFile(path.Join(ComponentDir(c.Package), c.Package+"_gen_test.go"), c.Package)
	fields := []jen.Code{jen.Op("*").Qual(rttestPath, "Rig")}
	for _, ports := range harnessGroups(c) {
		h := harnessSideOf(ports[0])
		fields = append(fields, jen.Id(h.field).Id(h.typeName))
	}
	created, wired := jen.New(jen.Id("Harness")), []jen.Code{jen.Id("s")}
	if len(c.Params) > 0 {
		fields = append(fields, jen.Id("Params").Id("Params").Comment("read when the component starts"))
		created, wired = jen.Op("&").Id("Harness").Values(keyed("Params", jen.Id("DefaultParams").Call())), append(wired, jen.Id("h.Params"))
	}
	f.declare("Harness runs one "+c.Name+" in virtual time, for a test.", jen.Type().Id("Harness").Struct(fields...))
	for _, ports := range harnessGroups(c) {
		f.declareHarnessPorts(ports)
	}
	f.declare("NewHarness returns a harness whose component starts on first use, and stops with the test.",
		jen.Func().Id("NewHarness").Params(jen.Id("t").Qual("testing", "TB")).Op("*").Id("Harness").BlockFunc(func(g *jen.Group) {
			g.Id("h").Op(":=").Add(created)
			g.Id("h.Rig").Op("=").Qual(rttestPath, "New").Call(jen.Id("t"), jen.Lit(c.Package),
				f.wiring(!e.Model.Geometry.Empty() && c.UsesFrames(), jen.Id("Wire").Call(wired...)))
			loop := e.loopNamesIn(c)
			for _, port := range allPorts(c) {
				field := jen.Id("h").Dot(harnessSideOf(port).field).Dot(port.GoName)
				if port.Bank == nil {
					g.Add(f.joinHarness(port, field, jen.Lit(port.Name)))
					continue
				}
				name := jen.Lit(port.Name + "_").Op("+").Id(loop.key)
				g.Add(loop.overKeys(port.Bank, f.joinHarness(port, field.Index(jen.Id(loop.index)), name)))
			}
			g.Return(jen.Id("h"))
		}))
	f.declareHarnessMachine(c)
	return f
}

// joinHarness returns the statement that joins a field of the harness to the port, or the member, with a name.
func (f *file) joinHarness(port *metamodel.Port, field *jen.Statement, name jen.Code) jen.Code {
	rig := jen.Id("h.Rig")
	if isAction(port) {
		return field.Op("=").Qual(rttestPath, "New"+harnessSideOf(port).handle).Call(rig, name, f.action(port.Action))
	}
	switch port.Kind {
	case metamodel.KindInput:
		return field.Op("=").Qual(rttestPath, "NewFeed").Call(rig, name, f.descriptor(port.Type))
	case metamodel.KindOutput:
		return field.Op("=").Qual(rttestPath, "Watch").Index(f.goType(port.Type)).Call(rig, name)
	case metamodel.KindProvides:
		return field.Op("=").Qual(rttestPath, "NewCaller").Call(rig, name, f.service(port))
	}
	return jen.Qual(rttestPath, "NewProvider").Call(rig, name, f.service(port), jen.Op("&").Add(field))
}

type harnessSide struct{ field, typeName, handle, doc string }

// harnessSides say what a test does at each kind of port.
var harnessSides = map[metamodel.Kind]harnessSide{
	metamodel.KindInput:    {"In", "HarnessInputs", "Feed", "send samples to the inputs."},
	metamodel.KindOutput:   {"Out", "HarnessOutputs", "Capture", "hold what the outputs have sent."},
	metamodel.KindProvides: {"Call", "HarnessCalls", "", "call the services that the component provides."},
	metamodel.KindRequires: {"Serve", "HarnessServes", "", "answer the component's calls. One that is nil at the start is unavailable."},
}

// harnessActionSides are harnessSides for the ports of actions.
var harnessActionSides = map[metamodel.Kind]harnessSide{
	metamodel.KindProvides: {"Goal", "harnessGoals", "GoalCaller", "send goals to the actions that the component provides."},
	metamodel.KindRequires: {"Provide", "harnessProviders", "GoalProvider", "take the component's goals, for the test to end."},
}

func harnessSideOf(port *metamodel.Port) harnessSide {
	if isAction(port) {
		return harnessActionSides[port.Kind]
	}
	return harnessSides[port.Kind]
}

// harnessGroups returns the ports of each field that the harness has.
func harnessGroups(c *metamodel.Component) [][]*metamodel.Port {
	groups := [][]*metamodel.Port{
		c.Inputs, c.Outputs, withoutActions(c.Provides), withoutActions(c.Requires), actionsAmong(c.Provides), actionsAmong(c.Requires),
	}
	return slices.DeleteFunc(groups, func(ports []*metamodel.Port) bool { return len(ports) == 0 })
}

func (f *file) declareHarnessPorts(ports []*metamodel.Port) {
	h := harnessSideOf(ports[0])
	f.declarePorts(h.typeName+" "+h.doc, h.typeName, ports, func(port *metamodel.Port) jen.Code {
		if isAction(port) {
			return f.overAction(rttestPath, h.handle, port.Action)
		}
		if port.Service != nil {
			return f.callType(port)
		}
		return jen.Op("*").Qual(rttestPath, h.handle).Index(f.goType(port.Type))
	})
}

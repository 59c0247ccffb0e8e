package emit

import (
	"path"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
)

// harnessFile is a test file, so that the harness is no part of the program.
func (e Emitter) harnessFile(c *metamodel.Component) *file {
	f := e.newFile(path.Join(ComponentDir(c.Package), c.Package+"_gen_test.go"), c.Package)
	fields := append([]jen.Code{jen.Op("*").Qual(rttestPath, "Rig")}, portFields(c, "Harness")...)
	created, wired := jen.New(jen.Id("Harness")), []jen.Code{jen.Id("s")}
	if len(c.Params) > 0 {
		fields = append(fields, jen.Id("Params").Id("Params").Comment("read when the component starts"))
		created, wired = jen.Op("&").Id("Harness").Values(keyed("Params", jen.Id("DefaultParams").Call())), append(wired, jen.Id("h.Params"))
	}
	f.declare("Harness runs one "+c.Name+" in virtual time, for a test.", jen.Type().Id("Harness").Struct(fields...))
	for _, side := range sidesOf(c) {
		f.declareHarnessPorts(side)
	}
	f.declare("NewHarness returns a harness whose component starts on first use, and stops with the test.",
		jen.Func().Id("NewHarness").Params(jen.Id("t").Qual("testing", "TB")).Op("*").Id("Harness").BlockFunc(func(g *jen.Group) {
			g.Id("h").Op(":=").Add(created)
			g.Id("h.Rig").Op("=").Qual(rttestPath, "New").Call(jen.Id("t"), jen.Lit(c.Package),
				jen.Func().Params(jen.Id("s").Op("*").Qual(wirePath, "Scope")).Values(jen.Id("Wire").Call(wired...)))
			for _, port := range c.Inputs {
				g.Id("h.In").Dot(port.GoName).Op("=").Qual(rttestPath, "NewFeed").Call(jen.Id("h.Rig"), jen.Lit(port.Name), e.descriptor(port.Type))
			}
			for _, port := range c.Outputs {
				g.Id("h.Out").Dot(port.GoName).Op("=").Qual(rttestPath, "Watch").Index(e.goType(port.Type)).Call(jen.Id("h.Rig"), jen.Lit(port.Name))
			}
			g.Return(jen.Id("h"))
		}))
	return f
}

func (f *file) declareHarnessPorts(side side) {
	name, handle, doc := "Harness"+side.kind+"s", "Capture", " hold what the outputs have sent."
	if side.field == "In" {
		handle, doc = "Feed", " send samples to the inputs."
	}
	f.declare(name+doc, jen.Type().Id(name).StructFunc(func(g *jen.Group) {
		for _, port := range side.ports {
			g.Id(port.GoName).Op("*").Qual(rttestPath, handle).Index(f.goType(port.Type))
		}
	}))
}

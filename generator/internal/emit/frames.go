package emit

import (
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const (
	framesPath    = Runtime + "/frames"
	framewirePath = wirePath + "/framewire"
	posePath      = Runtime + "/pose"
)

// GeometryFile is in a package of its own, so that a new calibration recompiles no component. The name is one that
// users' own packages are unlikely to have.
const (
	GeometryFile = geometryDir + "/fixedframes_gen.go"
	geometryDir  = "internal/fixedframes"
)

func (e Emitter) hasFrames() bool {
	return !e.Model.Geometry.Empty() || slices.ContainsFunc(e.Model.Components, (*metamodel.Component).UsesFrames)
}

// geometryFile holds the model's fixed frames and joints, for the program and for harnesses.
func (e Emitter) geometryFile() *file {
	f := e.newFile(GeometryFile, "fixedframes")
	f.nameImport(framewirePath, "framewire")
	f.PackageComment(comment("Package fixedframes holds the model's fixed frames, and the joints of its URDF."))
	var frames, joints []jen.Code
	for _, frame := range e.Model.Geometry.Frames {
		frames = append(frames, frameValues(frame))
	}
	for _, joint := range e.Model.Geometry.Joints {
		joints = append(joints, jointValues(joint))
	}
	var g settings
	g.add("Frames", len(frames) > 0, jen.Index().Qual(specPath, "Frame").Add(lines(frames)))
	g.add("Joints", len(joints) > 0, jen.Index().Qual(specPath, "Joint").Add(lines(joints)))
	f.declare("Wire gives them to a system.", jen.Func().Id("Wire").Params(jen.Id("s").Op("*").Qual(wirePath, "Scope")).Block(
		jen.Qual(framewirePath, "Geometry").Call(jen.Id("s"), jen.Qual(specPath, "Geometry").Add(lines(g))),
	))
	return f
}

func number(v float64) jen.Code { return jen.Id(strconv.FormatFloat(v, 'g', -1, 64)) }

func (s *settings) addTriple(key string, v [3]float64) {
	s.add(key, v != [3]float64{}, jen.Index(jen.Lit(len(v))).Float64().Values(number(v[0]), number(v[1]), number(v[2])))
}

func frameValues(frame spec.Frame) *jen.Statement {
	s := settings{keyed("Name", jen.Lit(frame.Name)), keyed("Parent", jen.Lit(frame.Parent))}
	s.addTriple("XYZ", frame.XYZ)
	s.addTriple("RPY", frame.RPY)
	return jen.Values(s...)
}

func jointValues(joint spec.Joint) jen.Code {
	s := settings{
		keyed("Name", jen.Lit(joint.Name)),
		keyed("Kind", specConstant(joint.Kind)),
		keyed("Child", jen.Qual(specPath, "Frame").Add(frameValues(joint.Child))),
	}
	s.addTriple("Axis", joint.Axis)
	if m := joint.Mimic; m != nil {
		s.add("Mimic", true, jen.Op("&").Qual(specPath, "Mimic").Values(
			keyed("Joint", jen.Lit(m.Joint)), keyed("Multiplier", number(m.Multiplier)), keyed("Offset", number(m.Offset))))
	}
	return lines(s)
}

// wiring returns the function that wires a system by a call, after the model's geometry where that is wanted.
func (f *file) wiring(withGeometry bool, call jen.Code) jen.Code {
	function := jen.Func().Params(jen.Id("s").Op("*").Qual(wirePath, "Scope"))
	if !withGeometry || f.Model.Geometry.Empty() {
		return function.Values(call)
	}
	f.nameImport(f.importPath(geometryDir), "fixedframes")
	return function.Block(jen.Qual(f.importPath(geometryDir), "Wire").Call(jen.Id("s")), call)
}

// framesField returns the field of base that a leaf with frames has.
func (f *file) framesField() jen.Code {
	f.nameImport(framesPath, "frames")
	return jen.Id("Frames").Op("*").Qual(framesPath, "Tree")
}

// wireFrames comes after the parameters, since one may name a frame.
func (f *file) wireFrames(g *jen.Group, c *metamodel.Component) {
	if c.Frames == nil {
		return
	}
	f.nameImport(framewirePath, "framewire")
	f.nameImport(posePath, "pose")
	var use settings
	use.add("From", c.Frames.From != nil, stringList(c.Frames.From))
	use.add("Static", c.Frames.Static != nil, stringList(c.Frames.Static))
	use.add("Keep", c.Frames.Keep != 0, durationValue(c.Frames.Keep))
	g.Id("c.Frames").Op("=").Qual(framewirePath, "Leaf").Call(jen.Id("s"), jen.Qual(specPath, "FrameUse").Values(use...))
	for _, input := range c.Inputs {
		if slices.Contains(c.Frames.From, input.Name) || slices.Contains(c.Frames.Static, input.Name) {
			g.Add(f.forMembers(c, input, "Feed", f.transformsReader(input.Type)))
		}
		if input.Input.AwaitFrame != "" {
			g.Add(f.forMembers(c, input, "Await", awaitedFrame(c, input), f.headerReader(input.Type)))
		}
	}
}

// forMembers calls a function of framewire for an input, or for each member of a bank.
func (f *file) forMembers(c *metamodel.Component, input *metamodel.Port, function string, arguments ...jen.Code) jen.Code {
	call := func(port jen.Code) jen.Code {
		return jen.Qual(framewirePath, function).Call(append([]jen.Code{jen.Id("s"), port}, arguments...)...)
	}
	port := jen.Id("ports.In").Dot(input.GoName)
	if input.Bank == nil {
		return call(port)
	}
	loop := f.loopNamesIn(c)
	return loop.overIndexes(port, call(jen.Add(port).Index(jen.Id(loop.index))))
}

func awaitedFrame(c *metamodel.Component, input *metamodel.Port) jen.Code {
	if param := c.AwaitedParam(input); param != nil {
		return jen.Id("c.Params").Dot(param.GoName)
	}
	return jen.Lit(input.Input.AwaitFrame)
}

// selector returns the expression of a field, at any depth, of a variable that has a type.
func selector(variable string, t *metamodel.Type, path ...string) jen.Code {
	expression := jen.Id(variable)
	for _, name := range path {
		field := t.Field(name)
		expression.Dot(field.GoName)
		t = field.Type
	}
	return expression
}

func (f *file) transformsReader(t *metamodel.Type) jen.Code {
	one := t.Field("transforms").Type.Element()
	return jen.Func().Params(jen.Id("msg").Op("*").Add(f.goType(t)), jen.Id("add").Qual(framewirePath, "Add")).Block(
		jen.For(jen.Id("_, t").Op(":=").Range().Add(selector("msg", t, "transforms"))).Block(jen.Id("add").Call(
			selector("t", one, "header", "frame_id"), selector("t", one, "child_frame_id"), selector("t", one, "header", "stamp"),
			jen.Qual(posePath, "FromTransform").Call(selector("t", one, "transform")),
		)),
	)
}

func (f *file) headerReader(t *metamodel.Type) jen.Code {
	return jen.Func().Params(jen.Id("msg").Op("*").Add(f.goType(t))).Params(jen.String(), jen.Qual(Runtime, "Time")).Block(
		jen.Return(selector("msg", t, "header", "frame_id"), selector("msg", t, "header", "stamp")),
	)
}

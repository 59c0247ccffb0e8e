package emit

import (
	"fmt"
	"path"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/metamodel"
)

const fsmPath = Runtime + "/fsm"

// The types of a machine's file. They are not exported, and so no component can have their names.
const (
	machineType = "stateMachine"
	raiseType   = "machineEvents"
	chartName   = "machineChart"
)

// machineWriter writes the file of a leaf's state machine.
type machineWriter struct {
	*file
	*metamodel.Machine
	leaf *metamodel.Component
}

func guardName(guard *metamodel.Named) string   { return "If" + guard.GoName }
func effectName(effect *metamodel.Named) string { return "Do" + effect.GoName }

func (e Emitter) machineFile(c *metamodel.Component) *file {
	f := e.newFile(path.Join(ComponentDir(c.Package), c.Package+"_machine_gen.go"), c.Package)
	f.nameImport(fsmPath, "fsm")
	w := machineWriter{file: f, Machine: c.Machine, leaf: c}
	w.declareMachine()
	w.declareRaising()
	w.declareAnswers()
	w.declareStates()
	w.declareWiring()
	w.declareChart()
	return f
}

// method declares one of the machine's.
func (w machineWriter) method(doc, name string, params []jen.Code, body ...jen.Code) {
	w.declare(doc, jen.Func().Params(jen.Id("m").Op("*").Id(machineType)).Id(name).Params(params...).Block(body...))
}

func (w machineWriter) stateType() *jen.Statement { return w.goType(w.Type.Type) }

// state returns the constant of a state.
func (w machineWriter) state(s *chart.State) jen.Code {
	importPath, _ := w.home(w.Type)
	return jen.Qual(importPath, w.Type.GoNameOf(w.Named(&s.Name)))
}

func (w machineWriter) declareMachine() {
	w.declare(machineType+" runs the state machine of "+w.leaf.Name+".", jen.Type().Id(machineType).Struct(
		jen.Qual(fsmPath, "Machine").Index(w.stateType()),
		jen.Id("c").Op("*").Id(w.leaf.GoName),
	))
	base := func() *jen.Statement { return jen.Func().Params(jen.Id("b").Op("*").Id("base")) }
	w.declare("State returns the innermost state that the machine is in.",
		base().Id("State").Params().Add(w.stateType()).Values(jen.Return(jen.Id("b.machine.State").Call())))
	w.declare("InState reports whether the machine is in a state, or in one within it.",
		base().Id("InState").Params(jen.Id("s").Add(w.stateType())).Bool().Values(jen.Return(jen.Id("b.machine.In").Call(jen.Id("s")))))
}

func (w machineWriter) raisedEvents() []*chart.Event {
	return slices.DeleteFunc(slices.Clone(w.Events), func(e *chart.Event) bool { return e.Kind != chart.Raised })
}

func (w machineWriter) eventConstant(e *chart.Event) string {
	return "event" + w.Named(e.Declared).GoName
}

func (w machineWriter) declareRaising() {
	events := w.raisedEvents()
	if len(events) == 0 {
		return
	}
	w.declare("The events that code raises.", jen.Const().DefsFunc(func(g *jen.Group) {
		g.Id(w.eventConstant(events[0])).Op("=").Iota()
		for _, event := range events[1:] {
			g.Id(w.eventConstant(event))
		}
	}))
	w.declare(raiseType+" is the type of c.Raise. Use it only in the component's own methods.",
		jen.Type().Id(raiseType).Struct(jen.Id("m").Op("*").Id(machineType)))
	for _, event := range events {
		n := w.Named(event.Declared)
		w.declare(fmt.Sprintf("%s raises the event %s, which is handled once the present callback or transition is over.\n%s", n.GoName, n.Name, n.Doc),
			jen.Func().Params(jen.Id("e").Id(raiseType)).Id(n.GoName).Params().Values(jen.Id("e.m.Raise").Call(jen.Id(w.eventConstant(event)))))
	}
}

func (w machineWriter) declareWiring() {
	code := settings{keyed("Leaf", jen.Id("m.c")), keyed("Enter", jen.Id("m.begin")), keyed("Exit", jen.Id("m.end"))}
	var events, methods []string
	for _, event := range w.Names(metamodel.KindEvent) {
		events = append(events, event.Name)
	}
	for _, guard := range w.Names(metamodel.KindGuard) {
		methods = append(methods, guardName(guard))
	}
	for _, effect := range w.Names(metamodel.KindEffect) {
		methods = append(methods, effectName(effect))
	}
	code.add("Raised", len(events) > 0, jen.Id("m.raised"))
	code.add("Elapsed", len(w.Timers) > 0, jen.Id("m.elapsed"))
	code.add("Events", len(events) > 0, stringList(events))
	code.add("Methods", len(methods) > 0, stringList(methods))
	if w.Publish != nil {
		write := jen.Id("m.c.Out").Dot(w.Publish.GoName).Dot("Write").Call(jen.Id("m.State").Call())
		code.add("Publish", true, jen.Func().Params().Values(write))
	}
	w.method("wire gives the machine to its leaf.", "wire", []jen.Code{jen.Id("s").Op("*").Qual(wirePath, "Scope")},
		jen.Id("m.Wire").Call(jen.Id("s"), jen.Id("&"+chartName), jen.Qual(fsmPath, "Code").Add(lines(code))))
}

func stringList(texts []string) jen.Code {
	var items []jen.Code
	for _, text := range texts {
		items = append(items, jen.Lit(text))
	}
	if len(items) > maxKeysOnALine {
		return jen.Index().String().Add(lines(items))
	}
	return jen.Index().String().Values(items...)
}

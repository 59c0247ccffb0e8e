package emit

import (
	"fmt"
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/generator/internal/skeleton"
	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/metamodel"
)

// What a machine adds to the other files of its leaf.

// machineVariable returns its name in Wire, which hides no package.
func (e Emitter) machineVariable() *jen.Statement {
	if slices.Contains(e.rosPackages, "m") || slices.Contains(slices.Collect(maps.Values(e.names)), "m") {
		return jen.Id("leafMachine")
	}
	return jen.Id("m")
}

// thenFire returns the call of a port's callback, followed by the event of a kind where the leaf has a machine.
func (f *file) thenFire(c *metamodel.Component, kind chart.Kind, port *metamodel.Port, callback jen.Code) jen.Code {
	if c.Machine == nil {
		return callback
	}
	event := c.Machine.EventOf(kind, port.Name)
	if event == nil {
		return f.machineVariable().Dot("Settle").Call(callback)
	}
	answer := f.machineVariable().Dot(answerName(c, event))
	if kind == chart.Missed {
		return f.fire(c, "FireMissed", port, deferred(callback), answer)
	}
	return f.fire(c, "Fire", port, callback, answer)
}

// thenFireDone is thenFire for the end of a goal, in a leaf that has a machine.
func (f *file) thenFireDone(c *metamodel.Component, port *metamodel.Port, callback jen.Code) jen.Code {
	answer := func(kind chart.Kind) jen.Code {
		if event := c.Machine.EventOf(kind, port.Name); event != nil {
			return f.machineVariable().Dot(answerName(c, event))
		}
		return jen.Nil()
	}
	return f.fire(c, "FireDone", port, deferred(callback), answer(chart.Succeeded), answer(chart.Failed))
}

// deferred leaves a call to the machine, which answers the event even after a panic.
func deferred(callback jen.Code) jen.Code {
	return jen.Func().Params().Error().Values(jen.Return(callback))
}

func (f *file) fire(c *metamodel.Component, method string, port *metamodel.Port, arguments ...jen.Code) jen.Code {
	if isBank(port) {
		return f.machineVariable().Dot(method + "At").Call(slices.Insert(arguments, 0, jen.Code(jen.Id(f.loopNamesIn(c).index)))...)
	}
	return f.machineVariable().Dot(method).Call(arguments...)
}

// machineCallbacks returns the guards and the effects. oldNames are those that their regions still have.
func machineCallbacks(m *metamodel.Machine, oldNames map[*metamodel.Named]string) (callbacks []skeleton.Callback) {
	add := func(prefix, method, doc string, n *metamodel.Named) {
		callback := skeleton.Callback{
			Region: prefix + n.Name, Method: method, Asks: prefix == "if.", Doc: docComment(fmt.Sprintf(doc, method, n.Name) + "\n" + n.Doc),
		}
		if old, renamed := oldNames[n]; renamed {
			callback.From = prefix + old
		}
		callbacks = append(callbacks, callback)
	}
	for _, guard := range m.Names(metamodel.KindGuard) {
		add("if.", guardName(guard), "%s is the guard %s: it says whether a transition is taken.", guard)
	}
	for _, effect := range m.Names(metamodel.KindEffect) {
		add("do.", effectName(effect), "%s is the effect %s of the state machine.", effect)
	}
	return callbacks
}

func (f *file) declareHarnessMachine(c *metamodel.Component) {
	if c.Machine == nil {
		return
	}
	method := func(name string) *jen.Statement { return jen.Func().Params(jen.Id("h").Op("*").Id("Harness")).Id(name) }
	own := func(name string) *jen.Statement { return jen.Id("h.Machine").Call(jen.Lit("")).Dot(name) }
	state := func() *jen.Statement { return f.goType(c.Machine.Type.Type) }
	f.declare("State returns the innermost state that the machine is in.",
		method("State").Params().Add(state()).Block(jen.Return(state().Call(own("Value").Call()))))
	f.declare("InState reports whether the machine is in a state, or in one within it.",
		method("InState").Params(jen.Id("s").Add(state())).Bool().Block(jen.Return(own("InState").Call(jen.Id("s.String").Call()))))
	f.declare("Untaken returns the transitions that the machine has not taken so far.",
		method("Untaken").Params().Index().String().Block(jen.Return(own("Untaken").Call())))
}

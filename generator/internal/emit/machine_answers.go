package emit

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/metamodel"
)

var answerPrefixes = map[chart.Kind]string{
	chart.Sample: "on", chart.Missed: "missed", chart.Succeeded: "succeeded", chart.Failed: "failed", chart.Raised: "raised",
}

// answerName returns the machine's method that answers an event.
func answerName(c *metamodel.Component, event *chart.Event) string {
	if port := c.PortOf(event); port != nil {
		return answerPrefixes[event.Kind] + port.GoName
	}
	return answerPrefixes[event.Kind] + c.Machine.Named(event.Declared).GoName
}

func (w machineWriter) declareAnswers() {
	var raised []jen.Code
	for _, event := range w.Events {
		w.declareAnswer(event)
		if event.Kind == chart.Raised {
			raised = append(raised, jen.Case(jen.Id(w.eventConstant(event))).Block(call(answerName(w.leaf, event))))
		}
	}
	if len(raised) > 0 {
		w.method("raised answers an event that code has raised.", "raised", []jen.Code{jen.Id("event").Int()}, jen.Switch(jen.Id("event")).Block(raised...))
	}
	var cases []jen.Code
	for _, timer := range w.Timers {
		cases = append(cases, jen.Case(jen.Lit(timer.Index)).Block(w.firstOf(timer.Transitions)...))
	}
	if len(cases) > 0 {
		w.method("elapsed answers a timer of an active state.", "elapsed", []jen.Code{jen.Id("timer").Int()}, jen.Switch(jen.Id("timer")).Block(cases...))
	}
}

// declareAnswer has a case for each transition, so that the first whose state is active and whose guard holds is taken.
func (w machineWriter) declareAnswer(event *chart.Event) {
	port := w.leaf.PortOf(event)
	member := "_"
	var cases, params, body []jen.Code
	for _, t := range w.Answers(event) {
		condition := jen.Id("m.In").Call(w.state(t.Source))
		if t.Member != "" {
			member = "i"
			condition.Op("&&").Id(member).Op("==").Add(keyIndex(port, t.Member))
		}
		if t.Guard != nil {
			condition.Op("&&").Add(w.guard(t))
		}
		cases = append(cases, jen.Case(condition).Block(w.transition(t)...))
	}
	if port != nil && isBank(port) {
		params = append(params, jen.Id(member).Int())
	}
	if len(cases) > 0 {
		body = append(body, jen.Switch().Block(cases...))
	}
	name := answerName(w.leaf, event)
	w.method(fmt.Sprintf("%s answers the event %s.", name, event.NameFor("")), name, params, body...)
}

func keyIndex(port *metamodel.Port, key string) jen.Code {
	if port.Bank.Listed() == nil {
		return jen.Lit(port.Bank.Index(key))
	}
	return jen.Id(port.KeyConstant(key))
}

func (w machineWriter) guard(t *chart.Transition) jen.Code {
	method := guardName(w.Named(t.Guard))
	return jen.Id("m.If").Call(jen.Lit(method), jen.Id("m.c").Dot(method))
}

// firstOf takes the first of a timer's transitions whose guard holds.
func (w machineWriter) firstOf(transitions []*chart.Transition) []jen.Code {
	if transitions[0].Guard == nil {
		return w.transition(transitions[0])
	}
	var cases []jen.Code
	for _, t := range transitions {
		if t.Guard == nil {
			cases = append(cases, jen.Default().Block(w.transition(t)...))
			break
		}
		cases = append(cases, jen.Case(w.guard(t)).Block(w.transition(t)...))
	}
	return []jen.Code{jen.Switch().Block(cases...)}
}

// transition returns the statements that take one: its exits, its effects and its entries.
func (w machineWriter) transition(t *chart.Transition) []jen.Code {
	body := []jen.Code{jen.Id("m.Take").Call(jen.Lit(t.Index)).Comment(comment(w.Spec.Transitions[t.Index].String()))}
	if t.Target != nil {
		body = append(body, w.exit(t.Source.Below(t.Domain())[0]))
	}
	body = append(body, w.effects("Do", t.Effects)...)
	if t.Target != nil {
		body = append(body, w.entries(t.Target.Below(t.Domain()))...)
		body = append(body, w.entriesWithin(t.Target)...)
	}
	return body
}

// call returns the call of one of the machine's methods.
func call(method string) jen.Code { return jen.Id("m").Dot(method).Call() }

func (w machineWriter) effects(runner string, effects []*chart.Name) (calls []jen.Code) {
	for _, effect := range effects {
		method := effectName(w.Named(effect))
		calls = append(calls, jen.Id("m").Dot(runner).Call(jen.Lit(method), jen.Id("m.c").Dot(method)))
	}
	return calls
}

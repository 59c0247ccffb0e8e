package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/internal/chart"
)

func (w machineWriter) declareStates() {
	initial := w.Top[0]
	w.method("begin enters the initial states.", "begin", nil, append(w.entries(w.Top[:1]), w.entriesWithin(initial)...)...)
	w.method("end leaves the active states.", "end", nil, w.exitAmong(w.Top))
	for _, state := range w.States {
		w.declareEntry(state)
		if state.Resume {
			w.declareResume(state)
		}
		w.declareExit(state)
	}
}

func (w machineWriter) stateMethod(verb string, s *chart.State) string {
	return verb + w.Named(&s.Name).GoName
}

func (w machineWriter) declareEntry(s *chart.State) {
	body := []jen.Code{jen.Id("m.Enter").Call(w.state(s))}
	for _, timer := range s.Timers {
		body = append(body, jen.Id("m.After").Call(jen.Lit(timer.Index), w.length(timer)))
	}
	runner := "Do"
	if slices.ContainsFunc(w.leaf.Requires, isAction) {
		runner = "DoAtEntry"
	}
	w.method("", w.stateMethod("enter", s), nil, append(body, w.effects(runner, s.Entry)...)...)
}

func (w machineWriter) length(timer *chart.Timer) jen.Code {
	param := w.Lengths[timer]
	if param == nil {
		return durationValue(timer.Length)
	}
	length := jen.Id("m.c.Params").Dot(param.From.GoName)
	for _, field := range param.Fields() {
		length.Dot(field.GoName)
	}
	return length
}

func (w machineWriter) declareResume(s *chart.State) {
	var cases []jen.Code
	for _, leaf := range s.Leaves() {
		cases = append(cases, jen.Case(w.state(leaf)).Block(w.entries(leaf.Below(s))...))
	}
	name := w.stateMethod("resume", s)
	w.method(fmt.Sprintf("%s goes back to where %s was left.", name, s), name, nil, jen.Switch(jen.Id("m.Last").Call(w.state(s))).Block(cases...))
}

func (w machineWriter) declareExit(s *chart.State) {
	var body []jen.Code
	if !s.Innermost() {
		body = append(body, w.exitAmong(s.Children))
	}
	body = append(body, w.effects("Do", s.Exit)...)
	w.method("", w.stateMethod("exit", s), nil, append(body, jen.Id("m.Leave").Call(w.state(s)))...)
}

// exit leaves a state, and first those within it.
func (w machineWriter) exit(s *chart.State) jen.Code { return call(w.stateMethod("exit", s)) }

// exitAmong leaves the one of some siblings that is active.
func (w machineWriter) exitAmong(siblings []*chart.State) jen.Code {
	if len(siblings) == 1 {
		return w.exit(siblings[0])
	}
	return jen.Switch().BlockFunc(func(g *jen.Group) {
		for _, s := range siblings {
			g.Case(jen.Id("m.In").Call(w.state(s))).Block(w.exit(s))
		}
	})
}

func (w machineWriter) entries(states []*chart.State) (calls []jen.Code) {
	for _, s := range states {
		calls = append(calls, call(w.stateMethod("enter", s)))
	}
	return calls
}

// entriesWithin leads from a state that has been entered to an innermost one.
func (w machineWriter) entriesWithin(s *chart.State) []jen.Code {
	switch {
	case s.Innermost():
		return nil
	case s.Resume:
		return []jen.Code{call(w.stateMethod("resume", s))}
	}
	return append(w.entries(s.Children[:1]), w.entriesWithin(s.Children[0])...)
}

package metamodel

import (
	"github.com/robogen/robogen/internal/chart"
	"github.com/robogen/robogen/metamodel/internal/shape"
)

// What the schema says of each key of a state machine.

// nameForms is a name, or its long form.
func nameForms() *shape.Shape {
	return shape.Either(shape.Text(), longForm(chart.NameKeys, shape.Properties{"name": shape.Text().Doc("Its name.")}, "name"))
}

func effectsShape() *shape.Shape { return shape.Either(nameForms(), shape.List(nameForms())) }

func statesShape() *shape.Shape { return shape.ByName(shape.Defined("state")) }

func machineShape() *shape.Shape {
	return longForm(chart.MachineKeys, shape.Properties{
		"states": statesShape().Doc("Its states, by name. The first is the initial one."),
		"events": shape.Either(shape.List(nameForms()), shape.ByName(longForm(chart.NameKeys[1:], nil))).
			Doc("The events that your code raises, with c.Raise."),
		"publish":        nameForms().Doc("Declares a latched output that shows the innermost state."),
		"always_handles": shape.List(shape.Text()).Doc("Events for which every state must have an unguarded transition, by itself or through a parent."),
	}, "states")
}

func stateShape() *shape.Shape {
	answers := func() *shape.Shape {
		return shape.ByName(shape.Either(shape.Defined("transition"), shape.List(shape.Defined("transition"))))
	}
	return longForm(chart.StateKeys, shape.Properties{
		"on": answers().Doc("Its transitions, by event: an input, INPUT.missed, an action's PORT.succeeded or PORT.failed, or one of the machine's events. " +
			"Those in a list are tried in order."),
		"after":  answers().Doc("Its transitions by the time since its entry: a duration such as 5s, or a $parameter."),
		"entry":  effectsShape().Doc("The effect that runs when it is entered. A goal that this sends is canceled when the state is left."),
		"exit":   effectsShape().Doc("The effect that runs when it is left."),
		"states": statesShape().Doc("The states within it, by name. The first is the initial one."),
		"resume": shape.Bool().Doc("Entering it leads back to the innermost state that it was last in."),
	})
}

func transitionShape() *shape.Shape {
	return shape.Either(shape.Text(), longForm(chart.TransitionKeys, shape.Properties{
		"if":  nameForms().Doc("A guard: your code that says whether to take it."),
		"do":  effectsShape().Doc("An effect: your code that runs between the exits and the entries."),
		"to":  shape.Text().Doc("The state that it leads to. Without one, no state is left."),
		"doc": shape.Text().Doc("What it is for."),
	}))
}

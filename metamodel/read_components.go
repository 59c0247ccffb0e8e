package metamodel

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

var (
	componentKeys = keysWith([]string{"inputs", "outputs", "params", "parts", "connections", "hardware"}, rules.RunKeys)
	inputKeys     = keysWith([]string{"type", "optional", "borrow"}, rules.LinkKeys)
	outputKeys    = keysWith([]string{"type"})
)

// readInterfaces reads what can be seen of each component from outside: parameters, ports and run settings.
func (l *loader) readInterfaces() {
	for _, c := range l.model.Components {
		n := c.node
		failed := l.Mark()
		meant := l.Keys(n, "component "+c.Name, componentKeys...)
		params, parts := l.Entries(n.Get("params"), "params"), l.Entries(n.Get("parts"), "parts")
		inputs, outputs := l.Entries(n.Get("inputs"), "inputs"), l.Entries(n.Get("outputs"), "outputs")
		c.incomplete = failed()
		c.composite = len(parts) > 0 || slices.Contains(meant, "parts")
		c.Run = l.Run(n)
		c.badRun = failed()

		for _, entry := range params {
			c.Params = append(c.Params, l.readParam(entry))
		}
		for _, entry := range inputs {
			c.Inputs = append(c.Inputs, l.readInput(c, entry))
		}
		for _, entry := range outputs {
			field, _ := l.readTyped(entry, KindOutput, outputKeys)
			c.Outputs = append(c.Outputs, &Port{Named: field.Named, Type: field.Type})
		}
		if c.Hardware = l.Bool(n.Get("hardware"), "hardware"); c.Hardware && c.composite {
			l.Errorf(n.KeyPos("hardware"), "hardware applies to a leaf, but %s is a composite", c.Name).
				Hintf("mark the components of its parts that touch the world")
		}
		c.badRun = c.badRun || !l.checkRun(c, c.Run)
	}
}

func (l *loader) readInput(c *Component, entry rules.Entry) *Port {
	field, _ := l.readTyped(entry, KindInput, inputKeys)
	n := entry.Value
	input := &spec.Input{Link: l.Link(n), Optional: l.Bool(n.Get("optional"), "optional"), Borrow: l.Bool(n.Get("borrow"), "borrow")}
	if input.Borrow && c.composite {
		l.Errorf(n.KeyPos("borrow"), "borrow applies to the input of a leaf, but %s is a composite", c.Name).
			Hintf("set it on the inputs whose code keeps nothing of a sample")
	}
	return &Port{Named: field.Named, Type: field.Type, Input: input}
}

// checkRun reports whether c can run with the given settings.
func (l *loader) checkRun(c *Component, run spec.Run) bool {
	failed := l.Mark()
	instance := &spec.Instance{Pos: c.Pos}
	c.describe(instance, run)
	rules.CheckRun(instance, l.List)
	return !failed()
}

// describe fills in an instance of c, without its parts.
func (c *Component) describe(instance *spec.Instance, run spec.Run) {
	instance.Component, instance.Composite, instance.Hardware, instance.Run = c.Name, c.composite, c.Hardware, run
	typeOf := func(port *Port) *spec.Type {
		if port.Type == nil {
			return nil
		}
		return port.Type.Spec
	}
	for _, port := range c.Inputs {
		instance.AddInput(port.Name, typeOf(port), *port.Input).Pos = port.Pos
	}
	for _, port := range c.Outputs {
		instance.AddOutput(port.Name, typeOf(port)).Pos = port.Pos
	}
}

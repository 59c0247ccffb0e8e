package metamodel

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

var (
	componentKeys = keysWith([]string{
		"inputs", "outputs", "provides", "requires", "params", "parts", "connections", "hardware", "on_demand", "machine", "frames",
	}, rules.RunKeys)
	inputKeys  = keysWith([]string{"type", "optional", "borrow", "history", "deadline", "await_frame", "each"}, rules.LinkKeys)
	outputKeys = keysWith([]string{"type", "latched", "each"})
)

// readInterfaces reads what can be seen of each component from outside: parameters, ports and run settings.
func (l *loader) readInterfaces() {
	for _, c := range l.model.Components {
		n := c.node
		failed := l.Mark()
		meant := l.Keys(n, "component "+c.Name, componentKeys...)
		sections := map[string][]rules.Entry{}
		for _, key := range []string{"params", "parts", "inputs", "outputs", "provides", "requires"} {
			sections[key] = l.Entries(n.Get(key), key)
		}
		c.incomplete = failed()
		c.composite = len(sections["parts"]) > 0 || slices.Contains(meant, "parts")
		c.Run = l.Run(n)
		c.badRun = failed()

		for _, entry := range sections["params"] {
			c.Params = append(c.Params, l.readParam(entry))
		}
		l.readPorts(c, sections)
		l.readMachine(c)
		l.readFrameUse(c, sections["inputs"])
		c.Hardware, c.OnDemand = l.Bool(n.Get("hardware"), "hardware"), l.Bool(n.Get("on_demand"), "on_demand")
		l.checkLeafOnly(c, n, "hardware", "on_demand")
		if c.OnDemand && c.IsLeaf() && len(c.Outputs) == 0 && !c.mayGetGoals() && !c.incomplete {
			l.Errorf(n.KeyPos("on_demand"), "%s has no outputs, so no reader could ever start it", c.Name)
		}
		c.badRun = c.badRun || !l.checkRun(c, c.Run)
	}
}

func (l *loader) checkLeafOnly(c *Component, n *rules.Node, keys ...string) {
	for _, key := range keys {
		if c.composite && n.Get(key) != nil {
			l.Errorf(n.KeyPos(key), "%s applies to a leaf, but %s is a composite", key, c.Name).Hintf("set it in the components of its parts")
		}
	}
}

func (l *loader) readPorts(c *Component, sections map[string][]rules.Entry) {
	for _, entry := range sections["inputs"] {
		c.Inputs = append(c.Inputs, l.readInput(entry))
		l.checkLeafOnly(c, entry.Value, "borrow", "history", "deadline")
	}
	for _, entry := range sections["outputs"] {
		field, _ := l.readTyped(entry, KindOutput, outputKeys)
		output := spec.Output{Latched: l.Bool(entry.Value.Get("latched"), "latched")}
		c.Outputs = append(c.Outputs, &Port{Named: field.Named, Kind: KindOutput, Type: field.Type, Output: output})
		l.checkLeafOnly(c, entry.Value, "latched")
	}
	for _, entry := range sections["provides"] {
		c.Provides = append(c.Provides, l.readServicePort(entry, KindProvides))
		l.checkLeafOnly(c, entry.Value, "busy")
	}
	for _, entry := range sections["requires"] {
		c.Requires = append(c.Requires, l.readServicePort(entry, KindRequires))
	}
	l.readPortBanks(c, c.Inputs, sections["inputs"])
	l.readPortBanks(c, c.Outputs, sections["outputs"])
	l.readPortBanks(c, c.Provides, sections["provides"])
	l.readPortBanks(c, c.Requires, sections["requires"])
	l.checkPortNames(c.Provides, c.Inputs)
	l.checkPortNames(c.Requires, c.Outputs)
}

func (l *loader) readInput(entry rules.Entry) *Port {
	field, _ := l.readTyped(entry, KindInput, inputKeys)
	n := entry.Value
	history, _ := l.Int(n.Get("history"), "history", 1, rules.MaxBuffer)
	input := &spec.Input{
		Link: l.Link(n), History: int(history), Optional: l.Bool(n.Get("optional"), "optional"), Borrow: l.Bool(n.Get("borrow"), "borrow"),
		Deadline: l.Deadline(n),
	}
	if input.Borrow && history > 0 {
		l.Errorf(n.KeyPos("borrow"), "input %q keeps a history, so it cannot only borrow its samples", field.Name)
	}
	return &Port{Named: field.Named, Kind: KindInput, Type: field.Type, Input: input}
}

// checkRun reports whether c can run with the given settings.
func (l *loader) checkRun(c *Component, run spec.Run) bool {
	failed := l.Mark()
	instance := &spec.Instance{Pos: c.Pos}
	c.describe(instance, run)
	// The limits are yet to be checked, so of a bank only the first member and those that are named take part.
	for _, input := range c.Inputs {
		if input.Bank == nil {
			input.addTo(instance, "")
			continue
		}
		input.addTo(instance, input.Bank.At(0))
		for _, name := range append([]string{run.Trigger}, run.Sync...) {
			if key, ok := strings.CutPrefix(name, input.Name+"_"); ok && input.Bank.Index(key) > 0 {
				input.addTo(instance, key)
			}
		}
	}
	rules.CheckRun(instance, l.List)
	return !failed()
}

// describe fills in an instance of c, without its ports and parts.
func (c *Component) describe(instance *spec.Instance, run spec.Run) {
	instance.Component, instance.Composite, instance.Run = c.Name, c.composite, run
	instance.Hardware, instance.OnDemand = c.Hardware, c.OnDemand
	instance.Frames = c.Frames
	if c.Machine != nil {
		instance.Machine = c.Machine.Spec
	}
	for _, input := range c.Inputs {
		if input.RenamedFrom == "" {
			continue
		}
		if instance.RenamedFrom == nil {
			instance.RenamedFrom = map[string]string{}
		}
		instance.RenamedFrom[string(KindInput)+" "+input.Name] = input.RenamedFrom
	}
}

package reference

import (
	"fmt"
	"strings"
	"time"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func (p *page) component(c *metamodel.Component) *entry {
	return p.enter(&p.components, &c.Named, c.Library, func() []markup { return p.describeComponent(c) })
}

func (p *page) describeComponent(c *metamodel.Component) []markup {
	return []markup{
		behaviour(c),
		p.params(c.Params),
		p.ports("Input", c.Inputs),
		p.ports("Output", c.Outputs),
		p.ports("Provides", c.Provides),
		p.ports("Requires", c.Requires),
		p.parts(c.Parts),
		connections(c.Connections),
	}
}

func behaviour(c *metamodel.Component) markup {
	kind, run := markup("A composite"), c.Run
	if c.IsLeaf() {
		kind = "A leaf"
		run.Policy = (&spec.Instance{Run: run, Inputs: make([]*spec.Port, len(c.Inputs))}).Policy()
	}
	return join(" ", join(", with ", kind, runSettings(run))+".",
		when(c.Hardware, "It acts on hardware."),
		when(c.OnDemand, "It runs on demand, while it is read."),
		frameUse(c.Frames))
}

func (p *page) params(params []*metamodel.Field) markup {
	t := newTable("Parameter", "Type", "Default", "Range", "Unit", "Tunable", "Description")
	for _, f := range params {
		initial := value(f.Default)
		if f.Required {
			initial = "required"
		}
		t.add(code(f.Name), p.typ(f.Type), initial, limits(f), text(f.Unit), when(f.Tunable, "yes"), about(&f.Named))
	}
	return t.markup()
}

func limits(f *metamodel.Field) markup {
	switch {
	case f.Min != nil && f.Max != nil:
		return value(f.Min) + " to " + value(f.Max)
	case f.Min != nil:
		return "at least " + value(f.Min)
	}
	return when(f.Max != nil, "at most "+value(f.Max))
}

func (p *page) ports(head markup, ports []*metamodel.Port) markup {
	t := newTable(head, "Type", "Bank", "Settings", "Description")
	for _, port := range ports {
		t.add(code(port.Name), p.carried(port), keys(port.Bank), portSettings(port), about(&port.Named))
	}
	return t.markup()
}

func (p *page) carried(port *metamodel.Port) markup {
	if port.Service != nil {
		return p.service(port.Service).link()
	}
	if port.Action != nil {
		return p.action(port.Action).link()
	}
	return p.typ(port.Type)
}

func (p *page) parts(parts []*metamodel.Part) markup {
	t := newTable("Part", "Component", "Bank", "Parameters", "Settings", "Description")
	for _, part := range parts {
		given := []markup{arguments(part.Arguments)}
		for _, key := range part.Bank.Members() {
			if own := part.MemberArguments[key]; len(own) > 0 {
				given = append(given, "for "+code(key)+", "+arguments(own))
			}
		}
		t.add(code(part.Name), p.component(part.Component).link(), keys(part.Bank), join("; ", given...), runSettings(part.Run), about(&part.Named))
	}
	return t.markup()
}

func arguments(given []*metamodel.Argument) markup {
	var all []markup
	for _, a := range given {
		if a.From != nil {
			all = append(all, setting(a.Param.Name, "$"+a.Source()))
		} else if a.Value != nil {
			all = append(all, setting(a.Param.Name, a.Value.String()))
		}
	}
	return join(", ", all...)
}

func connections(all []*metamodel.Connection) markup {
	t := newTable("From", "To", "Settings")
	for _, c := range all {
		t.add(code(c.From.String()), code(c.To.String()), linkSettings(c.Link))
	}
	return t.markup()
}

func keys(bank *metamodel.Bank) markup {
	if bank == nil {
		return ""
	}
	var listed []markup
	for _, key := range bank.Listed() {
		listed = append(listed, code(key))
	}
	if listed == nil {
		return join(" to ", code(bank.At(0)), when(bank.Len() > 1, code(bank.At(bank.Len()-1))))
	}
	return join(", ", listed...)
}

// setting spells a key as a model does, or is empty where it has no value.
func setting[T ~string](key string, value T) markup {
	return when(value != "", code(key+": "+string(value)))
}

func duration(key string, d *time.Duration) markup {
	return when(d != nil, setting(key, spec.OrZero(d).String()))
}

func runSettings(run spec.Run) markup {
	return join(", ",
		setting("policy", run.Policy),
		when(!run.Period.IsZero(), setting("period", run.Period.String())),
		setting("trigger", run.Trigger),
		when(len(run.Sync) > 0, setting("sync", "["+strings.Join(run.Sync, ", ")+"]")),
		duration("tolerance", run.Tolerance),
		setting("match", run.Match),
		setting("thread", run.Thread),
		setting("on_error", run.OnError))
}

func portSettings(port *metamodel.Port) markup {
	var in spec.Input
	if port.Input != nil {
		in = *port.Input
	}
	return join(", ",
		when(port.Optional || in.Optional, "optional"),
		when(port.Output.Latched, "latched"),
		setting("busy", port.Busy),
		when(in.Borrow, "borrows its samples"),
		when(in.Deadline > 0, duration("deadline", &in.Deadline)),
		when(in.History > 0, setting("history", fmt.Sprint(in.History))),
		setting("await_frame", in.AwaitFrame),
		linkSettings(in.Link))
}

func linkSettings(link spec.Link) markup {
	return join(", ",
		when(link.Buffer > 0, setting("buffer", fmt.Sprint(link.Buffer))),
		setting("overflow", link.Overflow),
		duration("min_period", link.MinPeriod),
		when(!link.MaxRate.IsZero(), setting("max_rate", link.MaxRate.String())),
		duration("max_age", link.MaxAge),
		duration("timeout", link.Timeout))
}

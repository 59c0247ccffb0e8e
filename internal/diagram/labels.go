package diagram

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const separator = " · "

// behaviour says when a box runs.
func (b *box) behaviour() string {
	if b.Composite {
		return "composite"
	}
	words := []string{string(b.Policy)}
	if b.Period > 0 {
		words = append(words, rate(b.Period))
	}
	if b.Tolerance > 0 {
		words[0] += " ±" + b.Tolerance.String()
	}
	if b.Machine != nil {
		words = append(words, "state machine")
	}
	if b.OnDemand {
		words = append(words, "on demand")
	}
	if b.Hardware {
		words = append(words, "hardware")
	}
	if b.Disabled {
		words = append(words, "disabled")
	}
	return strings.Join(words, separator)
}

func rate(period time.Duration) string {
	if period > time.Second {
		return "every " + period.String()
	}
	return fmt.Sprint(math.Round(100/period.Seconds())/100, " Hz")
}

// leads reports whether an input is among those that activate the leaf, where not all do.
func (b *box) leads(input inspection.Port) bool { return input.Activates && b.Policy != spec.FIFO }

// caption names the component, and the keys of a bank.
func caption(component string, keys *stack) string {
	if keys.isBank() {
		return component + separator + keys.String()
	}
	return component
}

func (b *box) caption() string { return caption(b.Component, &b.keys) }

func (f *frame) caption() string {
	if f.Thread == "" {
		return caption(f.Component, &f.keys)
	}
	return caption(f.Component, &f.keys) + separator + "thread " + f.Thread
}

// carries names an arrow's type, and how many connections it stands for.
func (e *edge) carries() string {
	if e.count > 1 {
		return fmt.Sprintf("%s ×%d", shortType(e.from.Type), e.count)
	}
	return shortType(e.from.Type)
}

// settings says how a connection queues its samples.
func (e *edge) settings() string {
	r := e.route
	switch {
	case e.from.Action:
		return "action"
	case e.from.Service:
		return "service"
	case r == nil:
		return ""
	}
	words := []string{fmt.Sprint("buffer ", r.Buffer)}
	if r.Overflow != spec.DropOldest {
		words = append(words, string(r.Overflow))
	}
	if r.MinPeriod > 0 {
		words = append(words, "min_period "+r.MinPeriod.String())
	}
	if r.MaxRate > 0 {
		words = append(words, fmt.Sprintf("max_rate %.6gHz", r.MaxRate))
	}
	if r.MaxAge > 0 {
		words = append(words, "max_age "+r.MaxAge.String())
	}
	return strings.Join(words, separator)
}

// conditions is what follows the name of an input, or "".
func conditions(input inspection.Port) string {
	var words []string
	if input.AwaitFrame != "" {
		words = append(words, "await_frame "+input.AwaitFrame)
	}
	if input.Deadline > 0 {
		words = append(words, "deadline "+input.Deadline.String())
	}
	return strings.Join(words, separator)
}

// shortType leaves out a ROS type's package.
func shortType(name string) string { return name[strings.LastIndex(name, "/")+1:] }

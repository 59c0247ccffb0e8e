package action

import (
	"fmt"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// common is what both kinds of port have.
type common struct {
	leaf   *lifecycle.Leaf
	runner *invoke.Runner
	desk   *desk
	port   *spec.Port
	kinds  service.GoalKinds

	verdicts *ports.Output
	verdict  *sample.Cell

	goals, droppedFeedback atomic.Uint64
	ended                  [outcome.Lost + 1]atomic.Uint64
}

func (c *common) init(l *lifecycle.Leaf, self port, port *spec.Port, kinds service.GoalKinds) {
	c.leaf = l
	c.runner = l.Runner()
	c.desk = join(l, self)
	c.port = port
	c.kinds = kinds
}

// Kinds returns the action's types. Any goroutine may call it.
func (c *common) Kinds() service.GoalKinds { return c.kinds }

// addWritten adds an output that shows taps what the leaf's code sends, and addGiven one for what it gets.
func (c *common) addWritten(suffix string, kind *sample.Kind) *ports.Output {
	return c.leaf.Ports().AddOutput(service.TapPort(c.port, suffix, kind), kind)
}

func (c *common) addGiven(suffix string, kind *sample.Kind) *ports.Output {
	return c.leaf.Ports().AddGiven(service.TapPort(c.port, suffix, kind), kind)
}

// show writes to a tap's output. It fails for a value beyond a bound, which is then the invocation's fault.
func (c *common) show(to *ports.Output, value *sample.Cell) bool {
	return to.WriteCell(value, c.runner.Stamp())
}

// noteGiven journals the sample that an output has just shown.
func (c *common) noteGiven(given *ports.Output) {
	if e := c.runner.Entry(); e != nil {
		e.Taken = append(e.Taken, given.LastWritten(c.port.Name))
	}
}

func (c *common) showVerdict(goal uint64, end service.Ending) {
	c.verdict.Msg.(*sample.Msg[service.Verdict]).Data = service.Verdict{Goal: goal, Outcome: end.Outcome, Error: outcome.TextOf(end.Err)}
	c.show(c.verdicts, c.verdict)
}

func (c *common) occasion(kind journal.Kind, callback invoke.Callback, value string) invoke.Occasion {
	o := c.runner.Occasion(kind, callback)
	o.Name = c.port.Name
	o.Value = value
	return o
}

// check has an error of a callback follow on_error, which may close the desk.
func (c *common) check(callback invoke.Callback, err error) {
	if err != nil {
		c.leaf.Fail(callback, err)
	}
}

// recorded returns one of the samples that an entry was given.
func (c *common) recorded(e *journal.Entry, i int, kind *sample.Kind, fetch journal.Fetch) (*sample.Cell, error) {
	if i >= len(e.Taken) {
		return nil, fmt.Errorf("an entry for %s is damaged", c.port.Name)
	}
	payload, err := fetch(e.Taken[i], kind.Spec)
	if err != nil {
		return nil, err
	}
	return service.Decoded(kind, payload)
}

func (c *common) counters() observe.GoalStats {
	stats := observe.GoalStats{Port: c.port.Name, Provided: c.port.Input != nil, DroppedFeedback: c.droppedFeedback.Load()}
	var ended uint64
	for o := outcome.Succeeded; outcome.Known(o); o++ {
		if n := c.ended[o].Load(); n > 0 {
			if stats.Ended == nil {
				stats.Ended = map[string]uint64{}
			}
			stats.Ended[o.String()] = n
			ended += n
		}
	}
	stats.Goals = c.goals.Load() // last, so that it includes all that have ended
	stats.Open = stats.Goals - ended
	return stats
}

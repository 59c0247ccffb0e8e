package replay

import (
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	cells "github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// What was recorded at the caller's port stands in for whichever end of an action is replaced.

// goalTap is the way from a channel to such a stand-in.
type goalTap func(*mcap.Message) error

// connectGoals returns the paths of the ports that the recording lacks.
func (f *Feed) connectGoals() (missing []string, err error) {
	for _, route := range f.assembly.System.GoalRoutes() {
		switch caller, provider := f.replaced[route.From.Owner], f.replaced[route.To.Owner]; {
		case caller == provider, f.isLive(route.From), f.isLive(route.To):
		case len(f.channelsOf(tapOf(route.From, service.SendTap))) == 0:
			missing = append(missing, route.From.Path())
		case caller:
			err = f.replaceCaller(route)
		default:
			err = f.replaceProvider(route)
		}
		if err != nil {
			return nil, err
		}
	}
	return missing, nil
}

func tapOf(port *spec.Port, suffix string) *spec.Port {
	return &spec.Port{Owner: port.Owner, Name: port.Name + "." + suffix}
}

// listener takes the samples of one of a port's taps, with their recorded stamps and numbers.
type listener struct {
	suffix string
	kind   *cells.Kind
	take   func(*cells.Cell)
}

func (f *Feed) listen(port *spec.Port, listeners ...listener) error {
	for _, l := range listeners {
		for _, c := range f.channelsOf(tapOf(port, l.suffix)) {
			converter, err := f.converter(c, l.kind.Spec)
			if err != nil {
				return err
			}
			f.goalTaps[c] = func(m *mcap.Message) error {
				payload, err := converter.Convert(m.Data)
				if err != nil {
					return err
				}
				cell, err := service.Decoded(l.kind, payload)
				if err == nil {
					cell.Label(clock.Time(m.PublishTime), uint64(m.Sequence))
					l.take(cell)
				}
				return err
			}
		}
	}
	return nil
}

func (f *Feed) repeatGoal(m *mcap.Message) error {
	if tap := f.goalTaps[m.Channel]; tap != nil {
		return tap(m)
	}
	return nil
}

// pastCaller sends and cancels goals when the recorded caller did.
type pastCaller struct{ provider service.GoalProvider }

func (*pastCaller) Feedback(uint64, *cells.Cell) bool    { return true }
func (c *pastCaller) Done(goal uint64, _ service.Ending) { c.provider.Release(goal) }

func (f *Feed) replaceCaller(route *spec.Route) error {
	provider := f.program.GoalServer(route.To)
	caller := &pastCaller{provider}
	return f.listen(route.From,
		listener{service.SendTap, provider.Kinds().Goal, func(c *cells.Cell) { provider.Send(caller, c.Seq(), c) }},
		listener{service.CancelTap, service.NumberKind(), func(c *cells.Cell) { provider.Cancel(caller, c.Msg.(*cells.Msg[uint64]).Data) }},
		listener{service.DoneTap, service.VerdictKind(), func(c *cells.Cell) {
			if v := verdictIn(c); v.Outcome == outcome.Canceled { // it may have stopped
				provider.Cancel(caller, v.Goal)
			}
		}},
	)
}

func verdictIn(c *cells.Cell) service.Verdict { return c.Msg.(*cells.Msg[service.Verdict]).Data }

// pastProvider ends the caller's nth goal as the nth recorded one ended, and no earlier.
type pastProvider struct {
	caller service.GoalCaller
	source string
	sent   uint64                    // the last goal of this run
	past   uint64                    // the last that was recorded so far
	result *cells.Cell               // for the next verdict
	early  map[uint64]service.Ending // of goals that this run has yet to send
}

func (f *Feed) replaceProvider(route *spec.Route) error {
	caller := f.program.GoalClient(route.From)
	p := &pastProvider{caller: caller, source: route.To.Path(), early: map[uint64]service.Ending{}}
	caller.Connect(p)
	return f.listen(route.From,
		listener{service.SendTap, caller.Kinds().Goal, func(c *cells.Cell) { p.past = c.Seq() }},
		listener{service.FeedbackTap, caller.Kinds().Feedback, p.repeatFeedback},
		listener{service.ResultTap, caller.Kinds().Result, func(c *cells.Cell) { p.result = c }},
		listener{service.DoneTap, service.VerdictKind(), p.repeatVerdict},
	)
}

func (p *pastProvider) repeatFeedback(c *cells.Cell) {
	c.SetSource(p.source)
	p.caller.Feedback(p.past, c)
}

func (p *pastProvider) repeatVerdict(c *cells.Cell) {
	v := verdictIn(c)
	end := v.Ending()
	if v.Outcome == outcome.Succeeded {
		end.Result = p.result
	}
	p.result = nil
	if !outcome.Known(v.Outcome) || v.Outcome == outcome.Succeeded && end.Result == nil {
		end = service.Lost("the recording lacks its result")
	}
	if v.Goal > p.sent {
		p.early[v.Goal] = end
	} else {
		p.caller.Done(v.Goal, end)
	}
}

func (p *pastProvider) Send(_ service.GoalCaller, goal uint64, _ *cells.Cell) {
	p.sent = goal
	if end, over := p.early[goal]; over {
		delete(p.early, goal)
		p.caller.Done(goal, end)
	}
}

func (*pastProvider) Cancel(service.GoalCaller, uint64) {}
func (*pastProvider) Release(uint64)                    {}

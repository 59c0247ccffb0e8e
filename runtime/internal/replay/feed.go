package replay

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/bag"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Feed plays a recording into a program, each sample at the time at which it was logged.
type Feed struct {
	*Recording
	assembly *assembly.Assembly
	program  *engine.Program
	replaced map[*spec.Instance]bool
	callees  map[*mcap.Channel]callee
	goalTaps map[*mcap.Channel]goalTap
	targets  map[*mcap.Channel][]*target
	next     func() (*mcap.Message, bool)
	head     *mcap.Message
	replies  map[*spec.Port]func() (*mcap.Message, bool)
	stops    []func()
}

// target is the way from one channel to an inlet.
type target struct {
	inlet     *ports.Inlet
	seq       *uint64 // the inlet's, whichever channel a sample comes from
	numbered  bool    // the messages have the numbers of the inlet's samples
	recorded  *spec.Type
	converter *dynamic.Converter
	unfit     error // why there is no converter
	warned    bool
	static    ros2msg.StaticTransforms // the inlet's; nil unless a reader needs them
}

// NewFeed starts reading. Close must follow.
func NewFeed(r *Recording) *Feed {
	f := &Feed{Recording: r, callees: map[*mcap.Channel]callee{}, targets: map[*mcap.Channel][]*target{}, replies: map[*spec.Port]func() (*mcap.Message, bool){}}
	f.goalTaps = map[*mcap.Channel]goalTap{}
	f.next = f.pull(bag.Selection{Task: "replaying"})
	f.head, _ = f.next()
	return f
}

func (f *Feed) pull(selection bag.Selection) func() (*mcap.Message, bool) {
	next, stop := iter.Pull(f.Messages(selection))
	f.stops = append(f.stops, stop)
	return next
}

// Close ends the reading.
func (f *Feed) Close() {
	for _, stop := range f.stops {
		stop()
	}
}

// Epoch is where the program's clock is to start, so that its ticks fall as they did.
func (f *Feed) Epoch() clock.Time {
	due, _ := f.Due()
	// Among several files, one that robogen did not record may start earlier.
	if f.Run != nil && f.Run.HasOrigin && (f.Files() == 1 || clock.Time(f.Run.Origin) < due) {
		return clock.Time(f.Run.Origin)
	}
	return due
}

// Connect finds a channel for each inlet of an assembled program.
func (f *Feed) Connect(a *assembly.Assembly, replaced map[*spec.Instance]bool) error {
	program := a.Program
	f.assembly, f.program, f.replaced = a, program, replaced
	f.standInForReaders()
	missing, err := f.connectCallers()
	if err != nil {
		return err
	}
	missingGoals, err := f.connectGoals()
	if err != nil {
		return err
	}
	missing = append(missing, missingGoals...)
	for _, inlet := range program.Inlets() {
		if f.isLive(inlet.Spec()) {
			continue
		}
		channels := withoutCopies(f.channelsOf(inlet.Spec()))
		if len(channels) == 0 {
			missing = append(missing, inlet.Spec().Path())
		} else if err := f.connectInlet(inlet, channels); err != nil {
			return err
		}
	}
	switch played := len(f.targets) + len(f.callees) + len(f.goalTaps); {
	case played+len(missing) == 0 && !program.Bridged():
		return errors.New("no running leaf reads a replaced one; name the leaves to replace with --replace")
	case played == 0 && len(missing) > 0:
		return fmt.Errorf("it holds none of the outputs %s; give --map TOPIC=OUTPUT for its topics %s", strings.Join(missing, ", "), strings.Join(f.topics(), ", "))
	case len(missing) > 0:
		program.Log().Warn("the recording does not hold these outputs, so they stay silent", "outputs", strings.Join(missing, ", "))
	}
	return nil
}

// connectInlet fails where no channel fits. Otherwise the messages of one that does not are counted as lost.
func (f *Feed) connectInlet(inlet *ports.Inlet, channels []*mcap.Channel) error {
	var misfits []error
	seq := new(uint64)
	port := channels[0].Metadata[record.PortKey]
	numbered := port != "" && !slices.ContainsFunc(channels, func(c *mcap.Channel) bool { return c.Metadata[record.PortKey] != port })
	static := f.staticTransforms(inlet.Spec(), numbered)
	for _, c := range channels {
		t := &target{inlet: inlet, seq: seq, numbered: numbered, static: static}
		t.recorded, _ = record.TypeOf(c) // the converter reports it
		if t.converter, t.unfit = f.converter(c, inlet.Spec().Type); t.unfit != nil {
			misfits = append(misfits, t.unfit)
		}
		f.targets[c] = append(f.targets[c], t)
	}
	if len(misfits) == len(channels) {
		return misfits[0]
	}
	return nil
}

// staticTransforms returns nil unless an output is played from what may be several writers, to a reader that needs all.
func (f *Feed) staticTransforms(output *spec.Port, ownSamples bool) ros2msg.StaticTransforms {
	needs := func(route *spec.Route) bool { return route.From == output && ros2msg.NeedsGathering(route.To) }
	if ownSamples && !output.Owner.IsROS() || !slices.ContainsFunc(f.assembly.System.Routes, needs) {
		return nil
	}
	return ros2msg.StaticTransforms{}
}

// Due returns when the next message was logged. Those that feed nothing count, so that a replay lasts as long as its run.
func (f *Feed) Due() (clock.Time, bool) {
	if f.head == nil {
		return 0, false
	}
	return clock.Time(f.head.LogTime), true
}

// Deliver injects the next message.
func (f *Feed) Deliver() {
	for _, t := range f.targets[f.head.Channel] {
		if err := t.inject(f.head); err != nil {
			if t.inlet.CountLost(1, queue.Malformed); !t.warned {
				f.warnOfLoss(err)
			}
			t.warned = true
		}
	}
	if err := errors.Join(f.repeatCall(f.head), f.repeatGoal(f.head), f.repeatChange(f.head)); err != nil {
		f.warnOfLoss(err)
	}
	f.head, _ = f.next()
}

func (f *Feed) warnOfLoss(why error) {
	f.program.Log().Warn("a recorded message is left out", "topic", diag.Printable(f.head.Channel.Topic), "error", diag.Printable(why.Error()))
}

func (t *target) inject(m *mcap.Message) error {
	if t.unfit != nil {
		return t.unfit
	}
	stamp := m.PublishTime
	if t.numbered {
		*t.seq += uint64(m.Sequence - uint32(*t.seq)) // only the low half was kept
		if m.Sequence == 1 {
			*t.seq = 1
		}
	} else {
		*t.seq++
	}
	if m.Channel.Metadata[record.PortKey] == "" {
		header, set := dynamic.HeaderStamp(t.recorded, m.Data)
		if stamp = cmp.Or(stamp, m.LogTime); set {
			stamp = header
		}
	}
	payload, err := t.converter.Convert(m.Data)
	if err != nil {
		return err
	}
	if t.static != nil {
		payload = t.static.Gather(payload)
	}
	return t.inlet.Inject(payload, clock.Time(stamp), *t.seq, false)
}

// Answer gives the callers of a replaced provider the responses that they got, in order.
func (f *Feed) Answer(reply *spec.Port) ([]byte, error) {
	channels := f.channelsOf(reply)
	if len(channels) == 0 {
		return nil, outcome.ErrUnavailable
	}
	if f.replies[reply] == nil {
		f.replies[reply] = f.pull(bag.Selection{Channels: func(c *mcap.Channel) bool { return slices.Contains(channels, c) }})
	}
	m, ok := f.replies[reply]()
	if !ok {
		return nil, fmt.Errorf("%w: the recording holds no more responses", outcome.ErrUnavailable)
	}
	converter, err := f.converter(m.Channel, reply.Type)
	if err != nil {
		return nil, outcome.Unusable(err)
	}
	return converter.Convert(m.Data)
}

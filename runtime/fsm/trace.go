package fsm

import (
	"strings"
	"sync"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// kept is how many of its last transitions a machine can list.
const kept = 16

// trace is the transitions that a machine has taken, over all its leaf's restarts: for taps, viewers and tests.
type trace struct {
	chart *spec.Machine
	// members holds the cause for each member, of the transitions that answer a whole bank.
	members [][]string
	output  *ports.Output
	timers  *timers
	taken   []uint64 // by transition
	recent  recent
	stale   bool

	mu        sync.Mutex
	published recent
}

// recent is a ring of the last transitions. One that repeats at once takes no new place.
type recent struct {
	ring  [kept]repeated
	count uint64
}

// step is a transition between two innermost states.
type step struct {
	transition int32 // none at the start and at the end
	member     int32 // of the bank that caused it
	from, to   int32
}

type repeated struct {
	step
	stamp clock.Time
	times uint64
}

var takenType = sample.Type[observe.Transition]{
	Spec:   spec.TransitionType(),
	Encode: func(e *cdr.Encoder, t *observe.Transition) { t.Encode(e) },
	Decode: func(d *cdr.Decoder, t *observe.Transition) { t.Decode(d) },
}

func newTrace(leaf *lifecycle.Leaf, chart *spec.Machine, timers *timers) *trace {
	t := &trace{chart: chart, timers: timers, taken: make([]uint64, len(chart.Transitions))}
	port := &spec.Port{Owner: leaf.Spec(), Name: spec.TransitionsPort, Type: takenType.Spec}
	t.output = leaf.Ports().AddOutput(port, sample.KindOf(&takenType))
	causes := map[string][]string{}
	for _, transition := range chart.Transitions {
		if _, known := causes[transition.On]; !known {
			causes[transition.On] = membersOf(leaf.Spec(), transition.On)
		}
		t.members = append(t.members, causes[transition.On])
	}
	return t
}

// membersOf returns what an event of a bank is called for each member, and nothing for any other.
func membersOf(leaf *spec.Instance, event string) (names []string) {
	bank, outcome, _ := strings.Cut(event, ".")
	candidates := leaf.Inputs
	if outcome != "" && outcome != "missed" {
		candidates = leaf.Requires
	}
	for _, port := range candidates {
		if port.Bank == bank {
			names = append(names, port.Name+event[len(bank):])
		}
	}
	return names
}

// note takes a step's fields one by one, which then stay in registers.
func (t *trace) note(transition, member, from, to int32, stamp clock.Time) {
	if transition != none {
		t.taken[transition]++
	}
	r := &t.recent
	last := &r.ring[(r.count-1)%kept]
	if r.count == 0 || last.transition != transition || last.member != member || last.from != from || last.to != to {
		last = &r.ring[r.count%kept]
		last.step = step{transition, member, from, to}
		last.times = 0
		r.count++
	}
	last.stamp = stamp
	last.times++
	t.stale = true
	if t.output.Tapped() {
		t.show(last)
	}
}

func (t *trace) show(r *repeated) {
	shown := t.describe(r.step)
	if due := t.timers.nextDue(); due != clock.Forever {
		shown.NextTimer = due
	}
	(*t.output.Draft()).Msg.(*sample.Msg[observe.Transition]).Data = shown
	t.output.Write(r.stamp, true)
}

func (t *trace) describe(s step) observe.Transition {
	switch {
	case s.from == none:
		return observe.Transition{To: t.chart.States[s.to].Name, Cause: "start"}
	case s.to == none:
		return observe.Transition{From: t.chart.States[s.from].Name, Cause: "stop"}
	}
	transition := &t.chart.Transitions[s.transition]
	described := observe.Transition{From: t.chart.States[s.from].Name, To: t.chart.States[s.to].Name, Cause: transition.On, Stayed: transition.To == ""}
	if members := t.members[s.transition]; members != nil {
		described.Cause = members[s.member]
	}
	return described
}

func (t *trace) publish() {
	if !t.stale {
		return
	}
	t.stale = false
	t.mu.Lock()
	defer t.mu.Unlock()
	t.published = t.recent
}

// stats returns what was published last. Any goroutine may call it.
func (t *trace) stats() *observe.MachineStats {
	t.mu.Lock()
	r := t.published
	t.mu.Unlock()
	stats := new(observe.MachineStats)
	for i := r.count - min(r.count, kept); i < r.count; i++ {
		last := r.ring[i%kept]
		stats.Recent = append(stats.Recent, observe.Taken{Transition: t.describe(last.step), Index: int(last.transition), Stamp: last.stamp, Times: last.times})
		stats.State = stats.Recent[len(stats.Recent)-1].To
	}
	return stats
}

package activation

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
)

// intake stands before the policy of a leaf with frames. Whatever the policy, it takes transforms and the samples that
// await them as they arrive. So no transform waits for an activation, and no activation for a transform that has come.
type intake struct {
	a    *Activator
	leaf Leaf
	// front merges those links with the ones that activate a fifo or a triggered leaf.
	front *merged
	links []*ports.Link // that of each of its queues
	gates []*ports.Gate

	standing standing
	backlog  backlog
	// alarmAt is when the gates will next be reviewed in any case, and due means that this time has come.
	alarmAt clock.Time
	due     bool
}

// backlog counts what waited at the front when a tick or a set fell due. That goes first, and what came later does not.
type backlog struct {
	counted bool
	left    uint64
}

func newIntake(a *Activator, leaf Leaf) *intake {
	n := &intake{a: a, leaf: leaf, alarmAt: clock.Forever}
	for _, k := range a.ports.Incoming() {
		if k.Gate() != nil {
			n.gates = append(n.gates, k.Gate())
		}
		if k.Gate() != nil || k.Activates() && !k.Route().To.Synchronized() {
			n.links = append(n.links, k)
		}
	}
	n.front = mergeLinks(n.links)
	return n
}

// take is never called: the intake runs each piece of its work as an invocation of its own.
func (n *intake) take(*Activator) (*ports.Input, bool) { return nil, false }

func (n *intake) waiting() bool {
	return n.due || n.standing.owed() || n.front.waiting() || n.openGate() != nil || n.mayFormSet()
}

// mayFormSet is false in a run that has halted, since that closes the entry of a gate and not its exit.
func (n *intake) mayFormSet() bool { return n.a.sync != nil && n.a.sync.waiting() && !n.leaf.Halted() }

// openGate returns a gate whose next sample causes an activation by itself, or nil.
func (n *intake) openGate() *ports.Gate {
	if n.a.sync != nil {
		return nil
	}
	if i := slices.IndexFunc(n.gates, func(g *ports.Gate) bool { return g.Exit().Activates() && g.Open() }); i >= 0 {
		return n.gates[i]
	}
	return nil
}

// run is OnSamples.
func (n *intake) run(most int) (left int, err error) {
	err = n.next()
	if !n.waiting() {
		return 0, err
	}
	return most - 1, err
}

// next does one piece of work. Samples that have passed a gate come before further transforms, which might displace
// those that they passed by.
func (n *intake) next() error {
	n.a.runner.Begin() // max_age needs a fresh reading of the clock
	if gate := n.openGate(); gate != nil {
		return n.deliver(gate.Exit().Input(), gate.Exit().Queue().Take())
	}
	if n.mayFormSet() && !n.due && !n.behind() {
		n.backlog.counted = false
		return n.a.once(n.a.sync)
	}
	err := n.takeFront()
	n.review()
	return err
}

func (n *intake) takeFront() error {
	if d, ok := n.standing.next(); ok {
		return n.deliver(d.Input, d.Cell)
	}
	c, i := n.front.next()
	if c == nil {
		return nil
	}
	n.backlog.left -= min(n.backlog.left, 1)
	k := n.links[i]
	if gate := k.Gate(); gate != nil {
		gate.Hold(c)
		return nil
	}
	n.standing.note(k.Input(), c)
	return n.deliver(k.Input(), c)
}

func (n *intake) deliver(in *ports.Input, c *sample.Cell) error {
	switch {
	case c == nil:
		return nil
	case in.Spec().Activates():
		return n.a.once(delivered{Delivery: Delivery{in, c}})
	}
	return n.a.onTransforms(Delivery{in, c})
}

// delivered is an activation for a sample that has been taken already.
type delivered struct {
	single
	Delivery
}

func (d delivered) take(a *Activator) (*ports.Input, bool) {
	d.Input.Accept(d.Cell)
	a.runner.SetStamp(d.Cell.Stamp())
	a.gather()
	return d.Input, true
}

// onTransforms runs the callback for transforms that cause no activation.
func (a *Activator) onTransforms(d Delivery) error {
	occasion := a.runner.Occasion(journal.Transforms, d.Input.Callback())
	occasion.Stamp = d.Cell.Stamp()
	return a.runner.Run(occasion, func() error {
		d.Input.Accept(d.Cell)
		a.journal(nil, d.Input)
		return d.Input.Handle(d.Cell)
	})
}

func (n *intake) review() {
	n.due = false
	next := clock.Forever
	for _, gate := range n.gates {
		next = min(next, gate.Review())
	}
	if next >= n.alarmAt {
		return
	}
	n.alarmAt = next
	n.leaf.Schedule(next, func() bool { return true }, func() {
		if n.alarmAt == next {
			n.alarmAt = clock.Forever
			n.due = true
			n.a.runner.Seat().MarkReady()
		}
	})
}

func (n *intake) behind() bool {
	if !n.backlog.counted {
		n.backlog = backlog{counted: true, left: n.front.count()}
	}
	return n.standing.owed() || n.backlog.left > 0 && n.front.waiting()
}

// final is OnFinalSample. What a sample lets through the gates is handled with it, since no turn follows.
func (n *intake) final() error {
	err := n.next()
	for err == nil && n.openGate() != nil {
		err = n.next()
	}
	return err
}

// Behind reports whether a tick that is due must let samples go first, so that it finds the frames up to date.
func (a *Activator) Behind() bool {
	n := a.intake
	return n != nil && (n.standing.owed() || a.periodic && n.behind())
}

// ResetFrames readies the frames of a leaf that has some for a fresh struct.
func (a *Activator) ResetFrames() {
	if a.intake == nil {
		return
	}
	a.ports.Frames().Reset()
	a.intake.standing.repeat()
	if a.sync != nil && len(a.intake.gates) > 0 {
		a.sync.dropStaged()
	}
	for _, gate := range a.intake.gates {
		gate.Clear()
	}
}

// Passed reports whether a gate has let through samples that wait for an activation.
func (a *Activator) Passed() bool {
	return a.intake != nil && slices.ContainsFunc(a.intake.gates, (*ports.Gate).Open)
}

// CloseGates accounts for the samples that still await their frames, once the leaf has taken its last.
func (a *Activator) CloseGates() {
	if a.intake != nil {
		for _, gate := range a.intake.gates {
			gate.End()
		}
	}
}

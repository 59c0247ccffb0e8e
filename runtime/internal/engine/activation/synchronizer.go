package activation

import (
	"math"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/match"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// synchronizer is the policy that activates a leaf on sets of samples.
type synchronizer struct {
	leaf    Leaf
	runner  *invoke.Runner
	lanes   []lane
	matcher *match.Matcher
	// unsettled means that the staged samples may hold a set.
	unsettled bool
	expires   bool // some input has a max_age
	stall     stall
}

// lane is one of the inputs. Its samples wait for partners staged in its queue.
type lane struct {
	input    *ports.Input
	link     *ports.Link  // nil where nothing is connected
	queue    *queue.Queue // the link's
	warnings clock.Limiter
	since    sinceLastSet
	disorder disorder
}

func newSynchronizer(run spec.Run, leaf Leaf, runner *invoke.Runner, inputs []*ports.Input) *synchronizer {
	s := &synchronizer{leaf: leaf, runner: runner, lanes: make([]lane, len(inputs))}
	s.stall.tolerance = spec.OrZero(run.Tolerance)
	for i, in := range inputs {
		ln := &s.lanes[i]
		ln.input = in
		if links := in.Links(); len(links) > 0 {
			ln.link = links[0]
			ln.queue = ln.link.Queue()
			s.expires = s.expires || ln.queue.MaxAge > 0
		}
	}
	s.matcher = match.New(len(inputs), s.stall.tolerance, run.Match == spec.Nearest, s)
	return s
}

func (ln *lane) waiting() bool { return ln.queue != nil && ln.queue.Waiting() }

// Unmatched implements match.Store.
func (s *synchronizer) Unmatched(lane int) { s.lanes[lane].queue.DropStaged(0, queue.Unmatched) }

// Late implements match.Store.
func (s *synchronizer) Late(lane, back int) {
	q := s.lanes[lane].queue
	q.DropStaged(q.Staged()-1-back, queue.OutOfOrder)
	s.noteLate(&s.lanes[lane])
}

func (s *synchronizer) waiting() bool {
	for i := range s.lanes {
		if s.lanes[i].waiting() {
			return true
		}
	}
	return s.unsettled
}

func (s *synchronizer) take(a *Activator) (*ports.Input, bool) {
	if s.leaf.Halted() {
		s.unsettled = false
		return nil, false
	}
	// Samples leave their queues only as needed, so that a backlog is bounded by one buffer and not two.
	if !s.unsettled && !s.pull() {
		s.overflow()
	}
	s.unsettled = s.matcher.Next()
	switch {
	case !s.unsettled:
		if s.stall.suspected {
			s.warnOfStall()
		}
		return nil, false
	case s.expires && s.dropExpired():
		return nil, false
	}
	a.gather()
	s.takeSet(a)
	return nil, true
}

func (s *synchronizer) full(lane int) bool {
	return uint64(s.matcher.Len(lane)) >= s.lanes[lane].queue.Buffer
}

// pull stages one sample of each input that has one and has room for it.
func (s *synchronizer) pull() (pulled bool) {
	for i := range s.lanes {
		ln := &s.lanes[i]
		if !ln.waiting() || s.full(i) {
			continue
		}
		c := ln.queue.Stage()
		if c == nil { // its writer is just replacing it
			continue
		}
		if ln.since.note(c.Stamp()) {
			s.stall.suspected = true
		}
		s.matcher.Add(i, int64(c.Stamp()))
		pulled = true
	}
	return pulled
}

// overflow drops a sample of each input that is full and has more coming.
func (s *synchronizer) overflow() {
	for i := range s.lanes {
		ln := &s.lanes[i]
		if !ln.waiting() || !s.full(i) {
			continue
		}
		s.matcher.Realign(i)
		if ln.queue.Overflow == spec.DropNewest {
			ln.queue.Discard(1, queue.Overflowed)
		} else {
			s.matcher.Forget(i)
			ln.queue.DropStaged(0, queue.Overflowed)
		}
		ln.since.overflowed = true
		if ln.queue.Buffer > 1 {
			s.stall.suspected = true
		}
		ln.link.WarnOfOverflow(&ln.warnings)
	}
}

func (s *synchronizer) dropExpired() (dropped bool) {
	for i := range s.lanes {
		if ln := &s.lanes[i]; ln.queue.StagedTooOld() {
			s.matcher.Forget(i)
			ln.queue.DropStaged(0, queue.Expired)
			dropped = true
		}
	}
	return dropped
}

func (s *synchronizer) takeSet(a *Activator) {
	latest := clock.Time(math.MinInt64)
	for i := range s.lanes {
		ln := &s.lanes[i]
		c := ln.queue.TakeStaged()
		s.matcher.Forget(i)
		ln.since.reset()
		ln.disorder.late = max(ln.disorder.late-1, 0)
		a.addEarlier(Delivery{ln.input, c})
		latest = max(latest, c.Stamp())
		if s.matcher.Len(i) == 0 {
			s.unsettled = false
		}
	}
	s.stall.suspected = false
	s.runner.SetStamp(latest)
}

// dropStaged drops the samples that wait for partners.
func (s *synchronizer) dropStaged() {
	for i := range s.lanes {
		for s.matcher.Len(i) > 0 {
			s.matcher.Forget(i)
			s.lanes[i].queue.DropStaged(0, queue.Stopped)
		}
	}
	s.unsettled = false
}

// flush gives up waiting for better partners, at the end of a run.
func (s *synchronizer) flush() {
	s.matcher.End()
	s.unsettled = true
	s.runner.Seat().MarkReady()
}

// end accounts for the staged samples, and explains a run without any set.
func (s *synchronizer) end(discard bool) {
	arrived := 0
	for i := range s.lanes {
		ln := &s.lanes[i]
		for discard && ln.queue != nil && ln.queue.Staged() > 0 {
			ln.queue.DropStaged(0, queue.Stopped)
		}
		arrived += ln.since.arrived
	}
	_, status := s.lanes[0].input.Read()
	if arrived > 0 && status == sample.NoData && !s.stall.warnings.Used() {
		s.warnOfStall()
	}
}

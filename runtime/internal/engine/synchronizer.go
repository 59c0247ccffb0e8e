package engine

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/match"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// lane is an input's store of samples that wait for partners.
type lane interface {
	// stage moves a sample from the link to the store, and returns its stamp.
	stage() (stamp Time, moved bool)
	oldestStamp() Time
	takeStaged()
	dropStaged(i int, why reason)
}

// stallAfter is how far an input's stamps advance without a set before a warning says why.
const stallAfter = 2 * time.Second

// synchronizer activates a leaf on sets of samples.
type synchronizer struct {
	leaf    *Leaf
	lanes   []syncLane
	matcher *match.Matcher
	// unsettled means that the stored samples may hold a set.
	unsettled bool
	stalled   bool
	expires   bool // some input has a max_age
	warnings  limiter
}

type syncLane struct {
	inputPort
	link     *link // nil where nothing is connected
	warnings limiter

	// Since the last set:
	arrived     int
	first, last Time
	overflowed  bool
}

func newSynchronizer(l *Leaf, inputs []inputPort) *synchronizer {
	s := &synchronizer{leaf: l, lanes: make([]syncLane, len(inputs))}
	for i, input := range inputs {
		s.lanes[i].inputPort = input
		if links := input.base().links; len(links) > 0 {
			s.lanes[i].link, s.expires = links[0], s.expires || links[0].maxAge > 0
		}
	}
	s.matcher = match.New(len(inputs), spec.OrZero(l.spec.Run.Tolerance), l.spec.Run.Match == spec.Nearest, s)
	return s
}

func (s *synchronizer) Unmatched(lane int) { s.lanes[lane].dropStaged(0, unmatched) }

func (s *synchronizer) Late(lane, back int) {
	ln := &s.lanes[lane]
	ln.dropStaged(int(ln.link.staged.get())-1-back, outOfOrder)
}

func (s *synchronizer) waiting() bool {
	for i := range s.lanes {
		if s.lanes[i].waiting() {
			return true
		}
	}
	return s.unsettled
}

func (ln *syncLane) waiting() bool { return ln.link != nil && ln.link.waiting() }

func (s *synchronizer) activate() {
	if s.leaf.program.halted.Load() {
		s.unsettled = false
		return
	}
	s.leaf.begin()
	// Samples leave their links only as needed, so that a backlog is bounded by one buffer and not two.
	if !s.unsettled && !s.pull() {
		s.overflow()
	}
	if s.unsettled = s.matcher.Next(); !s.unsettled {
		if s.stalled {
			s.warnOfStall()
		}
	} else if !s.expires || !s.dropExpired() {
		s.deliver()
	}
}

// pull stores one sample of each input that has one and has room for it.
func (s *synchronizer) pull() (pulled bool) {
	for i := range s.lanes {
		ln := &s.lanes[i]
		if !ln.waiting() || uint64(s.matcher.Len(i)) >= ln.link.buffer {
			continue
		}
		stamp, moved := ln.stage()
		if !moved {
			continue
		}
		if ln.last = stamp; ln.arrived == 0 {
			ln.first = ln.last
		}
		ln.arrived++
		s.stalled = s.stalled || ln.arrived > 2 && ln.last.Sub(ln.first).Abs() >= stallAfter
		s.matcher.Add(i, int64(ln.last))
		pulled = true
	}
	return pulled
}

// overflow drops a sample of each input that is full and has more coming.
func (s *synchronizer) overflow() {
	for i := range s.lanes {
		ln := &s.lanes[i]
		if !ln.waiting() || uint64(s.matcher.Len(i)) < ln.link.buffer {
			continue
		}
		s.matcher.Realign(i)
		if k := ln.link; k.overflow == spec.DropNewest {
			k.samples.discard(k.head.get()+1, overflowed)
		} else {
			s.matcher.Forget(i)
			ln.dropStaged(0, overflowed)
		}
		ln.overflowed, s.stalled = true, s.stalled || ln.link.buffer > 1
		ln.link.warnOfOverflow(&ln.warnings)
	}
}

func (s *synchronizer) dropExpired() (dropped bool) {
	for i := range s.lanes {
		if ln := &s.lanes[i]; ln.link.maxAge > 0 && ln.link.expired(ln.oldestStamp()) {
			s.matcher.Forget(i)
			ln.dropStaged(0, expired)
			dropped = true
		}
	}
	return dropped
}

func (s *synchronizer) deliver() {
	l, latest := s.leaf, Time(math.MinInt64)
	s.stalled = false
	for i := range s.lanes {
		ln := &s.lanes[i]
		s.matcher.Forget(i)
		ln.takeStaged()
		latest = max(latest, l.stamp)
		ln.arrived, ln.overflowed = 0, false
		s.unsettled = s.unsettled && s.matcher.Len(i) > 0
	}
	l.activations.add(1)
	if l.stamp = latest; len(l.gathered) > 0 && !l.gather(latest) {
		return
	}
	for i := range s.lanes {
		if !s.lanes[i].call() {
			return
		}
	}
	l.step()
}

// flush gives up waiting for better partners, at the end of a run.
func (s *synchronizer) flush() {
	s.matcher.End()
	s.unsettled = true
	s.leaf.markReady()
}

// end accounts for the stored samples, and explains a run without any set.
func (s *synchronizer) end(discard bool) {
	arrived := 0
	for i := range s.lanes {
		ln := &s.lanes[i]
		for discard && ln.link != nil && ln.link.staged.get() > 0 {
			ln.dropStaged(0, stopped)
		}
		arrived += ln.arrived
	}
	if arrived > 0 && !s.warnings.used && s.lanes[0].base().turn == 0 {
		s.warnOfStall()
	}
}

func (s *synchronizer) warnOfStall() {
	if s.stalled = false; s.warnings.allow(s.leaf.Clock()) {
		s.leaf.Log().Warn("samples arrive but form no set", "cause", s.stallCause())
	}
}

func (s *synchronizer) stallCause() string {
	var silent, full, restarted []string
	oldest, latest := &s.lanes[0], &s.lanes[0]
	for i := range s.lanes {
		ln := &s.lanes[i]
		switch name := ln.base().port.Name; {
		case ln.arrived == 0 && s.matcher.Len(i) == 0:
			silent = append(silent, name)
		case ln.overflowed:
			full = append(full, name)
		case s.matcher.Epoch(i) != s.matcher.Epoch(0):
			restarted = append(restarted, name)
		}
		if ln.last < oldest.last {
			oldest = ln
		} else if ln.last > latest.last {
			latest = ln
		}
	}
	behind := fmt.Sprintf("the stamps of %s are %s behind those of %s", oldest.base().port.Name, latest.last.Sub(oldest.last), latest.base().port.Name)
	switch {
	case len(silent) > 0:
		return "nothing arrives on " + strings.Join(silent, ", ")
	case len(full) > 0:
		return fmt.Sprintf("%s overflowed while waiting: %s", strings.Join(full, ", "), behind)
	case len(restarted) > 0:
		return fmt.Sprintf("stamps jumped back on only some inputs: %s and %s are in different epochs", s.lanes[0].base().port.Name, restarted[0])
	case s.matcher.Miss() > 0:
		return fmt.Sprintf("stamps are %s apart, and the tolerance is %s", s.matcher.Miss(), spec.OrZero(s.leaf.spec.Run.Tolerance))
	}
	return behind
}

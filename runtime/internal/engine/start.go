package engine

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/alarm"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/course"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
)

// beginning is what is settled between the last Start and the first activation.
type beginning struct {
	hasSources atomic.Bool
	// done means that the span of the run is known, too.
	done atomic.Bool

	deadline time.Time // zero where there is none
	announce func()    // may be nil
}

// EndBy has a live run end at a deadline, where Options.For would let it go on for longer. It comes before Start.
func (p *Program) EndBy(deadline time.Time) { p.beginning.deadline = deadline }

// OnBegin has announce called at the moment from which Options.For counts. It comes before Start.
func (p *Program) OnBegin(announce func()) { p.beginning.announce = announce }

// Run runs an assembled program to its end. Cancelling ctx is Shutdown.
func (p *Program) Run(ctx context.Context) error {
	p.Start(ctx)
	return p.Wait()
}

// Start starts the leaves, readers first, and lets them run. Wait must follow.
func (p *Program) Start(ctx context.Context) {
	p.options.PortableTimer = p.options.PortableTimer || alarm.WantsPortable(ctx)
	p.crew.Start()
	p.supervisor.start(ctx)
	steps := p.startSteps()
	for _, instance := range p.order.starting {
		if p.Ending() {
			return
		}
		if l := p.leaves[instance]; !l.Absent() {
			steps.await(instance)
			l.Seat().Call(l.Start)
		}
	}
	if !p.Ending() {
		p.begin()
	}
}

// begin fixes the origin of the ticks and lets the threads activate their leaves.
func (p *Program) begin() {
	sources := map[*lifecycle.Leaf]bool{}
	for _, t := range p.threads {
		for _, l := range t.leaves {
			if l.IsSource() {
				sources[l] = true
			}
		}
	}
	// Each thread is a driver until it has counted its own, so that the first to finish cannot end the run.
	p.course.AddDrivers(len(p.threads))
	if p.options.Feed != nil {
		p.course.AddDrivers(1)
	}
	hasSources := len(sources) > 0 || p.options.Feed != nil
	if p.livesForROS(hasSources) {
		p.course.AddDrivers(1)
		hasSources = true
	}
	p.beginning.hasSources.Store(hasSources)
	joined := p.fixSpan()
	for _, t := range p.threads {
		t.Send(func() {
			t.SetActive(p.course.Phase() < course.Stopping)
			for _, l := range t.leaves {
				if !l.Absent() && !l.Seat().Abandoned() {
					l.Begin(sources[l] || !hasSources, joined)
				}
			}
			p.course.RemoveDriver()
		})
	}
	if p.live != nil {
		p.startLiveClock()
	}
	if bridge := p.options.Bridge; bridge != nil {
		bridge.Begin()
	}
}

// fixSpan returns when this process came to the run, which may have been under way.
func (p *Program) fixSpan() (joined clock.Time) {
	span := p.world.Span
	joined = p.Now()
	span.Origin = joined
	if peers := p.options.Peers; peers != nil {
		peers.Reach(len(p.order.model))
		span.Origin = peers.Begin()
		joined = max(joined, span.Origin)
	}
	if limit := p.options.For; limit != nil {
		span.End = joined.Add(min(*limit, clock.Forever.Sub(joined)-1))
	}
	if deadline := p.beginning.deadline; !deadline.IsZero() {
		now := p.Now()
		left := min(time.Until(deadline), span.End.Sub(now))
		span.End = max(joined, now.Add(left))
	}
	p.beginning.done.Store(true)
	if p.beginning.announce != nil {
		p.beginning.announce()
	}
	return joined
}

func (p *Program) startLiveClock() {
	if end := p.world.Span.End; end != clock.Forever {
		p.live.Schedule(end, &clock.Alarm{
			Rank:   math.MaxInt,
			Wanted: func() bool { return true },
			Ring:   func() { p.course.Enter(course.Draining) },
		})
	}
	if p.options.PortableTimer {
		p.live.Start(alarm.Portable())
	} else {
		p.live.Start(alarm.Precise())
	}
}

// Origin returns when tick 0 was due, once that is known. Any goroutine may call it.
func (p *Program) Origin() (clock.Time, bool) {
	if !p.beginning.done.Load() {
		return 0, false
	}
	return p.world.Span.Origin, true
}

package engine

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// How long a loop may go on at the end of a live run before it is cut.
const (
	loopGraceAfterSources = time.Second
	loopGraceAfterTime    = 100 * time.Millisecond
)

// supervisor sees to it that a run that is ending does end.
type supervisor struct {
	*Program
	seen    phase
	cut     *time.Timer
	watches []watch // by thread
}

// watch is what a thread was last seen doing, and for how long.
type watch struct {
	doing, advances uint64
	stuckFor        time.Duration
}

func (p *Program) startSupervisor(ctx context.Context) {
	var running sync.WaitGroup
	done := make(chan struct{})
	running.Go(func() { (&supervisor{Program: p}).run(ctx.Done(), done) })
	p.stopSupervisor = func() {
		close(done)
		running.Wait()
	}
}

func (s *supervisor) run(cancelled, done <-chan struct{}) {
	interval := max(s.options.StopTimeout/10, time.Millisecond)
	rounds := time.NewTicker(interval)
	rounds.Stop() // until the run is ending: an idle program uses no CPU
	s.cut = time.NewTimer(time.Hour)
	s.cut.Stop()
	defer rounds.Stop()
	defer s.cut.Stop()
	for {
		select {
		case <-done:
			return
		case <-cancelled:
			cancelled = nil
			s.Shutdown()
		case <-s.phaseChanged:
			if s.watches == nil {
				s.watches = make([]watch, len(s.threads))
				rounds.Reset(interval)
			}
			s.followPhase()
		case <-s.cut.C:
			if s.currentPhase() < phaseHalting {
				s.cutLoops()
			}
		case <-rounds.C:
			s.watchThreads(interval)
		}
	}
}

func (s *supervisor) followPhase() {
	current := s.currentPhase()
	if current == s.seen {
		return
	}
	switch s.seen = current; {
	case current >= phaseHalting:
		for _, k := range s.links {
			k.release()
		}
	case s.options.Virtual: // it cuts loops by count, so that runs are alike
	case current == phaseFinishing:
		s.cut.Reset(loopGraceAfterSources)
	default:
		s.cut.Reset(loopGraceAfterTime)
	}
	for _, t := range s.threads {
		t.rouse()
	}
}

func (s *supervisor) watchThreads(interval time.Duration) {
	for i, t := range s.threads {
		w, now := &s.watches[i], watch{doing: t.doing.get(), advances: t.advances.get()}
		if l, _ := t.current(); l != nil {
			now.advances += l.countActivations() // one advance may be many activations
		}
		switch {
		case now.doing == 0 || now.doing != w.doing || now.advances != w.advances:
			*w = now
		case t.blocked.get() == 1 && !s.halted.Load(): // its reader is slow or stuck, not it
		default:
			if w.stuckFor += interval; w.stuckFor >= s.options.StopTimeout {
				*w = watch{}
				s.abandon(t)
			}
		}
	}
}

// abandon gives up on the callback that a thread is in, and gives the thread's other leaves a new goroutine.
func (s *supervisor) abandon(t *thread) {
	l, id := t.current()
	if l == nil {
		return
	}
	l.abandoned.Store(true)
	l.troubled.Store(true)
	l.endTasks()
	err := fmt.Errorf("%s has not returned after %s", l.callbackName(id), s.options.StopTimeout)
	if id == callbackGo {
		err = fmt.Errorf("a goroutine started with Go has not returned %s after Stop", s.options.StopTimeout)
	}
	l.Log().Error(err.Error() + "; stopping without it")
	s.fail(fmt.Errorf("%s: %w", l.spec.Name(), err))
	go func() {
		t.doing.set(0)
		t.blocked.set(0)
		l.errors.add(1)
		l.postsDue = false
		l.retire(leafFailed)
		t.answer()
		t.loop()
	}()
}

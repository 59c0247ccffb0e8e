package action

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
)

// cutShortValue is the value in the journal where a goal ends that was still winding down. No code runs for that.
const cutShortValue = "cut short"

// windDown is the time that a provider has asked for.
type windDown struct {
	limit time.Duration
	over  atomic.Bool
}

// Interrupt runs the Cancel method for the current goal, if there is one and that has not run yet.
func (s *Server) Interrupt(why outcome.Goal) {
	w := s.current
	if w == nil || w.interruption != 0 {
		return
	}
	err := s.runCancel(w, why)
	if w.Active() {
		s.awaitWindDown(w)
	}
	s.check(s.onCancel, err)
}

func (s *Server) runCancel(w *work, why outcome.Goal) error {
	w.interruption = why
	return s.runner.Run(s.occasion(journal.Cancel, s.onCancel, why.String()), func() error {
		windsDown := false
		defer func() { // also after a panic
			if !windsDown {
				w.Stopped()
			}
		}()
		err := s.code.Cancel(w.handle)
		windsDown = err == nil && w.windDown != nil
		return err
	})
}

func (s *Server) awaitWindDown(w *work) {
	wind := w.windDown
	now := s.runner.Clock()
	due := now.Add(min(wind.limit, clock.Forever.Sub(now)))
	s.leaf.Schedule(due, func() bool { return !wind.over.Load() }, func() {
		if w.Active() {
			s.check(s.onCancel, s.cutShort(fmt.Errorf("the goal has not stopped within the %s that WindDown asked for", wind.limit)))
		}
	})
}

// cutShort ends the goal that is winding down, and returns the failure that it is given.
func (s *Server) cutShort(failure error) error {
	return s.runner.Run(s.occasion(journal.Cancel, s.onCancel, cutShortValue), func() error {
		s.current.Stopped()
		return failure
	})
}

// reenactCancel does nothing where today's code has ended the goal earlier, which has shown as a difference.
func (s *Server) reenactCancel(e *journal.Entry) error {
	if s.current == nil {
		return nil
	}
	if why := outcome.Named(e.Value); outcome.Known(why) {
		return s.runCancel(s.current, why)
	}
	return s.cutShort(nil)
}

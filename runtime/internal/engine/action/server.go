package action

import (
	"errors"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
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

// Server is a port that provides an action. It has at most one goal that its leaf's code knows of, and one that waits
// for that to end.
type Server struct {
	common
	code               ProviderCode
	onAccept, onCancel invoke.Callback
	source             string

	given, progress, successes *ports.Output
	draft                      *sample.Cell

	current, next *work
	spareResult   spare
	warnings      clock.Limiter
}

// NewServer adds a port that provides an action to a leaf. name is what follows Accept and Cancel in its methods' names.
func NewServer(l *lifecycle.Leaf, port *spec.Port, kinds service.GoalKinds, name string, code ProviderCode) *Server {
	s := &Server{code: code, source: port.Path()}
	s.init(l, s, port, kinds)
	s.onAccept = s.runner.AddCallback("Accept" + name)
	s.onCancel = s.runner.AddCallback("Cancel" + name)
	s.given = s.addGiven(service.GoalTap, kinds.Goal)
	s.progress = s.addWritten(service.ProgressTap, kinds.Feedback)
	s.successes = s.addWritten(service.SuccessTap, kinds.Result)
	s.verdicts = s.addWritten(service.EndTap, service.VerdictKind())
	s.verdict = s.verdicts.Kind().New("")
	return s
}

// Send implements service.GoalProvider.
func (s *Server) Send(from service.GoalCaller, goal uint64, data *sample.Cell) {
	s.demand(1)
	s.desk.post(deskOf(from), letter{to: s, subject: newGoal, from: from, goal: goal, data: data})
}

// Cancel implements service.GoalProvider.
func (s *Server) Cancel(from service.GoalCaller, goal uint64) {
	s.desk.post(deskOf(from), letter{to: s, subject: cancelGoal, from: from, goal: goal})
}

// deskOf returns nil for a stand-in.
func deskOf(caller service.GoalCaller) *desk {
	if c, local := caller.(*Client); local {
		return c.desk
	}
	return nil
}

// Release implements service.GoalProvider.
func (s *Server) Release(uint64) { s.demand(-1) }

// demand keeps a leaf that runs on demand running. Any goroutine may call it.
func (s *Server) demand(change int) {
	if !s.leaf.Absent() {
		s.leaf.ReadersChanged(change, observe.Demanding)
	}
}

// read accepts a goal only when nothing more is known of it, so that none is begun that has been canceled or replaced.
func (s *Server) read(l letter) {
	s.follow(l)
	if !s.canAccept() || s.desk.inBatch(s) {
		return
	}
	for _, late := range s.desk.takeLate(s) {
		s.follow(late) // no code runs, since there is no current goal
	}
	if s.canAccept() {
		w := s.next
		s.next = nil
		w.number = s.given.LastWritten("").Seq + 1
		s.check(s.onAccept, s.accept(w))
	}
}

func (s *Server) follow(l letter) {
	switch {
	case l.subject == newGoal:
		s.receive(&work{server: s, caller: l.from, goal: l.goal, data: l.data})
	case l.subject == goOn:
	case s.next.is(l.from, l.goal):
		s.dismissNext(service.Ending{Outcome: outcome.Canceled})
	case s.current.is(l.from, l.goal):
		s.Interrupt(outcome.Canceled)
	}
}

func (s *Server) canAccept() bool { return s.current == nil && s.next != nil && s.available() }

func (s *Server) available() bool { return !s.desk.closed && s.leaf.State() == lifecycle.Running }

// receive makes a goal the next one, or turns it away.
func (s *Server) receive(w *work) {
	s.goals.Add(1)
	s.leaf.WakeForGoal()
	busy := s.next != nil || s.current != nil && s.current.interruption == 0
	switch {
	case !s.available():
		w.answer(service.Lost(s.source + " is not running"))
	case busy && s.port.Service.Action.Busy == spec.Reject:
		w.answer(service.Ending{Outcome: outcome.Rejected, Err: &outcome.ProviderError{Err: outcome.ErrBusy}})
	default:
		s.dismissNext(service.Ending{Outcome: outcome.Preempted})
		s.next = w
		s.Interrupt(outcome.Preempted)
	}
}

func (s *Server) dismissNext(end service.Ending) {
	if s.next != nil {
		s.next.answer(end)
		s.next = nil
	}
}

// accept returns the leaf's own failure. An error that the code returns is none.
func (s *Server) accept(w *work) error {
	s.current = w
	s.demand(1) // it may have to wind down for a caller that has gone
	declined := false
	err := s.runner.Run(s.occasion(journal.Accept, s.onAccept, ""), func() error {
		s.show(s.given, w.data)
		s.noteGiven(s.given)
		w.handle = s.code.Wrap(w.data, w)
		w.handBack()
		returned := false
		defer func() {
			if !returned {
				w.Abort(errors.New(s.runner.Name(s.onAccept) + " has panicked"))
			}
		}()
		err := s.ask(w)
		returned = true
		if err != nil {
			declined = s.runner.Fault() == nil
			w.reject(err)
		} else if caller, listens := w.caller.(service.GoalAcceptee); listens {
			caller.Accepted(w.goal)
		}
		return err
	})
	if declined {
		return nil
	}
	return err
}

// ask runs Accept. The events that it raises do not count if it rejects the goal.
func (s *Server) ask(w *work) error {
	m := s.leaf.Machine()
	if m == nil {
		return s.code.Accept(w.handle)
	}
	mark := m.MarkRaised()
	accepted := false
	defer func() { // also after a panic
		if !accepted {
			m.DropRaised(mark)
		}
	}()
	err := s.code.Accept(w.handle)
	accepted = err == nil
	return err
}

func (s *Server) open() { s.current = nil }

func (s *Server) close() {
	s.dismissNext(service.Lost(s.source + " has stopped"))
	s.Interrupt(outcome.Lost)
	if s.current != nil {
		s.check(s.onCancel, s.cutShort(nil))
	}
}

func (s *Server) stats() observe.GoalStats { return s.counters() }

func (s *Server) plays(e *journal.Entry) bool {
	return e.Name == s.port.Name && (e.Kind == journal.Accept || e.Kind == journal.Cancel)
}

func (s *Server) reenact(e *journal.Entry, fetch journal.Fetch) (failure, err error) {
	if e.Kind == journal.Cancel {
		return s.reenactCancel(e), nil
	}
	data, err := s.recorded(e, 0, s.kinds.Goal, fetch)
	if err != nil {
		return nil, err
	}
	return s.accept(&work{server: s, number: e.Taken[0].Seq, data: data}), nil
}

package rosnode

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// GoalID is the UUID of a goal.
type GoalID = envelope.GoalID

// Outcome is how a goal has ended.
type Outcome int

// The outcomes. Only a client sees the last two.
const (
	Succeeded Outcome = iota + 1
	Aborted
	Canceled
	Rejected
	Lost
)

func (o Outcome) String() string {
	return [...]string{"open", "succeeded", "aborted", "canceled", "rejected", "lost"}[o]
}

// ServerGoal is a goal that a ROS client has sent.
type ServerGoal struct {
	server *ActionServer
	info   envelope.GoalInfo
	from   origin

	status       envelope.Status // Unknown until it is accepted
	rejected     bool
	cancelWanted bool     // before it was accepted
	waiters      []origin // for its result
	response     []byte   // of get_result, once it has ended
	expiry       *time.Timer
}

// ID returns the goal's UUID.
func (g *ServerGoal) ID() GoalID { return g.info.ID }

// Accept tells the client that work on the goal has begun.
func (g *ServerGoal) Accept() { g.server.guard.do(g.accept) }

// Reject refuses the goal, unless it has been accepted.
func (g *ServerGoal) Reject() { g.server.guard.do(g.reject) }

// Feedback accepts the goal if that is still to do, and publishes its progress.
func (g *ServerGoal) Feedback(payload []byte) {
	s := g.server
	s.guard.do(func() {
		g.accept()
		switch {
		case g.rejected || g.status.Ended():
		case envelope.Check(payload) != nil:
			s.malformed.Add(1)
		default:
			s.write(s.feedback, rtps.Message{Data: envelope.WithGoalID(g.info.ID, payload)})
		}
	})
}

// End accepts the goal if that is still to do, and ends it. A result that is nil is the zero value of its type.
// Only the first end counts.
func (g *ServerGoal) End(o Outcome, result []byte) {
	status := envelope.Aborted
	switch o {
	case Succeeded:
		status = envelope.Succeeded
	case Canceled:
		status = envelope.Canceled
	}
	g.server.guard.do(func() {
		g.cancelWanted = false // it is too late for that
		g.accept()
		g.end(status, result)
	})
}

func (g *ServerGoal) undecided() bool { return g.status == envelope.Unknown && !g.rejected }

func (g *ServerGoal) accept() {
	if !g.undecided() {
		return
	}
	g.status = envelope.Executing
	g.server.sendGoal.reply(g.from, envelope.Verdict(true, g.info.Stamp))
	g.server.publishStatus()
	if g.cancelWanted {
		g.cancel()
	}
}

func (g *ServerGoal) reject() {
	if !g.undecided() {
		return
	}
	g.rejected = true
	g.server.sendGoal.reply(g.from, envelope.Verdict(false, 0))
	g.leave(g.server.response(envelope.Unknown, nil))
}

func (g *ServerGoal) cancel() {
	g.cancelWanted = true
	if g.status != envelope.Executing {
		return
	}
	g.status = envelope.Canceling
	g.server.publishStatus()
	g.server.guard.later(func() { g.server.handler.OnCancel(g) })
}

func (g *ServerGoal) end(status envelope.Status, result []byte) {
	if g.rejected || g.status.Ended() {
		return
	}
	g.status = status
	g.response = g.server.response(status, result)
	g.leave(g.response)
	g.server.keep(g)
	g.server.publishStatus()
}

// leave takes the goal from the open ones, and answers those who wait for its result.
func (g *ServerGoal) leave(response []byte) {
	g.server.open = slices.DeleteFunc(g.server.open, func(other *ServerGoal) bool { return other == g })
	for _, waiter := range g.waiters {
		g.server.getResult.reply(waiter, response)
	}
	g.waiters = nil
}

package rosnode

import (
	"math"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// The bounds of an action's goals, and of the results that it keeps.
const (
	maxOpenGoals     = 256
	maxResultWaiters = 16 // of one goal
	maxResults       = 256
	maxResultBytes   = rtps.MaxSample
	resultTime       = 15 * time.Minute // as in Humble; later releases keep a result for less
)

// GoalHandler is the code behind an action's server.
type GoalHandler struct {
	// OnGoal answers, now or later, with Accept or Reject.
	OnGoal func(g *ServerGoal, goal []byte)
	// OnCancel is called at most once for a goal that was accepted: when a client asks, or the goal's own has gone.
	// The goal goes on until End.
	OnCancel func(g *ServerGoal)
}

// ActionServer serves an action.
type ActionServer struct {
	*member
	handler    GoalHandler
	resultType *spec.Type

	sendGoal, cancelGoal, getResult *responder
	feedback, status                *rtps.Writer

	open        []*ServerGoal // the oldest first
	ended       []*ServerGoal // likewise, with their results
	resultBytes int
}

// ServeAction adds the server of an action.
func (n *Node) ServeAction(name string, t rostype.Action, h GoalHandler) (*ActionServer, error) {
	s := &ActionServer{handler: h, resultType: t.Result}
	err := n.add(ServesAction, name, t.Name, func(m *member) {
		s.member = m
		s.feedback = m.newWriter(writerConfig(n.describe(graph.Topic(name+graph.Feedback), t.Feedback, Default.policies(0), ""), nil))
		s.status = m.newWriter(writerConfig(n.describe(graph.Topic(name+graph.Status), t.Status, Latched.policies(0), ""), nil))
		s.getResult = newResponder(m, name+graph.GetResult, t.GetResult, s.askedForResult)
		s.cancelGoal = newResponder(m, name+graph.CancelGoal, t.CancelGoal, s.askedToCancel)
		s.sendGoal = newResponder(m, name+graph.SendGoal, t.SendGoal, s.sentGoal)
		m.onPeers = s.cancelOrphans
		m.onClose = s.close
	})
	return orNil(s, err)
}

func (s *ActionServer) find(id GoalID) *ServerGoal {
	for _, goals := range [][]*ServerGoal{s.open, s.ended} {
		if at := slices.IndexFunc(goals, func(g *ServerGoal) bool { return g.info.ID == id }); at >= 0 {
			return goals[at]
		}
	}
	return nil
}

func (s *ActionServer) sentGoal(from origin, request []byte) {
	id, goal, err := envelope.CutGoalID(request)
	switch {
	case err != nil:
		s.malformed.Add(1)
		s.sendGoal.reply(from, envelope.Verdict(false, 0))
	case s.find(id) != nil || len(s.open) >= maxOpenGoals || !s.node.present(from.writer.Prefix):
		s.dropped.Add(1)
		s.sendGoal.reply(from, envelope.Verdict(false, 0))
	default:
		g := &ServerGoal{server: s, info: envelope.GoalInfo{ID: id, Stamp: time.Now().UnixNano()}, from: from}
		s.open = append(s.open, g)
		s.guard.later(func() { s.handler.OnGoal(g, goal) })
	}
}

// askedToCancel cancels the goal with an ID, those accepted until a time, both, or with neither of the two all goals.
func (s *ActionServer) askedToCancel(from origin, request []byte) {
	which, err := envelope.ReadCancelRequest(request)
	if err != nil {
		s.malformed.Add(1)
		s.cancelGoal.reply(from, envelope.CancelResponse(envelope.CancelRejected, nil))
		return
	}
	if which == (envelope.GoalInfo{}) {
		which.Stamp = math.MaxInt64
	}
	var canceling []envelope.GoalInfo
	for _, g := range s.open {
		if g.info.ID == which.ID || g.info.Stamp <= which.Stamp && which.Stamp != 0 {
			g.cancel()
			canceling = append(canceling, g.info)
		}
	}
	code := envelope.CancelAccepted
	if len(canceling) == 0 && which.Stamp == 0 {
		code = envelope.CancelUnknownGoal
		if s.find(which.ID) != nil {
			code = envelope.CancelGoalEnded
		}
	}
	s.cancelGoal.reply(from, envelope.CancelResponse(code, canceling))
}

func (s *ActionServer) askedForResult(from origin, request []byte) {
	id, _, err := envelope.CutGoalID(request)
	if err != nil {
		s.malformed.Add(1)
		return
	}
	switch g := s.find(id); {
	case g == nil:
		s.getResult.reply(from, s.response(envelope.Unknown, nil))
	case g.status.Ended():
		s.getResult.reply(from, g.response)
	case len(g.waiters) < maxResultWaiters || from.writer.Prefix == g.from.writer.Prefix && len(g.waiters) < 2*maxResultWaiters:
		g.waiters = append(g.waiters, from) // onlookers cannot crowd out the goal's own client
	default:
		s.dropped.Add(1)
	}
}

// response returns that of get_result. A result that does not fit its type is counted, and a zero one sent.
func (s *ActionServer) response(status envelope.Status, result []byte) []byte {
	response, err := envelope.WithStatus(status, s.resultType, result)
	if err != nil {
		s.malformed.Add(1)
		response, _ = envelope.WithStatus(status, s.resultType, nil) // that cannot fail
	}
	return response
}

func (s *ActionServer) cancelOrphans() {
	for _, g := range s.open {
		if !s.node.present(g.from.writer.Prefix) {
			g.cancel()
		}
	}
}

// keep makes a goal's result available for a while.
func (s *ActionServer) keep(g *ServerGoal) {
	s.ended = append(s.ended, g)
	s.resultBytes += len(g.response)
	for len(s.ended) > maxResults || s.resultBytes > maxResultBytes && len(s.ended) > 1 {
		s.forget(s.ended[0])
	}
	g.expiry = s.guard.after(resultTime, func() {
		s.forget(g)
		s.publishStatus()
	})
}

func (s *ActionServer) forget(g *ServerGoal) {
	if at := slices.Index(s.ended, g); at >= 0 {
		s.ended = slices.Delete(s.ended, at, at+1)
		s.resultBytes -= len(g.response)
		g.response = nil
		g.expiry.Stop()
	}
}

func (s *ActionServer) publishStatus() {
	var list []envelope.GoalStatus
	for _, g := range slices.Concat(s.ended, s.open) {
		if g.status != envelope.Unknown {
			list = append(list, envelope.GoalStatus{GoalInfo: g.info, Status: g.status})
		}
	}
	s.write(s.status, rtps.Message{Data: envelope.StatusList(list)})
}

// close ends all goals, since a ROS client would wait for their results for good.
func (s *ActionServer) close() {
	for _, g := range slices.Clone(s.open) {
		g.reject()
		g.end(envelope.Aborted, nil)
	}
	for _, g := range s.ended {
		g.expiry.Stop()
	}
	s.sendGoal.close()
	s.cancelGoal.close()
	s.getResult.close()
}

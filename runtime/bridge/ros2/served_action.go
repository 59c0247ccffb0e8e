package ros2

import (
	"sync"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// servedAction passes the goals of ROS clients to a leaf.
type servedAction struct {
	*link
	port           *spec.Port
	provider       service.GoalServer
	sends, cancels *mirror

	mu   sync.Mutex
	open map[*rosnode.ServerGoal]*servedGoal
}

func newServedAction(k *link, route *spec.Route) *servedAction {
	program := k.member.Program
	a := &servedAction{link: k, port: route.To, provider: program.GoalServer(route.To), open: map[*rosnode.ServerGoal]*servedGoal{}}
	a.sends = newMirror(program, route.From, service.SendTap, a.provider.Kinds().Goal)
	a.cancels = newMirror(program, route.From, service.CancelTap, service.NumberKind())
	return a
}

func (a *servedAction) connect() (endpoint, error) {
	m := a.member
	return m.node.ServeAction(a.name, rostype.ActionOf(m.Model, a.port.Type, a.port.Service), rosnode.GoalHandler{OnGoal: a.begin, OnCancel: a.cancel})
}

func (a *servedAction) begin(ros *rosnode.ServerGoal, payload []byte) {
	if a.member.Program.Ending() {
		a.drop(stopped)
		ros.Reject()
		return
	}
	data, err := service.Decoded(a.provider.Kinds().Goal, payload)
	if err != nil {
		a.complain(malformed, "a goal from ROS does not fit "+a.port.Type.String(), err)
		ros.Reject()
		return
	}
	g := &servedGoal{action: a, ros: ros}
	g.number, _ = a.sends.show(payload) // it has just been decoded
	a.mu.Lock()
	a.open[ros] = g
	a.mu.Unlock()
	a.passed.Add(1)
	a.provider.Send(g, g.number, data)
}

// cancel also comes when the goal's client has died.
func (a *servedAction) cancel(ros *rosnode.ServerGoal) {
	a.mu.Lock()
	g := a.open[ros]
	a.mu.Unlock()
	if g == nil {
		return
	}
	var number cdr.Encoder
	number.Begin()
	cdr.Put(&number, g.number)
	_, _ = a.cancels.show(number.Bytes) // it is well formed
	a.provider.Cancel(g, g.number)
}

// servedGoal is the caller of one goal, as its provider sees it. Its methods are for the provider's thread.
type servedGoal struct {
	action *servedAction
	ros    *rosnode.ServerGoal
	number uint64

	mu       sync.Mutex // an abandoned provider has two threads
	accepted bool
	early    []byte // the last feedback from within Accept, which may yet reject the goal
}

func (g *servedGoal) Accepted(uint64) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.accept()
}

func (g *servedGoal) accept() {
	g.accepted = true
	g.ros.Accept()
	if g.early != nil {
		g.ros.Feedback(g.early)
		g.early = nil
	}
}

func (g *servedGoal) Feedback(_ uint64, data *sample.Cell) bool {
	payload := service.Encoded(g.action.provider.Kinds().Feedback, data)
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.accepted {
		g.ros.Feedback(payload)
		return true
	}
	replaces := g.early != nil
	g.early = payload
	return !replaces
}

func (g *servedGoal) Done(_ uint64, end service.Ending) {
	a := g.action
	a.mu.Lock()
	delete(a.open, g.ros)
	a.mu.Unlock()
	g.answer(end)
	a.provider.Release(g.number)
	if end.Outcome == outcome.Aborted || end.Outcome == outcome.Rejected {
		a.warn(failed, "a goal from ROS is "+end.Outcome.String()+", and ROS has no way to tell its client why", end.Err)
	}
}

// answer ends a pre-empted goal as aborted, since ROS keeps canceled for a client's own request.
func (g *servedGoal) answer(end service.Ending) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.accepted && (end.Outcome == outcome.Rejected || end.Outcome == outcome.Lost) {
		g.ros.Reject()
		return
	}
	g.accept()
	switch end.Outcome {
	case outcome.Succeeded:
		g.ros.End(rosnode.Succeeded, service.Encoded(g.action.provider.Kinds().Result, end.Result))
	case outcome.Canceled:
		g.ros.End(rosnode.Canceled, nil)
	default:
		g.ros.End(rosnode.Aborted, nil)
	}
}

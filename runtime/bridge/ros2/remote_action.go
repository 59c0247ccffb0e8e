package ros2

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// serverPatience is how long a goal waits for a server to be discovered.
const serverPatience = 5 * time.Second

// remoteAction stands for a ROS action server, towards one leaf's port that requires it.
type remoteAction struct {
	*link
	port   *spec.Port
	caller service.GoalClient
	client *rosnode.ActionClient

	mu   sync.Mutex
	open map[uint64]*rosnode.ClientGoal
}

func newRemoteAction(k *link, route *spec.Route) *remoteAction {
	a := &remoteAction{link: k, port: route.From, caller: k.member.Program.GoalClient(route.From), open: map[uint64]*rosnode.ClientGoal{}}
	a.caller.Connect(a)
	return a
}

func (a *remoteAction) connect() (_ endpoint, err error) {
	m := a.member
	a.client, err = m.node.ActionClient(a.name, rostype.ActionOf(m.Model, a.port.Type, a.port.Service))
	return a.client, err
}

func (a *remoteAction) Send(_ service.GoalCaller, goal uint64, data *sample.Cell) {
	sent := a.client.Send(service.Encoded(a.caller.Kinds().Goal, data), serverPatience, rosnode.GoalWatcher{
		OnFeedback: func(payload []byte) { a.passFeedback(goal, payload) },
		OnEnd:      func(o rosnode.Outcome, result []byte, err error) { a.end(goal, a.ending(o, result, err)) },
	})
	a.mu.Lock()
	defer a.mu.Unlock()
	a.open[goal] = sent
}

func (a *remoteAction) Cancel(_ service.GoalCaller, goal uint64) {
	a.mu.Lock()
	sent := a.open[goal]
	a.mu.Unlock()
	if sent != nil {
		sent.Cancel()
	}
}

func (a *remoteAction) Release(goal uint64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	delete(a.open, goal)
}

func (a *remoteAction) passFeedback(goal uint64, payload []byte) {
	kind := a.caller.Kinds().Feedback
	data, err := service.Decoded(kind, payload)
	if err != nil {
		a.complain(malformed, "feedback from ROS does not fit "+kind.Spec.String(), err)
		return
	}
	data.Label(a.member.stampOf(kind.Spec, payload), 0)
	data.SetSource(a.name)
	a.caller.Feedback(goal, data)
}

func (a *remoteAction) end(goal uint64, end service.Ending) {
	if end.Outcome == outcome.Lost {
		a.drop(failed)
	} else {
		a.passed.Add(1)
	}
	a.caller.Done(goal, end)
}

func (a *remoteAction) ending(o rosnode.Outcome, payload []byte, why error) service.Ending {
	byServer := func(did string) error {
		return &outcome.ProviderError{Err: errors.New("the ROS action server " + a.name + " has " + did + " the goal")}
	}
	switch o {
	case rosnode.Succeeded:
		result, err := service.Decoded(a.caller.Kinds().Result, payload)
		if err != nil {
			return service.Lost("its result is malformed: " + err.Error())
		}
		return service.Ending{Outcome: outcome.Succeeded, Result: result}
	case rosnode.Aborted:
		return service.Ending{Outcome: outcome.Aborted, Err: byServer("aborted")}
	case rosnode.Rejected:
		return service.Ending{Outcome: outcome.Rejected, Err: byServer("rejected")}
	case rosnode.Canceled:
		return service.Ending{Outcome: outcome.Canceled}
	}
	if problem, found := a.misfit(); found && errors.Is(why, rosnode.ErrUnavailable) {
		return service.Lost(problem)
	}
	return service.Lost(fmt.Sprintf("%s: %v", a.name, why))
}

package rosnode

import (
	"crypto/rand"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// defaultPatience is how long a goal that names no time waits for a server.
const defaultPatience = 5 * time.Second

// GoalWatcher is told what becomes of a goal.
type GoalWatcher struct {
	OnAccepted func()               // optional
	OnFeedback func(payload []byte) // optional; never after OnEnd
	// OnEnd is called exactly once. There is no result unless the server sent one, and err says why a goal is Lost.
	OnEnd func(o Outcome, result []byte, err error)
}

// ActionClient sends goals. Each goes to one server: of several, the newest.
type ActionClient struct {
	*member
	resultType *spec.Type

	sendGoal, cancelGoal, getResult *requester
	feedback                        *rtps.Reader

	goals    []*ClientGoal // the open ones, the oldest first
	stranded []strandedGoal
}

// strandedGoal was lost with its server, which may only be out of reach and still working on it.
type strandedGoal struct {
	id     GoalID
	server rtps.Prefix
}

// ActionClient adds the client of an action.
func (n *Node) ActionClient(name string, t rostype.Action) (*ActionClient, error) {
	c := &ActionClient{resultType: t.Result}
	err := n.add(CallsAction, name, t.Name, func(m *member) {
		c.member = m
		feedback := readerConfig(n.describe(graph.Topic(name+graph.Feedback), t.Feedback, Default.policies(0), ""),
			m.receiving(c.receiveFeedback), m.guarded(c.rematch))
		feedback.AcceptHistory = true // old feedback fits no open goal
		c.feedback = m.newReader(feedback)
		m.newReader(readerConfig(n.describe(graph.Topic(name+graph.Status), t.Status, Latched.policies(0), ""), m.receiving(c.receiveStatus), nil))
		c.getResult = newRequester(m, name+graph.GetResult, t.GetResult, c.rematch)
		c.cancelGoal = newRequester(m, name+graph.CancelGoal, t.CancelGoal, c.rematch)
		c.sendGoal = newRequester(m, name+graph.SendGoal, t.SendGoal, c.rematch)
		m.onClose = c.close
	})
	return orNil(c, err)
}

// actionRoute is the three services of one server.
type actionRoute struct{ sendGoal, cancelGoal, getResult remoteServer }

// routeTo returns the server that a participant has, if all its services have matched.
func (c *ActionClient) routeTo(prefix rtps.Prefix) (actionRoute, bool) {
	sendGoal, takes := c.sendGoal.serverIn(prefix)
	cancelGoal, cancels := c.cancelGoal.serverIn(prefix)
	getResult, answers := c.getResult.serverIn(prefix)
	return actionRoute{sendGoal: sendGoal, cancelGoal: cancelGoal, getResult: getResult}, takes && cancels && answers
}

// route returns the newest server of which all parts have matched.
func (c *ActionClient) route() (actionRoute, bool) {
	publishers := c.feedback.Matches()
	for _, server := range slices.Backward(c.sendGoal.servers) {
		prefix := server.reader.Prefix
		reports := slices.ContainsFunc(publishers, func(m rtps.Match) bool { return m.Mutual && m.GUID.Prefix == prefix })
		if route, whole := c.routeTo(prefix); whole && reports {
			return route, true
		}
	}
	return actionRoute{}, false
}

// Available reports whether a server has matched in all its parts.
func (c *ActionClient) Available() (available bool) {
	c.guard.do(func() { _, available = c.route() })
	return available
}

// Send sends a goal, after those before it. The goal is lost if no server comes within patience.
func (c *ActionClient) Send(goal []byte, patience time.Duration, w GoalWatcher) *ClientGoal {
	if patience <= 0 {
		patience = defaultPatience
	}
	g := &ClientGoal{client: c, watcher: w}
	_, _ = rand.Read(g.id[:]) // it never fails
	open := c.guard.do(func() {
		switch {
		case envelope.Check(goal) != nil:
			g.lose(ErrMalformed)
		case len(c.goals) >= maxOpenGoals:
			c.dropped.Add(1)
			g.lose(ErrBusy)
		default:
			g.request = envelope.WithGoalID(g.id, goal)
			g.timer = c.guard.after(patience, g.giveUpWaiting)
			c.goals = append(c.goals, g)
			c.sendWaiting()
		}
	})
	if !open {
		w.OnEnd(Lost, nil, ErrClosed)
	}
	return g
}

func (c *ActionClient) sendWaiting() {
	route, available := c.route()
	for _, g := range slices.Clone(c.goals) {
		if available && g.stage == unsent {
			g.send(route)
		}
	}
}

func (c *ActionClient) rematch() {
	for _, g := range slices.Clone(c.goals) {
		if g.stage != unsent && !slices.Contains(c.getResult.servers, g.route.getResult) {
			g.lose(ErrServerLost)
		}
	}
	c.cancelStranded()
	c.sendWaiting()
}

// cancel ignores the answer, since a goal ends with its result either way.
func (c *ActionClient) cancel(server remoteServer, id GoalID) {
	if c.cancelGoal.tell(server, envelope.CancelRequest(envelope.GoalInfo{ID: id})) != nil {
		c.dropped.Add(1)
	}
}

func (c *ActionClient) strand(g *ClientGoal) {
	if len(c.stranded) == maxOpenGoals {
		c.stranded = slices.Delete(c.stranded, 0, 1)
	}
	c.stranded = append(c.stranded, strandedGoal{id: g.id, server: g.route.sendGoal.reader.Prefix})
}

// cancelStranded keeps a server that is back from working for nobody.
func (c *ActionClient) cancelStranded() {
	var kept []strandedGoal
	for _, g := range c.stranded {
		if route, back := c.routeTo(g.server); back {
			c.cancel(route.cancelGoal, g.id)
		} else {
			kept = append(kept, g)
		}
	}
	c.stranded = kept
}

// find returns the open goal that was sent to a participant under an ID, or nil.
func (c *ActionClient) find(id GoalID, server rtps.Prefix) *ClientGoal {
	for _, g := range c.goals {
		if g.id == id && g.stage != unsent && g.route.sendGoal.reader.Prefix == server {
			return g
		}
	}
	return nil
}

func (c *ActionClient) receiveFeedback(s rtps.Sample) {
	id, payload, err := envelope.CutGoalID(s.Data)
	if err != nil {
		c.malformed.Add(1)
		return
	}
	if g := c.find(id, s.Writer.Prefix); g != nil {
		g.report(payload)
	}
}

func (c *ActionClient) receiveStatus(s rtps.Sample) {
	list, err := envelope.ReadStatusList(s.Data)
	if err != nil {
		c.malformed.Add(1)
		return
	}
	for _, entry := range list {
		if g := c.find(entry.ID, s.Writer.Prefix); g != nil {
			g.listed(entry.Status)
		}
	}
}

func (c *ActionClient) close() {
	for _, g := range slices.Clone(c.goals) {
		g.desert(ErrClosed)
	}
}

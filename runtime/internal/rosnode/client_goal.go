package rosnode

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
)

// resultDelay is how long the result of a goal that is listed as ended may take, before it is asked for again.
const resultDelay = 5 * time.Second

var errForgotten = errors.New("its ROS server does not know the goal")

// stage is how far a client's goal has come. It only moves on.
type stage int

const (
	unsent   stage = iota // there is no server yet
	proposed              // it has not answered yet
	running
	finishing // its status says that it has ended, but its result has not come
	ended
)

// ClientGoal is a goal for a ROS server.
type ClientGoal struct {
	client  *ActionClient
	id      GoalID
	watcher GoalWatcher

	stage        stage
	request      []byte // while it is unsent
	route        actionRoute
	cancelWanted bool
	timer        *time.Timer
	verdict      *exchange
	results      []*exchange
}

// Cancel asks the server to cancel the goal, which may refuse. A goal that has not been sent ends at once.
func (g *ClientGoal) Cancel() {
	g.client.guard.do(func() {
		if g.cancelWanted {
			return
		}
		g.cancelWanted = true
		switch g.stage {
		case unsent:
			g.end(Canceled, nil, nil)
		case running:
			g.askToCancel()
		default: // a proposed goal is cancelled once it is accepted, since the request could overtake it
		}
	})
}

func (g *ClientGoal) giveUpWaiting() {
	if g.stage == unsent {
		g.lose(ErrUnavailable)
	}
}

func (g *ClientGoal) send(route actionRoute) {
	g.timer.Stop()
	g.stage = proposed
	g.route = route
	g.verdict = g.client.sendGoal.ask(route.sendGoal, g.request, defaultTimeout, g.judged)
	g.request = nil
}

func (g *ClientGoal) judged(response []byte, err error) {
	if err != nil {
		g.desert(err)
		return
	}
	switch accepted, _, err := envelope.ReadVerdict(response); {
	case err != nil:
		g.desert(g.unreadable(err))
	case accepted:
		g.accepted()
	default:
		g.end(Rejected, nil, nil)
	}
}

func (g *ClientGoal) unreadable(err error) error {
	g.client.malformed.Add(1)
	return fmt.Errorf("%w: %w", ErrMalformed, err)
}

// accepted is called for the server's answer, and for feedback or a status that has overtaken it.
func (g *ClientGoal) accepted() {
	if g.stage != proposed {
		return
	}
	g.stage = running
	g.client.sendGoal.abandon(g.verdict)
	if g.watcher.OnAccepted != nil {
		g.client.guard.later(g.watcher.OnAccepted)
	}
	g.askForResult(0)
	if g.cancelWanted {
		g.askToCancel()
	}
}

func (g *ClientGoal) report(feedback []byte) {
	g.accepted()
	switch {
	case g.watcher.OnFeedback == nil || g.stage == ended:
	case g.client.guard.overrun():
		g.client.dropped.Add(1)
	default:
		g.client.guard.later(func() { g.watcher.OnFeedback(feedback) })
	}
}

// listed takes the goal's status. A server that had lost sight of this node for a while has dropped the result that
// it owed, and only the status shows that.
func (g *ClientGoal) listed(status envelope.Status) {
	if status != envelope.Unknown {
		g.accepted()
	}
	if !status.Ended() || g.stage != running {
		return
	}
	g.stage = finishing
	g.timer = g.client.guard.after(resultDelay, func() {
		if g.stage == finishing {
			g.askForResult(defaultTimeout)
		}
	})
}

// askForResult leaves an earlier request pending, whose reply may merely be slow.
func (g *ClientGoal) askForResult(timeout time.Duration) {
	if x := g.client.getResult.ask(g.route.getResult, envelope.ResultRequest(g.id), timeout, g.answered); x != nil {
		g.results = append(g.results, x)
	}
}

func (g *ClientGoal) answered(response []byte, err error) {
	if err != nil {
		g.lose(err)
		return
	}
	status, result, err := envelope.CutStatus(response, g.client.resultType)
	switch {
	case err != nil:
		g.lose(g.unreadable(err))
	case status == envelope.Succeeded:
		g.end(Succeeded, result, nil)
	case status == envelope.Canceled:
		g.end(Canceled, result, nil)
	case status == envelope.Aborted:
		g.end(Aborted, result, nil)
	default:
		g.desert(errForgotten)
	}
}

func (g *ClientGoal) askToCancel() { g.client.cancel(g.route.cancelGoal, g.id) }

// desert gives up a goal on which the server may still be working.
func (g *ClientGoal) desert(why error) {
	if g.stage == proposed || g.stage == running {
		g.askToCancel()
	}
	g.lose(why)
}

func (g *ClientGoal) lose(why error) { g.end(Lost, nil, why) }

func (g *ClientGoal) end(o Outcome, result []byte, err error) {
	if g.stage == ended {
		return
	}
	c := g.client
	g.stage = ended
	stop(g.timer)
	c.sendGoal.abandon(g.verdict)
	for _, x := range g.results {
		c.getResult.abandon(x)
	}
	c.goals = slices.DeleteFunc(c.goals, func(other *ClientGoal) bool { return other == g })
	if errors.Is(err, ErrServerLost) {
		c.strand(g)
	}
	c.guard.later(func() { g.watcher.OnEnd(o, result, err) })
}

package ros2

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
	"github.com/robogen/robogen/runtime/wire/goalwire"
)

var (
	move     = goalwire.NewAction("Move", wire.String, wire.Float64, wire.Float64)
	moveType = rostype.ActionOf(model, move.Goal.Spec, &spec.Service{Name: move.Name, Response: move.Result.Spec, Action: &spec.Action{Feedback: move.Feedback.Spec}})

	outcomeNames = map[rosnode.Outcome]string{
		rosnode.Succeeded: "succeeded", rosnode.Aborted: "aborted", rosnode.Canceled: "canceled", rosnode.Rejected: "rejected", rosnode.Lost: "lost",
	}
)

// mover does with a goal what that says, and keeps any other open.
func (l *lab) mover(busy spec.Busy) func(*wire.Scope) {
	return func(s *wire.Scope) {
		s.Leaf("Mover", new(code), func() {})
		accept := func(g *rt.Goal[string, float64, float64]) error {
			l.did.add("accept %s", g.Data)
			g.Feedback(0.5)
			switch g.Data {
			case "succeed":
				g.Succeed(7)
			case "abort":
				g.Abort(errors.New("it is stuck"))
			case "reject":
				return errors.New("it is too far")
			}
			return nil
		}
		cancel := func(g *rt.Goal[string, float64, float64]) error {
			l.did.add("%s %s", g.Data, g.Interruption())
			return nil
		}
		goalwire.Provide(s, "move", move, "Move", accept, cancel, busy)
	}
}

// sender returns what sends a goal to the program and waits a moment. What comes back is noted in heard.
func (l *lab) sender(node *rosnode.Node) func(goal string) *rosnode.ClientGoal {
	client, err := node.ActionClient("/move", moveType)
	require.NoError(l, err)
	return func(goal string) *rosnode.ClientGoal {
		defer l.settle()
		return client.Send(encode(wire.String, goal), 0, rosnode.GoalWatcher{
			OnFeedback: func(payload []byte) { l.heard.add("%s at %v", goal, decode(wire.Float64, payload)) },
			OnEnd: func(o rosnode.Outcome, result []byte, _ error) {
				if o == rosnode.Succeeded {
					l.heard.add("%s gave %v", goal, decode(wire.Float64, result))
				} else {
					l.heard.add("%s %s", goal, outcomeNames[o])
				}
			},
		})
	}
}

const serving = "connections: [/move -> move]"

func TestEveryEndOfAGoalReachesItsROSClient(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(l.mover(spec.Preempt), serving, "--stats")
		send := l.sender(l.ros)
		send("succeed")
		assert.Equal(t, []string{"succeed at 0.5", "succeed gave 7"}, l.heard.take())
		send("abort")
		assert.Equal(t, []string{"abort at 0.5", "abort aborted"}, l.heard.take())
		send("reject")
		assert.Equal(t, []string{"reject rejected"}, l.heard.take())
		l.did.take()

		send("first")
		send("second").Cancel()
		l.settle()
		assert.ElementsMatch(t, []string{"first at 0.5", "first aborted", "second at 0.5", "second canceled"}, l.heard.take())
		assert.Equal(t, []string{"accept first", "first preempted", "accept second", "second canceled"}, l.did.take())

		send("last")
		output := r.stop()
		l.settle()
		assert.Equal(t, []string{"last at 0.5", "last aborted"}, l.heard.take())
		assert.Contains(t, output, "move 6 0 6 (aborted 1, canceled 1, lost 1, preempted 1, rejected 1, succeeded 1)\n")
		assert.Regexp(t, `WARN.*is aborted.*error="it is stuck"`, output)
	})
}

func TestABusyProviderRejectsAndADeadClientCancels(t *testing.T) {
	inLab(t, func(l *lab) {
		l.start(l.mover(spec.Reject), serving, "")
		doomed, host := l.node("/doomed")
		l.sender(doomed)("first")
		l.sender(l.ros)("second")
		assert.Equal(t, []string{"first at 0.5", "second rejected"}, l.heard.take())
		host.SetDown(true)
		time.Sleep(time.Minute)
		assert.Equal(t, []string{"accept first", "first canceled"}, l.did.take())
	})
}

func TestAGoalFromROSStartsALeafOnDemand(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(func(s *wire.Scope) {
			l.mover(spec.Preempt)(s)
			s.OnDemand()
		}, serving, "")
		time.Sleep(time.Minute)
		l.sender(l.ros)("succeed")
		assert.Contains(t, l.heard.take(), "succeed gave 7", r.printed())
	})
}

// supervisor sends each text that it gets as a goal, but cancels for "cancel". It writes what comes back.
func (l *lab) supervisor(s *wire.Scope) {
	s.Leaf("Supervisor", new(code), func() {})
	out := wire.Output(s, "out", wire.Float64)
	feedback := func(msg rt.Msg[float64]) error {
		l.did.add("%s at %v", msg.Source, msg.Data)
		out.Write(msg.Data)
		return nil
	}
	done := func(r rt.Result[float64]) error {
		l.did.add("%s %v provider=%v unavailable=%v", r.Outcome, r.Data, errors.Is(r.Err, rt.ErrProvider), errors.Is(r.Err, rt.ErrUnavailable))
		out.Write(r.Data)
		return nil
	}
	port := goalwire.Require(s, "move", move, "Move", feedback, done)
	wire.Input(s, "in", wire.String, "OnIn", func(msg *rt.Msg[string]) error {
		if msg.Data == "cancel" {
			port.Goal.Cancel()
		} else {
			port.Goal.Send(msg.Data)
		}
		return nil
	})
}

const supervising = "connections: [/order -> in, move -> /move]"

// orderer returns what has the supervisor act, and then returns what that did.
func (l *lab) orderer() func(string) []string {
	write := l.publisher("/order", wire.String.Spec, rosnode.Default)
	return func(order string) []string {
		l.settle()
		write(encode(wire.String, order))
		time.Sleep(6 * time.Second)
		return l.did.take()
	}
}

func (l *lab) serveMove(node *rosnode.Node) {
	_, err := node.ServeAction("/move", moveType, rosnode.GoalHandler{
		OnGoal: func(g *rosnode.ServerGoal, goal []byte) {
			switch decode(wire.String, goal) {
			case "succeed":
				g.Feedback(encode(wire.Float64, 0.5))
				time.AfterFunc(time.Second, func() { g.End(rosnode.Succeeded, encode(wire.Float64, 7)) })
			case "abort":
				g.End(rosnode.Aborted, nil)
			case "reject":
				g.Reject()
			default:
				g.Accept()
			}
		},
		OnCancel: func(g *rosnode.ServerGoal) {
			l.heard.add("canceled")
			g.End(rosnode.Canceled, nil)
		},
	})
	require.NoError(l, err)
}

func TestEveryEndOfAROSGoalReachesItsLeaf(t *testing.T) {
	inLab(t, func(l *lab) {
		const lost = "lost 0 provider=false unavailable=true"
		r := l.start(l.supervisor, supervising, "")
		order := l.orderer()
		assert.Equal(t, []string{lost}, order("succeed"), "nobody serves it yet")

		server, host := l.node("/server")
		l.serveMove(server)
		assert.Equal(t, []string{"/move at 0.5", "succeeded 7 provider=false unavailable=false"}, order("succeed"))
		assert.Equal(t, []string{"aborted 0 provider=true unavailable=false"}, order("abort"))
		assert.Equal(t, []string{"rejected 0 provider=true unavailable=false"}, order("reject"))
		assert.Empty(t, order("stay"))
		assert.Equal(t, []string{"canceled 0 provider=false unavailable=false"}, order("cancel"))
		assert.Empty(t, order("stay"))
		host.SetDown(true)
		time.Sleep(time.Minute)
		assert.Equal(t, []string{lost}, l.did.take())

		l.serveMove(l.ros)
		assert.Empty(t, order("stay"))
		l.heard.take()
		r.stop()
		l.settle()
		assert.Equal(t, []string{"canceled"}, l.heard.take(), "a program that ends takes its goals back")
	})
}

package rosnode

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
)

func watch(d *diary) GoalWatcher {
	return GoalWatcher{
		OnAccepted: func() { d.notef("accepted") },
		OnFeedback: func(payload []byte) { d.notef("feedback %d", numberIn(payload)) },
		OnEnd: func(o Outcome, result []byte, err error) {
			switch {
			case err != nil:
				d.notef("%s: %v", o, err)
			case result != nil:
				d.notef("%s %d", o, numberIn(result))
			default:
				d.notef("%s", o)
			}
		},
	}
}

type strangeRequest struct {
	body  []byte
	reply func([]byte)
}

// strangeDesk is another vendor's server of /count, which the test works by hand.
type strangeDesk struct {
	goals, cancels, results chan strangeRequest
	feedback, status        *rtps.Writer
}

func (s stranger) desk() strangeDesk {
	serve := func(name, typ string) chan strangeRequest {
		requests := make(chan strangeRequest, 8)
		s.serve("/count/_action/"+name, typ, func(body []byte, reply func([]byte)) { requests <- strangeRequest{body, reply} })
		return requests
	}
	return strangeDesk{
		goals: serve("send_goal", countOnDDS+"_SendGoal"), cancels: serve("cancel_goal", cancelOnDDS), results: serve("get_result", countOnDDS+"_GetResult"),
		feedback: s.writer("rt/count/_action/feedback", countOnDDS+"_FeedbackMessage_", reliable, ""),
		status:   s.writer("rt/count/_action/status", statusOnDDS, lasting, ""),
	}
}

func (d strangeDesk) report(id []byte, n int64) {
	must(d.feedback.Write(rtps.Message{Data: slices.Concat([]byte{0, 0, 0, 0}, id, big(n))}))
}

var acceptance = slices.Concat([]byte{1, 0, 0, 0}, noStamp)

func TestAGoalForAStrangerFromStartToEnd(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		var got diary
		d := s.desk()
		g := must(l.node("/client").ActionClient("/count", counting)).Send(number(7), 0, watch(&got))
		goal := <-d.goals
		id := goal.body[:16]
		assert.Equal(l, little(7), goal.body[16:])
		g.Cancel()
		pass(moment)
		assert.Empty(l, d.cancels, "it could overtake the goal")

		d.report(uuid(1), 1)
		d.report(id, 2) // before the answer
		assert.Equal(l, slices.Concat(id, noStamp), (<-d.cancels).body)
		goal.reply(acceptance)
		result := <-d.results
		assert.Equal(l, id, result.body)
		result.reply(resultBody(envelope.Canceled, 9))
		pass(moment)
		d.report(id, 3)
		pass(time.Hour)
		assert.Equal(l, []string{"accepted", "feedback 2", "canceled 9"}, got.take())
	})
}

func TestAServerThatMisbehavesLosesTheGoal(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		var got diary
		d := s.desk()
		client := must(l.node("/client").ActionClient("/count", counting))
		for _, result := range [][]byte{resultBody(envelope.Unknown, 0), {4}} {
			client.Send(number(1), 0, watch(&got))
			(<-d.goals).reply(acceptance)
			(<-d.results).reply(result)
			pass(moment)
		}
		client.Send(number(1), 0, watch(&got))
		pass(defaultTimeout + time.Second)
		assert.Equal(l, []string{
			"accepted", "lost: " + errForgotten.Error(), "accepted", "lost: a payload is malformed: the payload is too short", "lost: " + ErrTimeout.Error(),
		}, got.take())
		assert.Len(l, d.cancels, 2, "those that may still run")
		assert.EqualValues(l, 1, client.State().Malformed)
	})
}

func TestAResultThatWasDroppedIsAskedForAgain(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		var got diary
		d := s.desk()
		must(l.node("/client").ActionClient("/count", counting)).Send(number(1), 0, watch(&got))
		(<-d.goals).reply(acceptance)
		info := envelope.GoalInfo{ID: GoalID((<-d.results).body)}
		must(d.status.Write(rtps.Message{Data: envelope.StatusList([]envelope.GoalStatus{{GoalInfo: info, Status: envelope.Aborted}})}))
		(<-d.results).reply(resultBody(envelope.Aborted, 5))
		pass(time.Hour)
		assert.Equal(l, []string{"accepted", "aborted 5"}, got.take())
	})
}

func TestAGoalThatWasLostIsCancelledWhenItsServerIsBack(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		var got diary
		d := s.desk()
		must(l.node("/client").ActionClient("/count", counting)).Send(number(1), 0, watch(&got))
		(<-d.goals).reply(acceptance)
		id := (<-d.results).body
		s.host.SetDown(true)
		pass(lease)
		assert.Equal(l, []string{"accepted", "lost: " + ErrServerLost.Error()}, got.take())
		s.host.SetDown(false)
		pass(lease)
		require.Len(l, d.cancels, 1)
		assert.Equal(l, slices.Concat(id, noStamp), (<-d.cancels).body)
		assert.Empty(l, got.take())
	})
}

func TestAGoalWithoutAServer(t *testing.T) {
	inLab(t, func(l *lab) {
		var got diary
		client := must(l.node("/client").ActionClient("/count", counting))
		client.Send(number(1), time.Second, watch(&got))
		client.Send(number(2), time.Minute, watch(&got)).Cancel()
		client.Send(number(3), time.Minute, watch(&got))
		client.Send(number(4), time.Minute, watch(&got))
		pass(2 * time.Second)
		assert.False(l, client.Available())
		d := newDesk(l.node("/server"))
		(<-d.goals).Reject()
		(<-d.goals).Reject()
		pass(moment)
		assert.True(l, client.Available())
		assert.Equal(l, []string{"goal 3", "goal 4"}, d.take())
		assert.Equal(l, []string{"canceled", "lost: " + ErrUnavailable.Error(), "rejected", "rejected"}, got.take())
	})
}

func TestAServerThatRestartsLosesItsGoalAndGetsTheNext(t *testing.T) {
	inLab(t, func(l *lab) {
		var first, second diary
		server := l.node("/server")
		d := newDesk(server)
		client := must(l.node("/client").ActionClient("/count", counting))
		client.Send(number(1), 0, watch(&first))
		(<-d.goals).Accept()
		pass(moment)
		server.kill()
		server = l.node("/server")
		d = newDesk(server)
		pass(discovery)
		client.Send(number(2), 0, watch(&second))
		(<-d.goals).Accept()
		pass(lease)
		assert.Equal(l, []string{"accepted", "lost: " + ErrServerLost.Error()}, first.take())
		server.Close()
		pass(moment)
		assert.Equal(l, []string{"accepted", "aborted 0"}, second.take(), "one that stops in order says so")
	})
}

func TestEachGoalEndsOnceWhateverHappens(t *testing.T) {
	for seed := range uint64(5) {
		inLab(t, func(l *lab) {
			random := rand.New(rand.NewPCG(seed, 0))
			l.network.SetFaults(memnet.Faults{Loss: 0.1, Duplicate: 0.05, Reorder: 0.05})
			server := l.node("/server")
			must(server.ServeAction("/count", counting, GoalHandler{
				OnGoal: func(g *ServerGoal, goal []byte) {
					n := numberIn(goal)
					if n%5 == 0 {
						g.Reject()
					}
					g.Feedback(number(n))
					time.AfterFunc(time.Duration(n)*moment, func() { g.End(Succeeded, number(n)) })
				},
				OnCancel: func(g *ServerGoal) { g.End(Canceled, nil) },
			}))
			client := must(l.node("/client").ActionClient("/count", counting))
			diaries := make([]diary, 40)
			for n := range diaries {
				g := client.Send(number(int64(n)), 0, watch(&diaries[n]))
				pass(time.Duration(random.IntN(500)) * time.Millisecond)
				switch random.IntN(12) {
				case 0:
					server.host.SetDown(true)
					pass(time.Duration(random.IntN(14)) * time.Second)
					server.host.SetDown(false)
				case 1, 2, 3:
					g.Cancel()
				}
			}
			pass(2 * defaultTimeout)
			for n := range diaries {
				lines := diaries[n].take()
				require.NotEmpty(l, lines, "seed %d, goal %d", seed, n)
				for i, line := range lines {
					isEnd := line != "accepted" && line[0] != 'f'
					assert.Equal(l, i == len(lines)-1, isEnd, "seed %d, goal %d: %q", seed, n, lines)
				}
			}
		})
	}
}

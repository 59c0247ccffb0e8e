package rosnode

import (
	"encoding/binary"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

const (
	countOnDDS  = "test_msgs::action::dds_::Count"
	cancelOnDDS = "action_msgs::srv::dds_::CancelGoal"
	statusOnDDS = "action_msgs::msg::dds_::GoalStatusArray_"
)

// desk is a server of /count that leaves all decisions to the test.
type desk struct {
	diary
	goals chan *ServerGoal
	*ActionServer
}

func newDesk(n testNode) *desk {
	d := &desk{goals: make(chan *ServerGoal, 2*maxOpenGoals)}
	d.ActionServer = must(n.ServeAction("/count", counting, GoalHandler{
		OnGoal: func(g *ServerGoal, goal []byte) {
			d.notef("goal %d", numberIn(goal))
			d.goals <- g
		},
		OnCancel: func(*ServerGoal) { d.notef("cancel") },
	}))
	return d
}

// strangeCaller is another vendor's client of /count.
type strangeCaller struct {
	send, cancel, result *strangeClient
	feedback, status     diary
}

func (s stranger) caller() *strangeCaller {
	c := &strangeCaller{
		send:   s.client("/count/_action/send_goal", countOnDDS+"_SendGoal").listen(),
		cancel: s.client("/count/_action/cancel_goal", cancelOnDDS).listen(),
		result: s.client("/count/_action/get_result", countOnDDS+"_GetResult").listen(),
	}
	s.reader("rt/count/_action/feedback", countOnDDS+"_FeedbackMessage_", reliable, "", func(s rtps.Sample) { c.feedback.notef("%x", s.Data[4:]) })
	s.reader("rt/count/_action/status", statusOnDDS, lasting, "", func(s rtps.Sample) {
		var states []envelope.Status
		for _, goal := range must(envelope.ReadStatusList(s.Data)) {
			states = append(states, goal.Status)
		}
		c.status.notef("%d", states)
	})
	return c
}

func uuid(n byte) []byte { return append(make([]byte, 15), n) }

func stamp(order binary.AppendByteOrder, at time.Time) []byte {
	return order.AppendUint32(order.AppendUint32(nil, uint32(at.Unix())), uint32(at.Nanosecond()))
}

var noStamp = make([]byte, 8)

// resultBody is that of get_result's response.
func resultBody(status envelope.Status, n int64) []byte {
	return append(little(int64(status)), little(n)...)
}

func TestAStrangersGoalFromStartToEnd(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		d := newDesk(l.node("/server"))
		c := s.caller()
		pass(discovery)
		c.send.call(uuid(1), big(7))
		g := <-d.goals
		arrived := time.Now()
		g.Feedback(number(3))
		c.result.call(uuid(1))
		c.send.call(uuid(1), big(8))
		pass(moment)
		assert.Equal(l, []string{"goal 7"}, d.take())
		assert.Equal(l, []string{
			replyLine(1, []byte{1, 0, 0, 0}, stamp(binary.LittleEndian, arrived)), replyLine(2, make([]byte, 12)),
		}, c.send.got.take(), "an ID is accepted once")
		assert.Equal(l, []string{fmt.Sprintf("%x%x", uuid(1), little(3))}, c.feedback.take())
		assert.Empty(l, c.result.got.take())

		g.End(Succeeded, number(9))
		g.End(Aborted, nil)
		g.Feedback(number(4))
		pass(resultTime - time.Second)
		c.result.call(uuid(1))
		pass(2 * time.Second)
		c.result.call(uuid(1))
		pass(moment)
		assert.Equal(l, []string{
			replyLine(1, resultBody(envelope.Succeeded, 9)), replyLine(2, resultBody(envelope.Succeeded, 9)), replyLine(3, resultBody(envelope.Unknown, 0)),
		}, c.result.got.take())
		assert.Equal(l, []string{"[2]", "[4]", "[]"}, c.status.take())
		assert.Empty(l, c.feedback.take())
	})
}

func TestTheFourWaysToCancel(t *testing.T) {
	for name, c := range map[string]struct {
		id        byte
		until     int // the goal whose stamp is sent, or 0
		code      byte
		cancelled []byte
	}{
		"all":            {cancelled: []byte{1, 2, 3}},
		"one":            {id: 2, cancelled: []byte{2}},
		"until":          {until: 2, cancelled: []byte{1, 2}},
		"one and until":  {id: 3, until: 1, cancelled: []byte{1, 3}},
		"an unknown one": {id: 9, code: 2},
		"an ended one":   {id: 4, code: 3},
	} {
		inLab(t, func(l *lab) {
			d := newDesk(l.node("/server"))
			caller := l.stranger(rtps.VendorFastDDS).caller()
			pass(discovery)
			stamps := map[int]time.Time{0: time.Unix(0, 0)}
			var g *ServerGoal
			for n := 1; n <= 4; n++ {
				caller.send.call(uuid(byte(n)), big(0))
				g = <-d.goals
				stamps[n] = time.Now()
				g.Accept()
			}
			g.End(Succeeded, nil)
			d.take()
			want := binary.LittleEndian.AppendUint32([]byte{c.code, 0, 0, 0}, uint32(len(c.cancelled)))
			for _, n := range c.cancelled {
				want = slices.Concat(want, uuid(n), stamp(binary.LittleEndian, stamps[int(n)]))
			}
			for range 2 {
				caller.cancel.call(uuid(c.id), stamp(binary.BigEndian, stamps[c.until]))
			}
			pass(moment)
			assert.Equal(l, []string{replyLine(1, want), replyLine(2, want)}, caller.cancel.got.take(), name)
			assert.Len(l, d.take(), len(c.cancelled), "%s: each is told once", name)
		})
	}
}

func TestTheGoalOfAClientThatHasGoneIsCancelled(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		d := newDesk(l.node("/server"))
		c := s.caller()
		pass(discovery)
		c.send.call(uuid(1), big(1))
		c.send.call(uuid(2), big(2))
		(<-d.goals).Accept()
		undecided := <-d.goals
		pass(time.Minute)
		require.Equal(l, []string{"goal 1", "goal 2"}, d.take())
		s.host.SetDown(s.vendor == rtps.VendorCyclone) // one dies and the other leaves
		_ = s.Close()
		pass(lease)
		assert.Equal(l, []string{"cancel"}, d.take())
		undecided.Accept()
		assert.Equal(l, []string{"cancel"}, d.take())
	})
}

func TestAServersMemoryIsBounded(t *testing.T) {
	inLab(t, func(l *lab) {
		d := newDesk(l.node("/server"))
		c := l.stranger(rtps.VendorCyclone).caller()
		pass(discovery)
		send := func(from, to int64) {
			for n := from; n < to; n++ {
				c.send.call(big(1), big(n), big(0))
				pass(time.Millisecond)
			}
		}
		send(0, maxOpenGoals+1)
		assert.Len(l, d.goals, maxOpenGoals)
		assert.Equal(l, []string{replyLine(maxOpenGoals+1, make([]byte, 12))}, c.send.got.take())
		for range 2*maxResultWaiters + 1 {
			c.result.call(big(1), big(0))
			pass(time.Millisecond)
		}
		assert.EqualValues(l, 2, d.State().Dropped)
		for len(d.goals) > 0 {
			(<-d.goals).End(Succeeded, nil)
		}
		send(1000, 1001)
		(<-d.goals).End(Succeeded, []byte{0, 1, 0, 0, 1})
		assert.EqualValues(l, 1, d.State().Malformed, "a result that is too short")
		pass(time.Second)
		c.result.got.take()
		c.result.call(big(1), big(0))
		c.result.call(big(1), big(1))
		pass(moment)
		const asked = 2*maxResultWaiters + 1
		assert.Equal(l, []string{replyLine(asked+1, resultBody(envelope.Unknown, 0)), replyLine(asked+2, resultBody(envelope.Succeeded, 0))}, c.result.got.take())
	})
}

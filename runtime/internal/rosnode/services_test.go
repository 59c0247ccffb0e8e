package rosnode

import (
	"encoding/binary"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
)

const doubleOnDDS = "test_msgs::srv::dds_::Double"

func double(r *Request) { r.Reply(number(2 * numberIn(r.Payload))) }

func strangeDouble(request []byte, reply func([]byte)) {
	reply(little(2 * int64(binary.LittleEndian.Uint64(request))))
}

func replyLine(sequence int, body ...[]byte) string {
	return fmt.Sprintf("%d: %x", sequence, slices.Concat(body...))
}

func TestOneServerAnswersEachVendorInItsOwnFraming(t *testing.T) {
	inLab(t, func(l *lab) {
		var own diary
		server := must(l.node("/server").Serve("/double", doubling, double))
		cyclone := l.stranger(rtps.VendorCyclone).client("/double", doubleOnDDS).listen()
		fast := l.stranger(rtps.VendorFastDDS).client("/double", doubleOnDDS).listen()
		client := must(l.node("/client").Client("/double", doubling))
		pass(discovery)
		for n := range int64(2) {
			cyclone.call(big(10 + n))
			fast.call(big(20 + n))
			client.Call(number(30+n), 0, own.reply)
		}
		pass(time.Second)
		assert.Equal(l, []string{replyLine(1, little(20)), replyLine(2, little(22))}, cyclone.got.take())
		assert.Equal(l, []string{replyLine(1, little(40)), replyLine(2, little(42))}, fast.got.take())
		assert.Equal(l, []string{"60", "62"}, own.take())
		assert.Len(l, server.State().Peers, 3)
	})
}

func TestClientsIgnoreEachOthersReplies(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		var first, second diary
		s.serve("/double", doubleOnDDS, strangeDouble)
		n := l.node("/client")
		a := must(n.Client("/double", doubling))
		b := must(n.Client("/double", doubling))
		assert.False(l, a.Available())
		pass(discovery)
		assert.True(l, a.Available())
		a.Call(number(1), 0, first.reply)
		b.Call(number(2), 0, second.reply)
		pass(moment)
		assert.Equal(l, []string{"2"}, first.take())
		assert.Equal(l, []string{"4"}, second.take())
	})
}

func TestOfTwoVendorsServersOnlyTheNewestIsAsked(t *testing.T) {
	inLab(t, func(l *lab) {
		var asked, got diary
		client := must(l.node("/client").Client("/double", doubling))
		var newest stranger
		for _, vendor := range vendors {
			newest = l.stranger(vendor)
			newest.serve("/double", doubleOnDDS, func(request []byte, reply func([]byte)) {
				asked.notef("%s", vendor)
				strangeDouble(request, reply)
			})
			pass(discovery)
			client.Call(number(1), 0, got.reply)
			pass(time.Second)
		}
		_ = newest.Close()
		pass(moment)
		client.Call(number(2), 0, got.reply)
		pass(time.Second)
		assert.Equal(l, []string{"Cyclone DDS", "Fast DDS", "Cyclone DDS"}, asked.take())
		assert.Equal(l, []string{"2", "2", "4"}, got.take())
	})
}

func TestAReplyIsHeldUntilItsReaderHasMatched(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		server := must(l.node("/server").Serve("/double", doubling, double))
		client := s.client("/double", doubleOnDDS)
		pass(discovery)
		client.call(big(1))
		pass(holdTime + time.Second)
		assert.EqualValues(l, 1, server.State().Dropped, "but not for good")
		for range maxHeldReplies + 1 {
			client.call(big(2))
			pass(time.Millisecond)
		}
		assert.EqualValues(l, 2, server.State().Dropped, "nor in any number")
		client.listen()
		pass(discovery)
		got := client.got.take()
		assert.Len(l, got, maxHeldReplies)
		assert.Equal(l, replyLine(2, little(4)), got[0])
	})
}

func TestTheWaysInWhichACallFails(t *testing.T) {
	inLab(t, func(l *lab) {
		var got diary
		client := must(l.node("/client").Client("/double", doubling))
		client.Call([]byte{1}, 0, got.reply)
		client.Call(number(1), time.Second, got.reply)
		client.Call(number(2), 10*time.Second, got.reply)
		pass(2 * time.Second)
		assert.Equal(l, []string{ErrMalformed.Error(), ErrUnavailable.Error()}, got.take())

		requests := make(chan *Request, 2*maxPendingCalls)
		server := l.node("/server")
		must(server.Serve("/double", doubling, func(r *Request) { requests <- r }))
		pass(9 * time.Second)
		assert.Equal(l, []string{ErrTimeout.Error()}, got.take())
		assert.Len(l, requests, 1, "a call that has failed is never sent")
		(<-requests).Reply(number(4))
		pass(moment)
		assert.Empty(l, got.take())

		for range maxPendingCalls + 1 {
			client.Call(number(3), time.Hour, got.reply)
		}
		assert.Equal(l, []string{ErrBusy.Error()}, got.take())
		server.kill()
		pass(lease)
		assert.Equal(l, slices.Repeat([]string{ErrServerLost.Error()}, maxPendingCalls), got.take())
		assert.False(l, client.Available())
	})
}

func TestARequestThatIsTooShortIsCounted(t *testing.T) {
	inLab(t, func(l *lab) {
		server := must(l.node("/server").Serve("/double", doubling, double))
		client := l.stranger(rtps.VendorCyclone).client("/double", doubleOnDDS).listen()
		pass(discovery)
		must(client.requests.Write(rtps.Message{Data: number(1)}))
		pass(moment)
		assert.Empty(l, client.got.take())
		assert.EqualValues(l, 1, server.State().Malformed)
	})
}

func TestCallsFromCallbacksSurviveLoss(t *testing.T) {
	inLab(t, func(l *lab) {
		l.network.SetFaults(memnet.Faults{Loss: 0.1, Duplicate: 0.05, Reorder: 0.05})
		must(l.node("/server").Serve("/double", doubling, double))
		client := must(l.node("/client").Client("/double", doubling))
		last := make(chan int64, 1)
		var next func([]byte, error)
		next = func(reply []byte, err error) {
			switch {
			case err != nil:
				l.Errorf("the call failed: %v", err)
				last <- 0
			case numberIn(reply) == 1<<60:
				last <- numberIn(reply)
			default:
				client.Call(reply, 0, next)
			}
		}
		next(number(1), nil)
		assert.Equal(l, int64(1<<60), <-last)
	})
}

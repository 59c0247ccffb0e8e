package rosnode

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

const int64OnDDS = "std_msgs::msg::dds_::Int64_"

func TestOnlyALatchedSubscriberGetsWhatCameBefore(t *testing.T) {
	inLab(t, func(l *lab) {
		var demand, plain, sensor, latched diary
		talker := must(l.node("/talker").Publish("/n", numberTopic, Latched, 0, func(n int) { demand.notef("%d", n) }))
		require.NoError(l, talker.Write(number(1)))
		require.NoError(l, talker.Write(number(2)))
		pass(discovery)
		listener := l.node("/listener")
		for qos, got := range map[QoS]*diary{Default: &plain, Sensor: &sensor, Latched: &latched} {
			must(listener.Subscribe("/n", numberTopic, qos, func(s Sample) { got.reply(s.Payload, nil) }))
		}
		pass(discovery)
		require.NoError(l, talker.Write(number(3)))
		pass(moment)
		assert.Equal(l, []string{"3"}, plain.take())
		assert.Equal(l, []string{"3"}, sensor.take())
		assert.Equal(l, []string{"2", "3"}, latched.take())
		counts := demand.take()
		assert.Equal(l, "3", counts[len(counts)-1])
		assert.Equal(l, "/listener at 10.0.0.2", talker.State().Peers[0])

		listener.Close()
		pass(moment)
		counts = demand.take()
		assert.Equal(l, "0", counts[len(counts)-1])
		assert.Empty(l, talker.State().Peers)
	})
}

func TestASampleThatIsNoCDRIsCounted(t *testing.T) {
	withEachVendor(t, func(l *lab, s stranger) {
		var got diary
		sub := must(l.node("/listener").Subscribe("/a/n", numberTopic, Default, func(s Sample) { got.reply(s.Payload, nil) }))
		w := s.writer("rt/a/n", int64OnDDS, reliable, "")
		pass(discovery)
		must(w.Write(rtps.Message{Data: append([]byte{0, 7, 0, 0}, big(1)...)}))
		must(w.Write(rtps.Message{Data: append([]byte{0, 0, 0, 0}, big(2)...)}))
		pass(moment)
		assert.Equal(l, []string{"2"}, got.take())
		assert.EqualValues(l, 1, sub.State().Malformed)
	})
}

func TestTheNodeIsAnnouncedAsItsDistroDoes(t *testing.T) {
	for distro, spare := range map[rosenv.Distro]int{"humble": 8, "jazzy": 0} {
		inLab(t, func(l *lab) {
			var last []byte
			s := l.stranger(rtps.VendorCyclone)
			n := l.nodeWith(Config{Name: "/a/b", Settings: rosenv.Settings{Distro: distro}})
			p := must(n.Publish("/n", numberTopic, Default, 0, nil))
			s.reader("ros_discovery_info", announcementOnDDS, lasting, "", func(s rtps.Sample) {
				last = append(last[:0], s.Data...)
			})
			pass(discovery)
			gid := func(guid rtps.GUID) string {
				bytes := guid.Bytes()
				return string(bytes[:]) + string(make([]byte, spare))
			}
			want := "\x00\x01\x00\x00" + gid(n.participant.GUID()) + "\x01\x00\x00\x00" + "\x03\x00\x00\x00/a\x00\x00" + "\x02\x00\x00\x00b\x00\x00\x00" +
				"\x00\x00\x00\x00" + "\x01\x00\x00\x00" + gid(p.writer.GUID())
			assert.Equal(l, want, string(last), distro)
			assert.Equal(l, "enclave=/;", string(s.Peers()[0].UserData))
			hashes := map[string]string{}
			for _, e := range s.Endpoints() {
				hashes[e.Topic] = string(e.UserData)
			}
			if distro == rosenv.Humble {
				assert.Equal(l, map[string]string{"rt/n": "", "ros_discovery_info": ""}, hashes)
				return
			}
			assert.Equal(l, map[string]string{
				"rt/n":               "typehash=" + numberTopic.Hash + ";",
				"ros_discovery_info": "typehash=RIHS01_91a0593bacdcc50ea9bdcf849a938b128412cc1ea821245c663bcd26f83c295e;",
			}, hashes)
		})
	}
}

func TestAClosedNodeRefusesEverything(t *testing.T) {
	inLab(t, func(l *lab) {
		var got diary
		n := l.node("/n")
		p := must(n.Publish("/n", numberTopic, Default, 0, nil))
		c := must(n.Client("/double", doubling))
		a := must(n.ActionClient("/count", counting))
		c.Call(number(1), 0, got.reply)
		a.Send(number(1), 0, watch(&got))
		n.Close()
		c.Call(number(1), 0, got.reply)
		a.Send(number(1), 0, watch(&got)).Cancel()
		closed := ErrClosed.Error()
		assert.Equal(l, []string{closed, "lost: " + closed, closed, "lost: " + closed}, got.take())
		require.Error(l, p.Write(number(1)))
		_, err := n.Serve("/double", doubling, nil)
		require.Error(l, err)
		assert.Len(l, n.Endpoints(), 3)
	})
}

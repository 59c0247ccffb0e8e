package state

import (
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

func writing(t testing.TB, vendor packet.Vendor, qos discovery.QoS) (*stage, *Local) {
	s := newStage(t, vendor)
	w := s.add(true, qos)
	s.meet()
	s.announce(theirReader, qos, 0)
	s.ackNack(w, theirReader, 1)
	s.sent = nil
	return s, w
}

func reading(t testing.TB, vendor packet.Vendor, qos discovery.QoS) (*stage, *Local) {
	s := newStage(t, vendor)
	r := s.add(false, qos)
	s.meet()
	s.announce(theirWriter, qos, time.Minute)
	s.heartbeat(1, 0)
	s.sent = nil
	return s, r
}

func TestNoHeartbeatCoversANewSampleUntilTheReaderHasAnsweredOne(t *testing.T) {
	s := newStage(t, packet.VendorCyclone)
	w := s.add(true, reliable)
	s.write(w, payload)
	s.meet()
	s.announce(theirReader, reliable, 0)
	s.write(w, payload)
	s.play(packet.Submessage{Kind: packet.AckNack, Writer: w.GUID.Entity, Reader: theirReader, Set: packet.Set{Base: 1}})
	s.wait(time.Second)
	require.NotEmpty(t, s.sent)
	for _, m := range s.sent {
		assert.Equal(t, []int64{int64(packet.Heartbeat), 2, 1}, []int64{int64(m.Kind), m.Sequence, m.Last})
	}
	assert.False(t, w.Matches()[0].Mutual)

	s.ackNack(w, theirReader, 2)
	assert.True(t, w.Matches()[0].Mutual)
	assert.Len(t, s.take(packet.Data), 1)
}

func TestCyclonesSecondReaderIsNotToldToSkipWhatItsFirstNeeds(t *testing.T) {
	s, w := writing(t, packet.VendorCyclone, reliable)
	s.write(w, payload)
	s.sent = nil
	s.announce(theirReader+0x100, reliable, 0)
	assert.Equal(t, int64(1), s.take(packet.Heartbeat)[0].Sequence)
	s.ackNack(w, theirReader+0x100, 1, 1)
	assert.Empty(t, s.take(packet.Gap))
}

func TestARepairIsRepeatedWhileCycloneHoldsBackItsRequest(t *testing.T) {
	s, w := writing(t, packet.VendorCyclone, reliable)
	s.write(w, payload)
	s.wait(time.Millisecond)
	s.ackNack(w, theirReader, 1, 1)
	s.sent = nil
	s.wait(10 * time.Millisecond)
	assert.Len(t, s.take(packet.Data), 1)
	s.wait(time.Minute)
	assert.Len(t, s.take(packet.Data), 2, "but not for ever")
}

func TestAQuietFastDDSWriterIsAskedForAHeartbeat(t *testing.T) {
	s, _ := reading(t, packet.VendorFastDDS, reliable)
	s.data(1, 0)
	s.wait(60 * time.Millisecond)
	polls := s.take(packet.AckNack)
	require.Len(t, polls, 1)
	assert.Equal(t, packet.Set{}, polls[0].Set)
	assert.False(t, polls[0].Final)
}

func TestAHoleIsAskedForWithoutAHeartbeat(t *testing.T) {
	s, _ := reading(t, packet.VendorFastDDS, reliable)
	s.wait(time.Second)
	s.data(3, 0)
	assert.Equal(t, []int64{1, 2}, slices.Collect(s.take(packet.AckNack)[0].Set.All()))
}

func TestAHeartbeatFragIsAnsweredWithTheMissingFragments(t *testing.T) {
	s, _ := reading(t, packet.VendorCyclone, reliable)
	s.fragment(1, 2, 10<<10)
	s.play(packet.Submessage{Kind: packet.HeartbeatFrag, Writer: theirWriter, Sequence: 1, Last: 4})
	s.wait(10 * time.Millisecond)
	assert.Equal(t, []int64{1, 3, 4}, slices.Collect(s.take(packet.NackFrag)[0].Set.All()))
}

func TestAFullSocketDelaysFragmentsAndLosesNone(t *testing.T) {
	s, w := writing(t, packet.VendorFastDDS, discovery.QoS{})
	s.full = true
	s.write(w, make([]byte, 1280*100))
	s.wait(10 * time.Millisecond)
	s.full = false
	s.wait(10 * time.Millisecond)
	fragments := s.take(packet.DataFrag)
	require.Len(t, fragments, 100)
	for i, m := range fragments {
		assert.Equal(t, uint32(i+1), m.Fragment.First)
	}
	assert.Positive(t, s.Stats().Unsent)
}

func TestAPeerWithADomainTagIsInAnotherDomain(t *testing.T) {
	s := newStage(t, packet.VendorCyclone)
	them := discovery.Participant{Prefix: s.them.Source, DomainTag: "lab", Meta: []netip.AddrPort{theirAddress}}
	s.play(packet.Submessage{Kind: packet.Data, Writer: packet.ParticipantsWriter, Sequence: 1, Payload: them.Encode()})
	assert.Empty(t, s.Peers())
	assert.Zero(t, s.Stats().Malformed)
}

func TestASteadyExchangeAllocatesNothing(t *testing.T) {
	s, w := writing(t, packet.VendorCyclone, reliable)
	s.add(false, reliable)
	s.announce(theirWriter, reliable, time.Minute)
	s.heartbeat(1, 0)
	s.deaf = true
	var sequence int64
	assert.Zero(t, testing.AllocsPerRun(100, func() {
		sequence++
		s.delivered = s.delivered[:0]
		s.now = s.now.Add(time.Millisecond)
		s.write(w, payload)
		s.data(sequence, 0)
		s.heartbeat(1, sequence)
		s.ackNack(w, theirReader, sequence+1)
	}))
	assert.Equal(t, []int64{sequence}, s.delivered)
}

func TestOnLocalhostAPeerOfThisHostMayUseItsOuterAddress(t *testing.T) {
	s := newStage(t, packet.VendorCyclone)
	all := discovery.Interfaces{{Address: netip.MustParsePrefix("127.0.0.1/8")}, {Address: netip.PrefixFrom(theirAddress.Addr(), 24)}}
	s.SetReach(Reach{Interfaces: all[:1], All: all, Localhost: true}, s.now)
	s.join()
	require.Len(t, s.Peers(), 1)
	assert.Equal(t, theirAddress, s.Peers()[0].Address)
	assert.Equal(t, []netip.Addr{all[0].Address.Addr()}, all[:1].Offer(theirAddress.Addr()))
}

package state

import (
	"encoding/binary"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

func TestPeersAreBoundedAndThoseThatNeverAnswerGo(t *testing.T) {
	s := newStage(t, packet.VendorUnknown)
	s.deaf = true
	for n := range uint32(maxPeers + 5) {
		binary.BigEndian.PutUint32(s.them.Source[4:], n)
		s.join()
	}
	assert.Len(t, s.Peers(), maxPeers)
	assert.Equal(t, uint64(5), s.Stats().Refused)
	s.wait(strangersLease)
	assert.Empty(t, s.Peers())
	assert.Zero(t, s.peers.announced)
	assert.Less(t, s.Stats().Sent, uint64(100*maxPeers))
}

func TestEndpointsAndMatchesAreBounded(t *testing.T) {
	s := newStage(t, packet.VendorUnknown)
	w := s.add(true, discovery.QoS{})
	s.meet()
	for key := range packet.EntityID(maxEndpointsOfOne + 5) {
		s.announce(key<<8|packet.KeylessReader, discovery.QoS{}, 0)
	}
	assert.Len(t, s.Endpoints(), maxEndpointsOfOne)
	assert.Len(t, w.Matches(), maxMatches)
	s.wait(longestLease)
	assert.Zero(t, w.Matched.Load())
	assert.Zero(t, s.peers.announced)
}

func TestFragmentsThatClaimHugeSamplesAllocateLittle(t *testing.T) {
	for _, qos := range []discovery.QoS{reliable, {}} {
		s, _ := reading(t, packet.VendorUnknown, qos)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for sequence := range int64(1000) {
			s.fragment(1000-sequence, 1, stream.MaxSample)
		}
		runtime.ReadMemStats(&after)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(400<<20))
		assert.Greater(t, s.Stats().Refused, uint64(900))
	}
}

func TestASampleThatIsTooLargeHoldsUpNoOther(t *testing.T) {
	s, r := reading(t, packet.VendorUnknown, reliable)
	s.data(2, 0)
	s.fragment(1, 1, stream.MaxSample+1)
	assert.Equal(t, []int64{2}, s.delivered)
	assert.Equal(t, uint64(1), r.In.Stats().Lost)
}

func TestEarlySamplesAreBoundedAndTheFirstAreKept(t *testing.T) {
	s, _ := reading(t, packet.VendorUnknown, reliable)
	for sequence := int64(5000); sequence > 0; sequence-- {
		s.data(sequence, 0)
	}
	assert.Len(t, s.delivered, 4097)
	assert.IsIncreasing(t, s.delivered)
}

func TestWhatUnknownWritersSendIsBoundedAndForgotten(t *testing.T) {
	s := newStage(t, packet.VendorUnknown)
	s.meet()
	for sequence := range int64(5000) {
		s.fragment(sequence+1, 1, 4096)
	}
	assert.InDelta(t, maxEarly-1000, s.early.size, 1000)
	s.wait(5 * time.Second)
	assert.Empty(t, s.early.kept)
	assert.Empty(t, s.early.byWriter)
	assert.Zero(t, s.early.size)
}

func TestOnlyAWritersOwnRecentSamplesAreReplayedAtItsAnnouncement(t *testing.T) {
	s := newStage(t, packet.VendorUnknown)
	s.add(false, discovery.QoS{})
	s.meet()
	s.data(1, 0)
	s.now = s.now.Add(earlyLife)
	s.play(packet.Submessage{Kind: packet.Data, Writer: theirWriter + 0x100, Sequence: 7, Payload: payload})
	s.data(2, 0)
	s.now = s.now.Add(time.Millisecond)
	s.announce(theirWriter, discovery.QoS{}, time.Minute)
	assert.Equal(t, []int64{2}, s.delivered)
	assert.Len(t, s.early.byWriter, 1)
	s.wait(5 * time.Second)
	assert.Zero(t, s.early.size)
}

func TestADatagramOfManySubmessagesIsTakenInSteps(t *testing.T) {
	s, _ := reading(t, packet.VendorUnknown, reliable)
	s.builder.Begin(s.them)
	for sequence := range int64(2 * maxAtOnce) {
		s.builder.Add(&packet.Submessage{Kind: packet.Data, Writer: theirWriter, Sequence: sequence + 1, Payload: payload})
	}
	const cutHeader = 0x15
	ready, more := s.Receive(append(s.builder.Bytes(), cutHeader), theirAddress, s.now)
	for step := range int64(2) {
		require.True(t, more)
		require.Len(t, ready, maxAtOnce)
		assert.Equal(t, step*maxAtOnce+1, ready[0].Sequence)
		ready, more = s.Resume(s.now)
	}
	assert.False(t, more)
	assert.Empty(t, ready)
	assert.Equal(t, uint64(1), s.Stats().Malformed)
}

func TestAHistoryThatKeepsAllIsBoundedInBytes(t *testing.T) {
	s, w := writing(t, packet.VendorUnknown, reliable)
	s.full = true
	large := make([]byte, 60<<20)
	for range 5 {
		s.write(w, large)
	}
	assert.Equal(t, uint64(1), w.Out.Stats().Dropped)
}

func TestHugeSequenceNumbersCostNothing(t *testing.T) {
	const huge = 1 << 62
	s, w := writing(t, packet.VendorUnknown, reliable)
	s.add(false, reliable)
	s.announce(theirWriter, reliable, time.Minute)
	s.heartbeat(1, 0)
	s.sentBytes = 0
	s.heartbeat(1, huge)
	s.play(packet.Submessage{Kind: packet.Gap, Writer: theirWriter, Sequence: 5, Set: packet.Set{Base: huge}})
	s.data(huge, 0)
	s.heartbeat(5, huge)
	s.ackNack(w, theirReader, huge, huge, huge+255)
	assert.Equal(t, []int64{huge}, s.delivered)
	assert.Less(t, s.sentBytes, 500)
	s.write(w, payload)
	assert.Len(t, s.take(packet.Data), 1)
}

func TestWhatIsMalformedIsCounted(t *testing.T) {
	s := newStage(t, packet.VendorUnknown)
	s.meet()
	s.receive([]byte("not RTPS"))
	s.play(packet.Submessage{Kind: packet.Data, Writer: packet.ParticipantsWriter, Sequence: 1, Payload: payload})
	s.play(packet.Submessage{Kind: packet.Data, Writer: packet.PublicationsWriter, Sequence: 1, Payload: payload})
	assert.Equal(t, uint64(3), s.Stats().Malformed)
}

// busyStage has matched endpoints of every kind, and samples under way.
func busyStage(t testing.TB, vendor packet.Vendor) (*stage, *Local) {
	durable := discovery.QoS{Reliable: true, Durability: discovery.TransientLocal, Depth: 3}
	s, w := writing(t, vendor, durable)
	s.add(false, reliable)
	s.add(false, discovery.QoS{})
	s.announce(theirWriter, durable, time.Minute)
	s.write(w, payload)
	s.write(w, make([]byte, 5000))
	return s, w
}

// FuzzReceive plays a script, in which each datagram follows its length and the milliseconds to wait after it.
func FuzzReceive(f *testing.F) {
	s, w := busyStage(f, packet.VendorCyclone)
	endpoint := discovery.Endpoint{GUID: packet.GUID{Prefix: s.them.Source, Entity: theirWriter}, Topic: "t", Type: "T"}
	them := discovery.Participant{Prefix: s.them.Source, Builtins: s.self.Builtins, Meta: append(s.self.Meta, theirAddress)}
	some := packet.Set{Base: 1}
	some.Add(2)
	var whole []byte
	for _, m := range []packet.Submessage{
		{Kind: packet.Data, Writer: theirWriter, Sequence: 3, Payload: payload},
		{Kind: packet.Heartbeat, Writer: theirWriter, Sequence: 1, Last: 5},
		{Kind: packet.DataFrag, Writer: theirWriter, Sequence: 4, Payload: payload, Fragment: packet.Fragment{First: 1, Size: 4, SampleSize: 12}},
		{Kind: packet.HeartbeatFrag, Writer: theirWriter, Sequence: 4, Last: 3},
		{Kind: packet.Gap, Writer: theirWriter, Sequence: 1, Set: some},
		{Kind: packet.AckNack, Writer: w.GUID.Entity, Reader: theirReader, Set: some},
		{Kind: packet.NackFrag, Writer: w.GUID.Entity, Reader: theirReader, Sequence: 2, Set: some},
		{Kind: packet.Data, Writer: packet.PublicationsWriter, Sequence: 2, Payload: endpoint.Encode()},
		{Kind: packet.Data, Writer: packet.PublicationsWriter, Sequence: 3, KeyOnly: true, Inline: packet.Inline{Key: endpoint.GUID, Gone: true}},
		{Kind: packet.Data, Writer: packet.ParticipantsWriter, Sequence: 1, Payload: them.Encode()},
	} {
		datagram := s.build(m)
		step := append([]byte{byte(len(datagram) / 4), 3}, datagram...)
		whole = append(whole, step...)
		f.Add(true, step)
	}
	f.Add(true, whole)
	f.Add(false, whole)
	f.Fuzz(func(t *testing.T, cyclone bool, script []byte) {
		vendor := packet.VendorFastDDS
		if cyclone {
			vendor = packet.VendorCyclone
		}
		s, w := busyStage(t, vendor)
		for len(script) >= 2 {
			end := min(2+4*int(script[0]), len(script))
			s.receive(script[2:end])
			s.wait(time.Duration(script[1]) * time.Millisecond)
			s.write(w, payload)
			script = script[end:]
		}
		s.now = s.now.Add(longestLease)
		s.wait(time.Second)
		require.Empty(t, s.Peers())
		require.Empty(t, s.peers.topics)
		require.Zero(t, s.peers.announced)
		require.True(t, w.Out.Flushed())
	})
}

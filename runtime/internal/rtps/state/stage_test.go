package state

import (
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/network"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

const (
	theirWriter packet.EntityID = 0x103
	theirReader packet.EntityID = 0x204
)

var (
	ourPrefix    = packet.Prefix{1}
	theirAddress = netip.MustParseAddrPort("10.0.0.2:7410")
	reliable     = discovery.QoS{Reliable: true, Depth: discovery.KeepAll}
)

// stage is a participant whose peer the test plays, submessage by submessage.
type stage struct {
	testing.TB
	*Participant
	now  time.Time
	them packet.Context
	// skew is how far their clock is ahead.
	skew      time.Duration
	count     int32
	announced map[bool]int64
	builder   packet.Builder

	// full makes the socket refuse, and deaf stops the record of what was sent.
	full, deaf bool
	sent       []packet.Submessage
	sentBytes  int
	delivered  []int64
}

func newStage(t testing.TB, vendor packet.Vendor) *stage {
	s := &stage{TB: t, now: time.Unix(1700000000, 0), them: packet.Context{Source: packet.Prefix{2}, Vendor: vendor}, announced: map[bool]int64{}}
	s.Participant = New(discovery.Participant{Prefix: ourPrefix, Lease: 10 * time.Second}, 7410, s, s.now)
	all := discovery.Interfaces{{Address: netip.MustParsePrefix("10.0.0.1/24")}}
	s.SetReach(Reach{Interfaces: all, All: all}, s.now)
	return s
}

func (s *stage) Probe([]byte, netip.AddrPort)        {}
func (s *stage) Multicast([]byte, network.Interface) {}

func (s *stage) Send(datagram []byte, _ netip.AddrPort) bool {
	if s.full || s.deaf {
		return !s.full
	}
	s.sentBytes += len(datagram)
	parser := packet.Parse(datagram)
	var m packet.Submessage
	for parser.Next(&m) {
		if !m.Writer.Builtin() {
			s.sent = append(s.sent, m)
		}
	}
	require.False(s, parser.Malformed())
	return true
}

// take returns what was sent of one kind, and forgets all that was sent.
func (s *stage) take(kind packet.Kind) (taken []packet.Submessage) {
	for _, m := range s.sent {
		if m.Kind == kind {
			taken = append(taken, m)
		}
	}
	s.sent = nil
	return taken
}

func (s *stage) wait(d time.Duration) {
	end := s.now.Add(d)
	for stream.Reached(s.Due(), end) {
		if s.Due().After(s.now) {
			s.now = s.Due()
		}
		s.Advance(s.now)
		if stream.Reached(s.Due(), s.now) {
			s.Fatal("the participant is due again at once")
		}
	}
	s.now = end
}

func (s *stage) build(m packet.Submessage) []byte {
	s.count++
	m.Count = s.count
	s.builder.Begin(s.them)
	s.builder.Add(&m)
	return s.builder.Bytes()
}

func (s *stage) receive(datagram []byte) {
	ready, more := s.Receive(datagram, theirAddress, s.now)
	s.note(ready)
	for more {
		ready, more = s.Resume(s.now)
		s.note(ready)
	}
}

func (s *stage) note(ready []stream.Delivery) {
	for _, d := range ready {
		s.delivered = append(s.delivered, d.Sequence)
	}
}

func (s *stage) play(m packet.Submessage) { s.receive(s.build(m)) }

func (s *stage) join() {
	them := discovery.Participant{Prefix: s.them.Source, Builtins: s.self.Builtins, Meta: []netip.AddrPort{theirAddress}}
	s.play(packet.Submessage{Kind: packet.Data, Writer: packet.ParticipantsWriter, Sequence: 1, Payload: them.Encode()})
}

// meet has the peer join, and acknowledge all that we have announced.
func (s *stage) meet() {
	s.join()
	for _, b := range s.builtins.all() {
		s.play(packet.Submessage{Kind: packet.AckNack, Writer: b.writerID, Reader: b.readerID, Set: packet.Set{Base: 1000}, Final: true})
		s.play(packet.Submessage{Kind: packet.Heartbeat, Writer: b.writerID, Sequence: 1, Last: 1})
	}
}

// announce announces an endpoint of theirs, which is of some age.
func (s *stage) announce(id packet.EntityID, qos discovery.QoS, age time.Duration) {
	e := discovery.Endpoint{GUID: packet.GUID{Prefix: s.them.Source, Entity: id}, Writer: id&0xff == packet.KeylessWriter, Topic: "t", Type: "T", QoS: qos}
	s.announced[e.Writer]++
	m := packet.Submessage{Kind: packet.Data, Writer: s.builtins.announcing(e.Writer).writerID, Sequence: s.announced[e.Writer], Payload: e.Encode()}
	m.Time = s.now.Add(s.skew - age)
	s.play(m)
}

func (s *stage) add(writer bool, qos discovery.QoS) *Local {
	l, err := s.Add(discovery.Endpoint{Writer: writer, Topic: "t", Type: "T", QoS: qos}, qos.Durability == discovery.Volatile, nil, s.now)
	require.NoError(s, err)
	return l
}

var payload = []byte{0, 1, 0, 0, 1, 2, 3, 4}

func (s *stage) data(sequence int64, age time.Duration) {
	m := packet.Submessage{Kind: packet.Data, Writer: theirWriter, Sequence: sequence, Payload: payload}
	m.Time = s.now.Add(s.skew - age)
	s.play(m)
}

func (s *stage) heartbeat(first, last int64) {
	s.play(packet.Submessage{Kind: packet.Heartbeat, Writer: theirWriter, Sequence: first, Last: last})
}

func (s *stage) fragment(sequence int64, number, sampleSize uint32) {
	place := packet.Fragment{First: number, Size: 1024, SampleSize: sampleSize}
	s.play(packet.Submessage{Kind: packet.DataFrag, Writer: theirWriter, Sequence: sequence, Payload: make([]byte, 1024), Fragment: place})
}

func (s *stage) ackNack(to *Local, from packet.EntityID, base int64, missing ...int64) {
	m := packet.Submessage{Kind: packet.AckNack, Writer: to.GUID.Entity, Reader: from, Set: packet.Set{Base: base}, Final: true}
	for _, sequence := range missing {
		m.Set.Add(sequence)
	}
	s.play(m)
}

func (s *stage) write(l *Local, data []byte) { s.Write(l, &stream.Message{Data: data}, s.now) }

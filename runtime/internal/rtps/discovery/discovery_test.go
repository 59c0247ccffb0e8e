package discovery

import (
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		offered, requested QoS
		reason             Reason
	}{
		{offered: QoS{Reliable: true, Durability: Transient, Deadline: 1, Liveliness: ManualByTopic, Lease: 1}},
		{offered: QoS{Deadline: 2, Lease: 2}, requested: QoS{Deadline: 2, Lease: 2, Representations: []int16{2, 0}}},
		{offered: QoS{Partitions: []string{"x", "arm/left"}}, requested: QoS{Partitions: []string{"a*"}}},
		{offered: QoS{Partitions: []string{"*"}}},
		{QoS{}, QoS{Reliable: true}, Reason{PolicyReliability, "best effort", "reliable"}},
		{QoS{}, QoS{Durability: TransientLocal}, Reason{PolicyDurability, "volatile", "transient local"}},
		{QoS{}, QoS{Deadline: time.Second}, Reason{PolicyDeadline, "none", "1s"}},
		{QoS{Deadline: time.Minute}, QoS{Deadline: time.Second}, Reason{PolicyDeadline, "1m0s", "1s"}},
		{QoS{}, QoS{Lease: time.Second}, Reason{PolicyLiveliness, "automatic (lease: none)", "automatic (lease: 1s)"}},
		{QoS{}, QoS{Liveliness: 9}, Reason{PolicyLiveliness, "automatic (lease: none)", "kind 9 (lease: none)"}},
		{QoS{Exclusive: true}, QoS{}, Reason{PolicyOwnership, "exclusive", "shared"}},
		{QoS{Partitions: []string{"arm"}}, QoS{}, Reason{PolicyPartition, `["arm"]`, `[""]`}},
		{QoS{Partitions: []string{"*"}}, QoS{Partitions: []string{"*"}}, Reason{PolicyPartition, `["*"]`, `["*"]`}},
		{QoS{Representations: []int16{2, 0}}, QoS{}, Reason{PolicyRepresentation, "XCDR2", "XCDR1"}},
	} {
		reasons := Compare(Endpoint{QoS: c.offered}, Endpoint{QoS: c.requested})
		if c.reason == (Reason{}) {
			assert.Empty(t, reasons)
		} else {
			assert.Equal(t, []Reason{c.reason}, reasons)
		}
	}
	assert.Equal(t, []Reason{{PolicyType, "A", "B"}}, Compare(Endpoint{Type: "A"}, Endpoint{Type: "B"}))
}

var interfaces = Interfaces{
	{Address: netip.MustParsePrefix("127.0.0.1/8")},
	{Address: netip.MustParsePrefix("172.17.0.1/16")},
	{Address: netip.MustParsePrefix("10.0.0.1/24")},
}

func TestChooseTakesWhatIsReachable(t *testing.T) {
	var locators []netip.AddrPort
	for _, c := range []struct{ added, chosen string }{
		{"127.0.0.1", "invalid IP"}, {"172.17.0.1", "invalid IP"}, {"192.168.1.2", "192.168.1.2"}, {"10.0.0.7", "10.0.0.7"}, {"10.0.0.2", "10.0.0.2"},
	} {
		locators = append(locators, netip.MustParseAddrPort(c.added+":7410"))
		chosen, found := interfaces.Choose(locators, netip.MustParseAddr("10.0.0.2"))
		assert.Equal(t, c.chosen, chosen.Addr().String())
		assert.Equal(t, chosen.IsValid(), found)
	}
}

func TestOfferNamesTheAddressThatFacesThePeer(t *testing.T) {
	for to, count := range map[string]int{"10.0.0.2": 1, "192.168.1.2": 2, "127.0.0.1": 3} {
		offered := interfaces.Offer(netip.MustParseAddr(to))
		assert.Len(t, offered, count, to)
		assert.Contains(t, offered, netip.MustParseAddr("10.0.0.1"), to)
	}
}

func TestAnAnnouncementHasTheSpecificationsDefaults(t *testing.T) {
	var v packet.Value
	var list packet.List
	list.Add(idEndpointGUID, v.GUID(packet.GUID{Entity: 0x103}))
	list.Add(idTopic, v.Text("t"))
	list.Add(idType, v.Text("T"))
	list.Add(0xc123, v.Uint32(1))
	for _, writer := range []bool{false, true} {
		e, _, valid := DecodeEndpoint(list.Payload(), writer)
		require.True(t, valid)
		assert.Equal(t, QoS{Reliable: writer}, e.QoS)
	}
	list.Add(0x4123, v.Uint32(1))
	_, _, valid := DecodeEndpoint(list.Payload(), true)
	assert.False(t, valid, "it has a parameter that must be understood")
}

func FuzzAnnouncements(f *testing.F) {
	f.Add((&Participant{Prefix: packet.Prefix{1}, Name: "n", DomainTag: "t", Meta: []netip.AddrPort{netip.MustParseAddrPort("10.0.0.1:7410")}}).Encode())
	f.Add((&Endpoint{GUID: packet.GUID{Entity: 3}, Topic: "t", Type: "T", QoS: QoS{Partitions: []string{"a*"}, Representations: []int16{2}}}).Encode())
	f.Fuzz(func(t *testing.T, payload []byte) {
		Departed(packet.GUID{}, payload)
		if p, valid := DecodeParticipant(payload, 0, 0); valid {
			again, _ := DecodeParticipant(p.Encode(), 0, 0)
			require.Equal(t, p.Encode(), again.Encode())
		}
		if e, _, valid := DecodeEndpoint(payload, true); valid {
			again, _, _ := DecodeEndpoint(e.Encode(), true)
			require.Equal(t, e.Encode(), again.Encode())
			require.Equal(t, Compare(e, e), Compare(e, again))
		}
	})
}

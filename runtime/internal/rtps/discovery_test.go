package rtps_test

import (
	"net/netip"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
)

func TestWhoFindsWhom(t *testing.T) {
	local := rtps.Config{Range: rtps.Localhost}
	for name, c := range map[string]struct {
		a, b rtps.Config
		// host is b's address, or empty for a's host.
		host        string
		noMulticast bool
		found       bool
	}{
		"one subnet":                {host: "10.0.0.2", found: true},
		"one host":                  {found: true},
		"no multicast":              {host: "10.0.0.2", noMulticast: true},
		"another subnet":            {host: "10.9.0.2"},
		"a peer":                    {host: "10.9.0.2", b: rtps.Config{Peers: []string{"10.0.0.1"}}, found: true},
		"a peer by name":            {host: "10.9.0.2", b: rtps.Config{Peers: []string{"nobody", "robot"}}, found: true},
		"a peer with a port":        {host: "10.9.0.2", b: rtps.Config{Peers: []string{"robot:7410"}}, found: true},
		"a peer with another port":  {host: "10.9.0.2", b: rtps.Config{Peers: []string{"robot:7412"}}},
		"another domain":            {host: "10.0.0.2", b: rtps.Config{Domain: 1, Peers: []string{"robot:7410"}}},
		"the last domain":           {host: "10.0.0.2", a: rtps.Config{Domain: 232}, b: rtps.Config{Domain: 232}, found: true},
		"localhost":                 {a: local, b: local, found: true},
		"localhost and subnet":      {a: local, found: true},
		"localhost and a stranger":  {host: "10.0.0.2", a: local, b: rtps.Config{Peers: []string{"robot", "robot:7400"}}},
		"localhost with a peer":     {host: "10.0.0.2", a: rtps.Config{Range: rtps.Localhost, Peers: []string{"10.0.0.2"}}, found: true},
		"localhost with other peer": {host: "10.0.0.2", a: rtps.Config{Range: rtps.Localhost, Peers: []string{"10.0.0.3"}}, b: rtps.Config{Peers: []string{"robot"}}},
		"off":                       {a: rtps.Config{Range: rtps.Off}},
		"the second interface":      {host: "172.16.0.2", found: true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				network := memnet.New(1)
				network.SetFaults(memnet.Faults{NoMulticast: c.noMulticast})
				host := network.Host("10.0.0.1", "172.16.0.1")
				host.SetName("robot")
				a := open(t, host, c.a)
				if c.host != "" {
					host = network.Host(c.host)
				}
				b := open(t, host, c.b)
				w := newWriter(t, a, latched)
				s := newSink(t, b, latched)
				write(t, w, numbered(1))
				time.Sleep(time.Minute)
				assert.Equal(t, c.found, len(a.Peers()) == 1)
				assert.Equal(t, c.found, len(b.Peers()) == 1)
				assert.Equal(t, c.found, len(s.all()) == 1)
				assert.Zero(t, a.Stats().Malformed+b.Stats().Malformed)
			})
		})
	}
}

func TestAllThatIsAnnouncedIsListed(t *testing.T) {
	withPair(t, 1, rough, func(t *testing.T, p pair) {
		b := open(t, p.hostB, rtps.Config{Name: "rover", UserData: []byte("enclave=/;"), Vendor: rtps.VendorCyclone, Lease: 1500 * time.Millisecond})
		qos := rtps.QoS{
			Reliable: true, Durability: rtps.TransientLocal, Depth: 7, Deadline: 33 * time.Millisecond, Liveliness: rtps.ManualByTopic,
			Lease: time.Second, Exclusive: true, Partitions: []string{"a", "bcde"}, Representations: []int16{2},
		}
		long := noise(1, 5000)
		w, err := b.NewWriter(rtps.WriterConfig{Topic: "rt/scan", Type: "Scan", QoS: qos, UserData: long})
		require.NoError(t, err)
		within(t, 5*time.Second, func() bool { return len(p.a.Endpoints()) == 1 })

		address := netip.MustParseAddrPort("10.0.0.2:7412")
		assert.Equal(t, rtps.Peer{
			Prefix: b.GUID().Prefix, Vendor: rtps.VendorCyclone, Name: "rover", UserData: []byte("enclave=/;"), Address: address, Lease: 1500 * time.Millisecond,
		}, p.a.Peers()[1])
		assert.Equal(t, []rtps.Endpoint{{
			GUID: w.GUID(), Writer: true, Topic: "rt/scan", Type: "Scan", QoS: qos, UserData: long, Vendor: rtps.VendorCyclone, Address: address,
		}}, p.a.Endpoints())
	})
}

func TestMatchesAndMismatchesAreReportedAsTheyChange(t *testing.T) {
	withPair(t, 1, memnet.Faults{}, func(t *testing.T, p pair) {
		var changes, matches atomic.Int32
		c := open(t, p.hostA, rtps.Config{OnChange: func() { changes.Add(1) }})
		w, err := c.NewWriter(rtps.WriterConfig{Topic: "rt/chatter", Type: "Text", OnMatch: func() { matches.Add(1) }})
		require.NoError(t, err)
		step := func(matched, mismatched int) {
			t.Helper()
			time.Sleep(20 * time.Millisecond)
			assert.Equal(t, matched, w.Matched())
			assert.Len(t, w.Mismatches(), mismatched)
			assert.Positive(t, changes.Swap(0))
			assert.Positive(t, matches.Swap(0))
		}
		strict := newSink(t, p.b, reliable)
		step(0, 1)
		assert.Equal(t, []rtps.Reason{{Policy: rtps.PolicyReliability, Offered: "best effort", Requested: "reliable"}}, strict.Mismatches()[0].Reasons)
		fitting := newSink(t, p.b, rtps.QoS{})
		step(1, 1)
		assert.True(t, fitting.Matches()[0].Mutual)

		time.Sleep(time.Minute)
		assert.Zero(t, changes.Load(), "nothing has changed")
		fitting.Close()
		step(0, 1)
		require.NoError(t, p.b.Close())
		step(0, 0)
		_, found := c.Peer(p.b.GUID().Prefix)
		assert.False(t, found)
	})
}

func TestALateParticipantHearsOnlyOfWhatStillExists(t *testing.T) {
	withPair(t, 2, rough, func(t *testing.T, p pair) {
		first := newWriter(t, p.a, reliable)
		for range 600 {
			newWriter(t, p.a, reliable).Close()
		}
		last := newWriter(t, p.a, reliable)
		late := open(t, p.hostB, rtps.Config{})
		time.Sleep(3 * time.Second)
		for _, listed := range [][]rtps.Endpoint{p.b.Endpoints(), late.Endpoints()} {
			require.Len(t, listed, 2)
			assert.Equal(t, first.GUID(), listed[0].GUID)
			assert.Equal(t, last.GUID(), listed[1].GUID)
		}
	})
}

func TestALeaseOutlastsLossButNotSilence(t *testing.T) {
	withPair(t, 3, memnet.Faults{Loss: 0.3}, func(t *testing.T, p pair) {
		w := newWriter(t, p.a, reliable)
		s := newSink(t, p.b, reliable)
		awaitMutual(t, w, 1)
		for range 300 {
			time.Sleep(time.Second)
			require.Equal(t, 1, w.Matched())
		}
		p.hostB.SetDown(true)
		write(t, w, numbered(1))
		time.Sleep(10*time.Second + time.Millisecond)
		assert.Empty(t, p.a.Peers())
		assert.Empty(t, p.b.Endpoints())

		p.hostB.SetDown(false)
		awaitMutual(t, w, 1)
		write(t, w, numbered(2))
		require.NoError(t, w.Flush(t.Context()))
		assert.Equal(t, []int{2}, s.numbers())
	})
}

func TestTrafficResumesWhenOnlyOneSideHadGivenUp(t *testing.T) {
	withPair(t, 4, memnet.Faults{}, func(t *testing.T, p pair) {
		host := p.Host("10.0.0.3")
		hasty := open(t, host, rtps.Config{Lease: time.Second})
		state := newWriter(t, hasty, latched)
		commands := newWriter(t, hasty, reliable)
		durable := newSink(t, p.a, latched)
		volatile := newSink(t, p.a, reliable)
		awaitMutual(t, commands, 1)
		write(t, state, numbered(1))
		time.Sleep(time.Second)

		host.SetDown(true)
		write(t, commands, numbered(2))
		time.Sleep(3 * time.Second)
		require.Zero(t, durable.Matched())
		require.Equal(t, 1, commands.Matched())
		host.SetDown(false)
		time.Sleep(3 * time.Second)
		write(t, commands, numbered(3))
		require.NoError(t, commands.Flush(t.Context()))
		assert.Equal(t, []int{1, 1}, durable.numbers())
		assert.Equal(t, []int{1, 3}, volatile.numbers(), "the stale command is skipped")
	})
}

func TestAnInterfaceThatComesUpLaterIsUsed(t *testing.T) {
	withPair(t, 5, memnet.Faults{}, func(t *testing.T, p pair) {
		host := p.Host()
		w := newWriter(t, open(t, host, rtps.Config{}), reliable)
		newSink(t, p.a, reliable)
		time.Sleep(time.Minute)
		require.Zero(t, w.Matched())
		host.AddInterface("10.0.0.3")
		awaitMutual(t, w, 1)
	})
}

func TestMistakesInAConfigurationAreNamed(t *testing.T) {
	for message, config := range map[string]rtps.Config{
		"the domain is 233":         {Domain: 233},
		"the lease is -1s":          {Lease: -time.Second},
		`the peer "fe80::1"`:        {Peers: []string{"fe80::1"}},
		`the peer "robot:0"`:        {Peers: []string{"robot:0"}},
		`the peer "10.0.0.0/24"`:    {Peers: []string{"10.0.0.0/24"}},
		"name and user data exceed": {UserData: make([]byte, 70000)},
	} {
		config.Network = memnet.New(1).Host()
		_, err := rtps.Open(config)
		require.ErrorContains(t, err, message)
	}
}

func TestAHostRunsOutOfParticipantIndices(t *testing.T) {
	host := memnet.New(1).Host()
	for port := range uint16(120) {
		_, err := host.Listen(netip.AddrPortFrom(netip.IPv4Unspecified(), 7410+2*port+port%2))
		require.NoError(t, err)
	}
	_, err := rtps.Open(rtps.Config{Network: host})
	require.ErrorContains(t, err, "all 120 participant indices of domain 0 are in use")
}

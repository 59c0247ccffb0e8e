// Package memnet is a network in memory, with faults, for tests. It starts no goroutine, and suits testing/synctest.
package memnet

import (
	"bytes"
	"cmp"
	"math"
	"math/rand/v2"
	"net/netip"
	"slices"
	"sync"
	"time"
)

// Faults says how datagrams fare between hosts. Within a host only Delay and Buffer apply.
type Faults struct {
	// Loss is the chance that a packet is lost. A datagram larger than the MTU is several packets, and needs them all.
	Loss      float64
	Duplicate float64
	// Reorder is the chance that a datagram takes up to ten times as long.
	Reorder float64
	// Delay is 100 µs unless set.
	Delay time.Duration
	// MTU is 1500 unless set.
	MTU int
	// Buffer is how many bytes may have arrived at a socket and be unread: 4 MB unless set.
	Buffer      int
	NoMulticast bool
	// Drop, if set, sees each datagram and says whether to lose it. It must not use the network.
	Drop func(from, to netip.AddrPort, datagram []byte) bool
}

// Network joins hosts. Unicast reaches any host, and multicast those on the same subnet.
type Network struct {
	mutex  sync.Mutex
	random *rand.Rand
	faults Faults
	hosts  []*Host
}

// New returns a network without faults. The seed decides those that it is given later.
func New(seed uint64) *Network { return &Network{random: rand.New(rand.NewPCG(seed, 0))} }

// SetFaults applies to all that is sent from now on.
func (n *Network) SetFaults(faults Faults) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.faults = faults
}

func (n *Network) unicast(sender *socket, data []byte, to netip.AddrPort) {
	from := sender.source(to.Addr())
	owner := sender.host
	if !owner.has(to.Addr()) {
		index := slices.IndexFunc(n.hosts, func(h *Host) bool { return h.has(to.Addr()) })
		if index < 0 || from.Addr().IsLoopback() {
			return
		}
		owner = n.hosts[index]
	}
	for _, s := range owner.sockets {
		if s.address == to || s.address.Port() == to.Port() && s.address.Addr().IsUnspecified() {
			n.carry(sender.host, s, from, to, data)
		}
	}
}

func (n *Network) multicast(sender *socket, data []byte, group netip.AddrPort, via netip.Prefix) {
	from := netip.AddrPortFrom(via.Addr(), sender.address.Port())
	for _, host := range n.hosts {
		if host != sender.host && (n.faults.NoMulticast || via.Addr().IsLoopback()) {
			continue
		}
		for _, s := range host.sockets {
			if s.address == group && slices.Contains(s.joined, via.Masked()) {
				n.carry(sender.host, s, from, group, data)
			}
		}
	}
}

func (n *Network) carry(sender *Host, receiver *socket, from, to netip.AddrPort, data []byte) {
	delay := cmp.Or(n.faults.Delay, 100*time.Microsecond)
	copies := 1
	if sender != receiver.host {
		if sender.down || receiver.host.down || n.loses(from, to, data) {
			return
		}
		if n.random.Float64() < n.faults.Duplicate {
			copies++
		}
		if n.random.Float64() < n.faults.Reorder {
			delay += time.Duration(n.random.Int64N(int64(9 * delay)))
		}
	}
	for range copies {
		receiver.expect(datagram{bytes.Clone(data), from, time.Now().Add(delay)})
	}
}

func (n *Network) loses(from, to netip.AddrPort, data []byte) bool {
	if n.faults.Drop != nil && n.faults.Drop(from, to, data) {
		return true
	}
	const ipHeader, udpHeader = 20, 8
	packets := math.Ceil(float64(len(data)+udpHeader) / float64(cmp.Or(n.faults.MTU, 1500)-ipHeader))
	return n.random.Float64() >= math.Pow(1-n.faults.Loss, packets)
}

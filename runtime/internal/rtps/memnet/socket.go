package memnet

import (
	"cmp"
	"net"
	"net/netip"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
)

type datagram struct {
	data    []byte
	from    netip.AddrPort
	arrival time.Time
}

// socket is guarded by the network's mutex.
type socket struct {
	host    *Host
	address netip.AddrPort
	joined  []netip.Prefix
	// underway is in the order of arrival.
	underway []datagram
	arrived  []datagram
	unread   int
	closed   bool
	changed  chan struct{}
}

func (s *socket) source(to netip.Addr) netip.AddrPort {
	if !s.address.Addr().IsUnspecified() {
		return s.address
	}
	all := s.host.interfaces
	index := slices.IndexFunc(all, func(i network.Interface) bool { return i.Address.Contains(to) })
	if index < 0 {
		index = min(1, len(all)-1)
	}
	return netip.AddrPortFrom(all[index].Address.Addr(), s.address.Port())
}

func (s *socket) expect(d datagram) {
	place := len(s.underway)
	for place > 0 && s.underway[place-1].arrival.After(d.arrival) {
		place--
	}
	s.underway = slices.Insert(s.underway, place, d)
	if place == 0 {
		s.signal()
	}
}

func (s *socket) signal() {
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

// admit moves what has arrived into the buffer, as far as it fits.
func (s *socket) admit(now time.Time) {
	for len(s.underway) > 0 && !s.underway[0].arrival.After(now) {
		if d := s.underway[0]; s.unread+len(d.data) <= cmp.Or(s.host.network.faults.Buffer, 4<<20) {
			s.arrived = append(s.arrived, d)
			s.unread += len(d.data)
		}
		s.underway = s.underway[1:]
	}
}

func (s *socket) Receive(buffer []byte) (int, netip.AddrPort, error) {
	mutex := &s.host.network.mutex
	mutex.Lock()
	defer mutex.Unlock()
	for !s.closed {
		s.admit(time.Now())
		if len(s.arrived) > 0 {
			d := s.arrived[0]
			s.arrived = s.arrived[1:]
			s.unread -= len(d.data)
			return copy(buffer, d.data), d.from, nil
		}
		var next <-chan time.Time
		if len(s.underway) > 0 {
			next = time.After(time.Until(s.underway[0].arrival))
		}
		mutex.Unlock()
		select {
		case <-next:
		case <-s.changed:
		}
		mutex.Lock()
	}
	return 0, netip.AddrPort{}, net.ErrClosed
}

func (s *socket) Send(datagram []byte, to netip.AddrPort) bool {
	s.host.network.mutex.Lock()
	defer s.host.network.mutex.Unlock()
	s.host.network.unicast(s, datagram, to)
	return true
}

func (s *socket) Multicast(datagram []byte, group netip.AddrPort, via network.Interface) bool {
	s.host.network.mutex.Lock()
	defer s.host.network.mutex.Unlock()
	s.host.network.multicast(s, datagram, group, via.Address)
	return true
}

func (s *socket) Join(_ netip.Addr, via network.Interface) error {
	s.host.network.mutex.Lock()
	defer s.host.network.mutex.Unlock()
	s.joined = append(s.joined, via.Address.Masked())
	return nil
}

func (s *socket) Close() error {
	s.host.network.mutex.Lock()
	defer s.host.network.mutex.Unlock()
	s.closed = true
	s.host.sockets = slices.DeleteFunc(s.host.sockets, func(other *socket) bool { return other == s })
	s.signal()
	return nil
}

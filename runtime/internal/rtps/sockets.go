package rtps

import (
	"errors"
	"fmt"
	"net/netip"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/network"
)

var loopback = netip.AddrFrom4([4]byte{127, 0, 0, 1})

// sockets holds the two ports of a participant index, and the domain's multicast port.
type sockets struct {
	// main carries all but the search for peers, which has second: datagrams to absent hosts linger in its buffer.
	main, second network.Socket
	// group is nil if the port was not to be had.
	group        network.Socket
	groupAddress netip.AddrPort
	port         uint16
}

// openSockets takes the first participant index that is free.
func openSockets(host Network, domain uint32, address netip.Addr) (*sockets, error) {
	for index := 0; ; index++ {
		port, exists := discovery.Port(domain, index)
		if !exists {
			return nil, fmt.Errorf("all %d participant indices of domain %d are in use on this host", index, domain)
		}
		s := &sockets{port: port, groupAddress: discovery.Group(domain)}
		err := s.listen(host, address)
		if errors.Is(err, network.ErrInUse) {
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("listening for DDS: %w", err)
		}
		// Without it, peers still hear our announcements and answer by unicast.
		if group, err := host.ListenGroup(s.groupAddress); err == nil {
			s.group = group
		}
		return s, nil
	}
}

func (s *sockets) listen(host Network, address netip.Addr) (err error) {
	if s.main, err = host.Listen(netip.AddrPortFrom(address, s.port)); err != nil {
		return err
	}
	if s.second, err = host.Listen(netip.AddrPortFrom(address, s.port+1)); err != nil {
		return errors.Join(err, s.main.Close())
	}
	return nil
}

func (s *sockets) all() []network.Socket {
	switch {
	case s.main == nil:
		return nil
	case s.group == nil:
		return []network.Socket{s.main, s.second}
	}
	return []network.Socket{s.main, s.second, s.group}
}

func (s *sockets) Send(datagram []byte, to netip.AddrPort) bool { return s.main.Send(datagram, to) }

func (s *sockets) Probe(datagram []byte, to netip.AddrPort) { s.second.Send(datagram, to) }

func (s *sockets) Multicast(datagram []byte, via network.Interface) {
	s.second.Multicast(datagram, s.groupAddress, via)
}

func (s *sockets) close() error {
	var err error
	for _, socket := range s.all() {
		err = errors.Join(err, socket.Close())
	}
	return err
}

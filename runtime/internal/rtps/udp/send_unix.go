//go:build unix

package udp

import (
	"errors"
	"net"
	"net/netip"
	"syscall"
)

type handle = int

const errInUse = syscall.EADDRINUSE

// sender calls the system itself, since Go's own Write would wait for room. Its fields spare each call an allocation.
type sender struct {
	raw      syscall.RawConn
	attempt  func(fd uintptr)
	datagram []byte
	to       syscall.SockaddrInet4
	err      error
}

func newSender(_ *net.UDPConn, raw syscall.RawConn) *sender {
	s := &sender{raw: raw}
	s.attempt = func(fd uintptr) { s.err = syscall.Sendto(int(fd), s.datagram, 0, &s.to) }
	return s
}

func (s *sender) Send(datagram []byte, to netip.AddrPort) bool {
	s.datagram = datagram
	s.to.Addr = to.Addr().As4()
	s.to.Port = int(to.Port())
	if s.raw.Control(s.attempt) != nil || s.err == nil {
		return true
	}
	return !errors.Is(s.err, syscall.EAGAIN) && !errors.Is(s.err, syscall.ENOBUFS)
}

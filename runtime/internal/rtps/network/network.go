// Package network says what a participant needs of UDP over IPv4. The packages udp and memnet provide it.
package network

import (
	"context"
	"errors"
	"net/netip"
)

// ErrInUse says that another socket has the port.
var ErrInUse = errors.New("the port is in use")

// Interface is one address of an interface that is up.
type Interface struct {
	Name      string
	Index     int
	Address   netip.Prefix
	Multicast bool
}

// Loopback reports whether the interface leads only to this host.
func (i Interface) Loopback() bool { return i.Address.Addr().IsLoopback() }

// Network is one host's view of the network.
type Network interface {
	Interfaces() ([]Interface, error)
	// Listen takes a port for one socket alone, or returns ErrInUse.
	Listen(address netip.AddrPort) (Socket, error)
	// ListenGroup opens a socket for a multicast address, whose port it shares with others.
	ListenGroup(group netip.AddrPort) (Socket, error)
	Resolve(ctx context.Context, host string) ([]netip.Addr, error)
}

// Socket is a UDP socket. One goroutine may receive while one other sends.
type Socket interface {
	// Receive waits for a datagram. It fails only once the socket is closed.
	Receive(buffer []byte) (int, netip.AddrPort, error)
	// Send never blocks. It returns false if there is no room now, and true if the datagram is gone, even if it is lost.
	Send(datagram []byte, to netip.AddrPort) bool
	// Multicast is like Send, through one interface.
	Multicast(datagram []byte, group netip.AddrPort, via Interface) bool
	// Join receives a group's datagrams from one more interface.
	Join(group netip.Addr, via Interface) error
	Close() error
}

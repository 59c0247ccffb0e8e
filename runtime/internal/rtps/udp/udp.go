// Package udp gives a participant the host's real sockets.
package udp

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"syscall"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
)

// Network is the host's network.
type Network struct{}

// Interfaces lists the IPv4 addresses of the interfaces that are up.
func (Network) Interfaces() ([]network.Interface, error) {
	all, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	var found []network.Interface
	for _, each := range all {
		if each.Flags&net.FlagUp == 0 {
			continue
		}
		// One that has vanished since it was listed has no addresses.
		addresses, _ := each.Addrs()
		for _, address := range addresses {
			if prefix, err := netip.ParsePrefix(address.String()); err == nil && prefix.Addr().Is4() {
				found = append(found, network.Interface{Name: each.Name, Index: each.Index, Address: prefix, Multicast: each.Flags&net.FlagMulticast != 0})
			}
		}
	}
	return found, nil
}

// Resolve returns a host's IPv4 addresses.
func (Network) Resolve(ctx context.Context, host string) ([]netip.Addr, error) {
	addresses, err := net.DefaultResolver.LookupNetIP(ctx, "ip4", host)
	for i, address := range addresses {
		addresses[i] = address.Unmap()
	}
	return addresses, err
}

// Listen takes a port for one socket alone.
func (Network) Listen(address netip.AddrPort) (network.Socket, error) {
	conn, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(address))
	if errors.Is(err, errInUse) {
		return nil, network.ErrInUse
	}
	if err != nil {
		return nil, err
	}
	raw, err := conn.SyscallConn()
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	enlarge(conn.SetReadBuffer)
	enlarge(conn.SetWriteBuffer)
	return &socket{conn: conn, raw: raw, sender: newSender(conn, raw)}, nil
}

// ListenGroup shares a multicast port: Go binds a group's address in that way.
func (n Network) ListenGroup(group netip.AddrPort) (network.Socket, error) { return n.Listen(group) }

// enlarge asks for as large a buffer as is allowed. Linux grants less in silence, and others refuse.
func enlarge(set func(bytes int) error) {
	size := 8 << 20
	for size > 64<<10 && set(size) != nil {
		size /= 2
	}
}

type socket struct {
	conn *net.UDPConn
	raw  syscall.RawConn
	*sender
}

func (s *socket) Receive(buffer []byte) (int, netip.AddrPort, error) {
	for {
		// Other errors are echoes of what was sent earlier.
		n, from, err := s.conn.ReadFromUDPAddrPort(buffer)
		if err == nil || errors.Is(err, net.ErrClosed) {
			return n, from, err
		}
	}
}

func (s *socket) Multicast(datagram []byte, group netip.AddrPort, via network.Interface) bool {
	err := s.configure(func(fd handle) error {
		return syscall.SetsockoptInet4Addr(fd, syscall.IPPROTO_IP, syscall.IP_MULTICAST_IF, via.Address.Addr().As4())
	})
	return err == nil && s.Send(datagram, group)
}

func (s *socket) Join(group netip.Addr, via network.Interface) error {
	request := &syscall.IPMreq{Multiaddr: group.As4(), Interface: via.Address.Addr().As4()}
	err := s.configure(func(fd handle) error {
		return syscall.SetsockoptIPMreq(fd, syscall.IPPROTO_IP, syscall.IP_ADD_MEMBERSHIP, request)
	})
	if errors.Is(err, errInUse) {
		return nil // joined already
	}
	return err
}

func (s *socket) configure(set func(handle) error) error {
	var refusal error
	err := s.raw.Control(func(fd uintptr) { refusal = set(handle(fd)) })
	return errors.Join(err, refusal)
}

func (s *socket) Close() error { return s.conn.Close() }

package memnet

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
)

// Host is one machine, and the network.Network of its participants.
type Host struct {
	network    *Network
	interfaces []network.Interface
	sockets    []*socket
	name       string
	down       bool
}

// Host adds a machine with a loopback interface, and one more for each address.
func (n *Network) Host(addresses ...string) *Host {
	h := &Host{network: n, interfaces: []network.Interface{{Name: "lo", Index: 1, Address: netip.MustParsePrefix("127.0.0.1/8")}}}
	for _, address := range addresses {
		h.AddInterface(address)
	}
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.hosts = append(n.hosts, h)
	return h
}

// AddInterface brings up eth0, then eth1 and so on. An address without a prefix length is in a /24.
func (h *Host) AddInterface(address string) {
	if !strings.Contains(address, "/") {
		address += "/24"
	}
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	count := len(h.interfaces)
	added := network.Interface{Name: fmt.Sprint("eth", count-1), Index: count + 1, Address: netip.MustParsePrefix(address), Multicast: true}
	h.interfaces = append(h.interfaces, added)
}

// SetDown cuts the host off from the others, or lets it back.
func (h *Host) SetDown(down bool) {
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	h.down = down
}

// SetName makes a name resolve to the host's first address.
func (h *Host) SetName(name string) {
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	h.name = name
}

// Interfaces lists the host's interfaces.
func (h *Host) Interfaces() ([]network.Interface, error) {
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	return slices.Clone(h.interfaces), nil
}

// Resolve knows localhost, and the names that hosts were given.
func (h *Host) Resolve(_ context.Context, name string) ([]netip.Addr, error) {
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	if name == "localhost" {
		return []netip.Addr{h.interfaces[0].Address.Addr()}, nil
	}
	for _, host := range h.network.hosts {
		if host.name == name && len(host.interfaces) > 1 {
			return []netip.Addr{host.interfaces[1].Address.Addr()}, nil
		}
	}
	return nil, fmt.Errorf("no host is named %q", name)
}

// Listen takes a port for one socket alone.
func (h *Host) Listen(address netip.AddrPort) (network.Socket, error) {
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	if slices.ContainsFunc(h.sockets, func(s *socket) bool { return s.address.Port() == address.Port() }) {
		return nil, network.ErrInUse
	}
	return h.open(address), nil
}

// ListenGroup opens a socket for a multicast address.
func (h *Host) ListenGroup(group netip.AddrPort) (network.Socket, error) {
	h.network.mutex.Lock()
	defer h.network.mutex.Unlock()
	return h.open(group), nil
}

func (h *Host) open(address netip.AddrPort) *socket {
	s := &socket{host: h, address: address, changed: make(chan struct{}, 1)}
	h.sockets = append(h.sockets, s)
	return s
}

func (h *Host) has(address netip.Addr) bool {
	return slices.ContainsFunc(h.interfaces, func(i network.Interface) bool { return i.Address.Addr() == address })
}

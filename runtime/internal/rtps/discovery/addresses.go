package discovery

import (
	"net/netip"
	"slices"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
)

// MaxDomain is the last domain whose ports exist.
const MaxDomain = 232

// Group returns the multicast address of a domain's announcements.
func Group(domain uint32) netip.AddrPort {
	return netip.AddrPortFrom(netip.AddrFrom4([4]byte{239, 255, 0, 1}), uint16(7400+250*domain))
}

// Port returns the first of the two unicast ports of a participant index, or false past the domain's last.
func Port(domain uint32, index int) (uint16, bool) {
	port := 7410 + 250*int(domain) + 2*index
	return uint16(port), index < 120 && port < 65535
}

// Interfaces is some of this host's.
type Interfaces []network.Interface

// Own reports whether an address is one of this host's.
func (all Interfaces) Own(address netip.Addr) bool {
	return address.IsLoopback() || slices.ContainsFunc(all, func(i network.Interface) bool { return i.Address.Addr() == address })
}

// near reports whether an address is on the subnet of an interface.
func (all Interfaces) near(address netip.Addr) bool {
	return slices.ContainsFunc(all, func(i network.Interface) bool { return i.Address.Contains(address) })
}

// Choose picks the locator that is likeliest to reach a peer whose announcement came from source.
func (all Interfaces) Choose(locators []netip.AddrPort, source netip.Addr) (best netip.AddrPort, found bool) {
	highest := 0
	for _, locator := range locators {
		if rank := all.rank(locator.Addr(), source); rank > highest {
			best = locator
			highest = rank
		}
	}
	return best, highest > 0
}

func (all Interfaces) rank(address, source netip.Addr) int {
	switch {
	case address == source:
		return 3
	case all.Own(address) && !all.Own(source):
		// Loopback, or an address that many hosts have, such as that of a bridge for containers.
		return 0
	case all.near(address):
		return 2
	}
	return 1
}

// maxOffered is how many locators Fast DDS keeps.
const maxOffered = 4

// Offer returns the addresses to announce to a destination. Fast DDS sends everything to each, so fewer are better.
func (all Interfaces) Offer(to netip.Addr) []netip.Addr {
	var outer, loopback []netip.Addr
	for _, i := range all {
		switch {
		case i.Loopback():
			loopback = []netip.Addr{i.Address.Addr()}
		case i.Address.Contains(to):
			return []netip.Addr{i.Address.Addr()}
		default:
			outer = append(outer, i.Address.Addr())
		}
	}
	if !to.IsLoopback() && len(outer) > 0 {
		loopback = nil
	}
	return append(outer[:min(len(outer), maxOffered-len(loopback))], loopback...)
}

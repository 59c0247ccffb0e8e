package rtps

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/state"
)

// Range says how far a participant looks for peers.
type Range int

const (
	// Subnet uses multicast on every interface.
	Subnet Range = iota
	// Localhost finds this host's participants, and those of Config.Peers.
	Localhost
	// Off opens no socket.
	Off
)

// Config describes a participant.
type Config struct {
	Domain int
	Range  Range
	// Peers are hosts to announce ourselves to, by name or address. Without a port, the usual ones are probed.
	Peers    []string
	Name     string
	UserData []byte
	// Lease is how long peers keep us without hearing from us: 10 s unless set.
	Lease time.Duration
	// Vendor is for tests that play another implementation.
	Vendor Vendor
	// Network is the host's real one unless set.
	Network Network
	// OnChange is called after a peer, an endpoint or a match has changed, once for any number of changes.
	// It runs on a goroutine of its own, and may call anything but Participant.Close.
	OnChange func()
}

func (c *Config) announcement() (discovery.Participant, error) {
	self := discovery.Participant{
		Vendor: c.Vendor, Domain: uint32(c.Domain),
		Name: c.Name, UserData: bytes.Clone(c.UserData), Lease: cmp.Or(c.Lease, 10*time.Second),
	}
	switch {
	case c.Domain < 0 || c.Domain > discovery.MaxDomain:
		return self, fmt.Errorf("the domain is %d, but must be from 0 to %d", c.Domain, discovery.MaxDomain)
	case self.Lease < 10*time.Millisecond:
		return self, fmt.Errorf("the lease is %s, but must be at least 10ms", c.Lease)
	case len(self.Encode()) > state.MaxAnnouncement:
		return self, fmt.Errorf("the participant's name and user data exceed %d bytes", state.MaxAnnouncement)
	}
	self.Prefix[0] = byte(c.Vendor >> 8)
	self.Prefix[1] = byte(c.Vendor)
	_, err := rand.Read(self.Prefix[2:])
	return self, err
}

// host is one of Config.Peers. A name's addresses are those that it last resolved to.
type host struct {
	name      string
	port      uint16
	addresses []netip.Addr
}

func parseHosts(peers []string) ([]host, error) {
	var hosts []host
	for _, peer := range peers {
		name, digits, hasPort := strings.Cut(peer, ":")
		port, err := strconv.ParseUint(digits, 10, 16)
		if name == "" || strings.ContainsAny(name, "/ ") || hasPort && (err != nil || port == 0) {
			return nil, fmt.Errorf("the peer %q is not a host's name or IPv4 address, with or without a port", peer)
		}
		h := host{name: name, port: uint16(port)}
		if address, err := netip.ParseAddr(name); err == nil {
			h = host{port: h.port, addresses: []netip.Addr{address}}
		}
		hosts = append(hosts, h)
	}
	return hosts, nil
}

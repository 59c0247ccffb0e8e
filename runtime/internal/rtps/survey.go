package rtps

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
	"github.com/robogen/robogen/runtime/internal/rtps/state"
)

const (
	surveyEvery = 2 * time.Second
	// resolveEvery counts surveys, and applies to names that have resolved before.
	resolveEvery = 15
)

// survey follows the host's interfaces and the addresses of the configured peers.
type survey struct {
	network Network
	sockets *sockets
	// localhost is the range, and sealed says that the sockets are bound to loopback.
	localhost, sealed bool
	hosts             []host
	joined            []network.Interface
}

// look joins the group on interfaces that are new, and returns where to look for peers.
func (s *survey) look() (state.Reach, error) {
	all, err := s.network.Interfaces()
	if err != nil {
		return state.Reach{}, fmt.Errorf("listing the network interfaces: %w", err)
	}
	reach := state.Reach{Localhost: s.localhost, Hosts: []netip.AddrPort{netip.AddrPortFrom(loopback, 0)}}
	reach.All = all
	reach.Interfaces = slices.DeleteFunc(slices.Clone(all), func(i network.Interface) bool { return s.sealed && !i.Loopback() })
	s.join(reach.Interfaces)
	for _, h := range s.hosts {
		for _, address := range h.addresses {
			if probed := netip.AddrPortFrom(address, h.port); !slices.Contains(reach.Hosts, probed) {
				reach.Hosts = append(reach.Hosts, probed)
			}
		}
	}
	return reach, nil
}

// join tries again next time where it fails.
func (s *survey) join(interfaces []network.Interface) {
	var joined []network.Interface
	for _, via := range interfaces {
		wanted := s.sockets.group != nil && (via.Loopback() || via.Multicast && !s.localhost)
		if slices.Contains(s.joined, via) || wanted && s.sockets.group.Join(s.sockets.groupAddress.Addr(), via) == nil {
			joined = append(joined, via)
		}
	}
	s.joined = joined
}

func (s *survey) resolve(ctx context.Context, again bool) {
	for i := range s.hosts {
		h := &s.hosts[i]
		if h.name == "" || len(h.addresses) > 0 && !again {
			continue
		}
		limited, cancel := context.WithTimeout(ctx, 5*time.Second)
		if addresses, err := s.network.Resolve(limited, h.name); err == nil {
			h.addresses = slices.SortedFunc(slices.Values(addresses), netip.Addr.Compare)
		}
		cancel()
	}
}

func (p *Participant) keepSurveying(ctx context.Context, s *survey) {
	ticker := time.NewTicker(surveyEvery)
	defer ticker.Stop()
	for round := 0; ; round++ {
		s.resolve(ctx, round%resolveEvery == 0)
		if reach, err := s.look(); err == nil {
			p.change(func(now time.Time) { p.state.SetReach(reach, now) })
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

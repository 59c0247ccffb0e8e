package state

import (
	"net/netip"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// Reach says where a participant looks for peers, and which it admits.
type Reach struct {
	// Interfaces are those in use, out of All. A peer on this host may use any.
	Interfaces, All discovery.Interfaces
	// Hosts are probed, at the ports of the first participant indices if they name none.
	Hosts []netip.AddrPort
	// Localhost admits only this host and Hosts, and uses multicast on loopback alone.
	Localhost bool
}

func (r *Reach) admits(source netip.Addr) bool {
	if !r.Localhost {
		return true
	}
	return r.All.Own(source) || slices.ContainsFunc(r.Hosts, func(h netip.AddrPort) bool { return h.Addr() == source })
}

// probedIndices is as many as ROS 2 probes.
const probedIndices = 32

// herald announces the participant.
type herald struct {
	reach Reach
	port  uint16
	born  time.Time
	// version rises when the addresses change, since peers ignore a sequence number that they have seen.
	version int64
	rounds  int
	due     time.Time
	builder packet.Builder
}

// SetReach says where to look from now on.
func (p *Participant) SetReach(reach Reach, now time.Time) {
	h := &p.herald
	if h.version > 0 && slices.Equal(reach.All, h.reach.All) && slices.Equal(reach.Hosts, h.reach.Hosts) {
		return
	}
	h.reach = reach
	h.version++
	h.rounds = 0
	h.due = now
	p.announce(now)
	p.agenda.note(h.due)
}

// announce goes quickly at first, in case of loss, and then often enough for three in a row to be lost.
func (p *Participant) announce(now time.Time) {
	h := &p.herald
	if !stream.Reached(h.due, now) {
		return
	}
	p.broadcast(p.announcement)
	h.due = now.Add(min(100*time.Millisecond<<min(h.rounds, 5), p.self.Lease/5))
	h.rounds++
}

// Leave tells everybody that the participant has gone.
func (p *Participant) Leave(now time.Time) {
	farewell := p.farewell(now)
	p.broadcast(func(netip.Addr) []byte { return farewell })
}

// farewell uses up a sequence number, so that a later announcement counts.
func (p *Participant) farewell(now time.Time) []byte {
	guid := packet.GUID{Prefix: p.self.Prefix, Entity: packet.Participant}
	s := packet.Submessage{Sequence: p.herald.version + 1, Payload: discovery.Farewell(guid), KeyOnly: true}
	s.Inline = packet.Inline{Key: guid, Gone: true}
	s.Time = now
	p.herald.version += 2
	return p.wrap(&s)
}

// broadcast sends a datagram, made for each destination, to the group, the known peers and the probed hosts.
func (p *Participant) broadcast(datagram func(to netip.Addr) []byte) {
	reach := &p.herald.reach
	for _, via := range reach.Interfaces {
		if via.Loopback() || via.Multicast && !reach.Localhost {
			p.sender.Multicast(datagram(via.Address.Addr()), via)
			p.stats.Sent++
		}
	}
	told := map[netip.AddrPort]bool{}
	for _, peer := range p.peers.all {
		told[peer.meta] = true
		p.send(datagram(peer.meta.Addr()), peer.meta)
	}
	for _, host := range reach.Hosts {
		data := datagram(host.Addr())
		for _, to := range p.probed(host) {
			if !told[to] && (to.Port() != p.herald.port || !reach.All.Own(to.Addr())) {
				p.sender.Probe(data, to)
				p.stats.Sent++
			}
		}
	}
}

func (p *Participant) probed(host netip.AddrPort) []netip.AddrPort {
	if host.Port() != 0 {
		return []netip.AddrPort{host}
	}
	var all []netip.AddrPort
	for index := 0; ; index++ {
		// On this host, all that came before us have lower indices, however many they are.
		port, exists := discovery.Port(p.self.Domain, index)
		if !exists || index >= probedIndices && (port > p.herald.port || !host.Addr().IsLoopback()) {
			return all
		}
		all = append(all, netip.AddrPortFrom(host.Addr(), port))
	}
}

// announcement names one port for discovery and for samples, so that neither overtakes the other.
func (p *Participant) announcement(to netip.Addr) []byte {
	self := p.self
	for _, address := range p.herald.reach.Interfaces.Offer(to) {
		self.Meta = append(self.Meta, netip.AddrPortFrom(address, p.herald.port))
	}
	self.Data = self.Meta
	s := packet.Submessage{Sequence: p.herald.version, Payload: self.Encode()}
	s.Inline.Key = packet.GUID{Prefix: self.Prefix, Entity: packet.Participant}
	s.Time = p.herald.born
	return p.wrap(&s)
}

func (p *Participant) wrap(s *packet.Submessage) []byte {
	s.Kind = packet.Data
	s.Reader = packet.ParticipantsReader
	s.Writer = packet.ParticipantsWriter
	p.herald.builder.Begin(packet.Context{Source: p.self.Prefix, Vendor: p.self.Vendor})
	p.herald.builder.Add(s)
	return p.herald.builder.Bytes()
}

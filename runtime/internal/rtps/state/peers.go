package state

import (
	"bytes"
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

const (
	maxPeers = 1024
	// maxAnnounced bounds the size of all that peers have announced.
	maxAnnounced = 64 << 20
	// longestLease frees the place of a peer that claims more. One that lives answers when it is probed.
	longestLease = 5 * time.Minute
	// strangersLease bounds what one announcement makes us send to an address that never answers.
	strangersLease = 10 * time.Second
	// lastWords is how long a peer outlasts its farewell, which may have overtaken its samples by another socket.
	lastWords = 10 * time.Millisecond
	// rerouteAfter is how long a peer's address must be silent before another is taken.
	rerouteAfter = 3 * time.Second
	maxGreetings = 6
)

// Peer is another participant.
type Peer struct {
	Prefix   packet.Prefix
	Vendor   packet.Vendor
	Name     string
	UserData []byte
	Address  netip.AddrPort
	// Lease is zero if it is infinite.
	Lease time.Duration
}

type peer struct {
	discovery.Participant
	route
	life
	endpoints map[packet.EntityID]*remote
	clock     stream.Clock
	size      int
}

// route is where a peer is reached, by the announcement that came from source.
type route struct {
	meta, data netip.AddrPort
	source     netip.Addr
	// confirmed is when anything last came from source.
	confirmed time.Time
}

type life struct {
	found, heard, probed time.Time
	// left is when it said farewell.
	left      time.Time
	greetings int
}

type peers struct {
	all       map[packet.Prefix]*peer
	topics    map[string]map[packet.GUID]*remote
	announced int
	due       time.Time
}

func (p *peer) guid(entity packet.EntityID) packet.GUID {
	return packet.GUID{Prefix: p.Prefix, Entity: entity}
}

func (p *peer) public() Peer {
	return Peer{Prefix: p.Prefix, Vendor: p.Vendor, Name: p.Name, UserData: p.UserData, Address: p.meta, Lease: p.Lease}
}

// Peers lists the other participants, in the order of their prefixes.
func (p *Participant) Peers() []Peer {
	var list []Peer
	for _, peer := range p.peers.all {
		list = append(list, peer.public())
	}
	slices.SortFunc(list, func(a, b Peer) int { return bytes.Compare(a.Prefix[:], b.Prefix[:]) })
	return list
}

// Peer returns one of them.
func (p *Participant) Peer(prefix packet.Prefix) (Peer, bool) {
	if peer := p.peers.all[prefix]; peer != nil {
		return peer.public(), true
	}
	return Peer{}, false
}

func (p *Participant) receiveParticipant(s *packet.Submessage, source netip.Addr, now time.Time) {
	if s.Inline.Gone {
		if peer := p.peers.all[discovery.Departed(s.Inline.Key, s.Payload).Prefix]; peer != nil && peer.left.IsZero() {
			peer.left = now
			p.watchBy(now.Add(lastWords))
		}
		return
	}
	announced, valid := discovery.DecodeParticipant(s.Payload, s.Vendor, p.self.Domain)
	if !valid {
		p.stats.Malformed++
		return
	}
	if announced.Domain != p.self.Domain || announced.DomainTag != "" || announced.Prefix == p.self.Prefix {
		return
	}
	interfaces := p.herald.reach.All
	meta, reachable := interfaces.Choose(announced.Meta, source)
	if !reachable {
		return
	}
	data, _ := interfaces.Choose(announced.Data, source)
	p.notePeer(announced, route{meta, cmp.Or(data, meta), source, now}, len(s.Payload), now)
}

func (p *Participant) notePeer(announced discovery.Participant, way route, size int, now time.Time) {
	known := p.peers.all[announced.Prefix]
	noted := cmp.Or(known, &peer{})
	if known == nil && len(p.peers.all) >= maxPeers || p.peers.announced+size-noted.size > maxAnnounced {
		p.stats.Refused++
		return
	}
	p.peers.announced += size - noted.size
	noted.size = size
	if noted.Name != announced.Name || noted.Lease != announced.Lease || !bytes.Equal(noted.UserData, announced.UserData) {
		p.changed = true
		p.watchBy(now)
	}
	noted.Participant = announced
	noted.heard = now
	switch {
	case known == nil:
		noted.found = now
		noted.endpoints = map[packet.EntityID]*remote{}
		p.peers.all[announced.Prefix] = noted
		p.reroute(noted, way, now)
	case (way.meta != noted.meta || way.data != noted.data) && now.Sub(noted.confirmed) >= rerouteAfter:
		p.reroute(noted, way, now)
	}
}

func (p *Participant) reroute(peer *peer, way route, now time.Time) {
	peer.route = way
	peer.greetings = 0
	p.greet(peer, now)
	p.matchBuiltins(peer, now)
	for _, r := range peer.endpoints {
		p.place(r, now)
	}
	p.changed = true
	p.watchBy(now)
}

func (p *Participant) removePeer(peer *peer) {
	for _, r := range peer.endpoints {
		p.removeRemote(r)
	}
	p.unmatchBuiltins(peer)
	p.peers.announced -= peer.size
	delete(p.peers.all, peer.Prefix)
	p.changed = true
}

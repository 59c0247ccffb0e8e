package state

import (
	"net/netip"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

const (
	maxEndpointsOfOne = 8192
	// endpointOverhead is charged on top of an announcement's size.
	endpointOverhead = 512
)

// remote is a peer's writer or reader.
type remote struct {
	discovery.Endpoint
	peer *peer
	// locators are its own, if it does not use its participant's.
	locators []netip.AddrPort
	// found is when its announcement came, and stamp when the peer says that it made it.
	found, stamp time.Time
	size         int
	matched      []*Local
}

// Endpoints lists the peers' writers and readers, in the order of their GUIDs.
func (p *Participant) Endpoints() []discovery.Endpoint {
	var list []discovery.Endpoint
	for _, peer := range p.peers.all {
		for _, r := range peer.endpoints {
			list = append(list, r.Endpoint)
		}
	}
	slices.SortFunc(list, func(a, b discovery.Endpoint) int { return a.GUID.Compare(b.GUID) })
	return list
}

func (p *Participant) receiveEndpoint(peer *peer, d *stream.Delivery, writer bool, now time.Time) {
	if d.Gone {
		guid := discovery.Departed(d.Key, d.Data)
		if r := peer.endpoints[guid.Entity]; r != nil && r.GUID == guid {
			p.removeRemote(r)
		}
		return
	}
	announced, locators, valid := discovery.DecodeEndpoint(d.Data, writer)
	if !valid || announced.GUID.Prefix != peer.Prefix {
		p.stats.Malformed++
		return
	}
	if !announced.GUID.Entity.Builtin() {
		announced.Vendor = peer.Vendor
		p.noteRemote(&remote{Endpoint: announced, peer: peer, locators: locators, found: now, stamp: d.Time, size: len(d.Data) + endpointOverhead}, now)
	}
}

func (p *Participant) noteRemote(r *remote, now time.Time) {
	endpoints := r.peer.endpoints
	known := endpoints[r.GUID.Entity]
	if known == nil && len(endpoints) >= maxEndpointsOfOne || p.peers.announced+r.size > maxAnnounced {
		p.stats.Refused++
		return
	}
	if known != nil && !known.canBecome(r) {
		p.removeRemote(known)
		known = nil
	}
	p.peers.announced += r.size
	if known != nil {
		p.peers.announced -= known.size
		r.matched = known.matched
		r.found = known.found
		r.stamp = known.stamp
		*known = *r
		p.place(known, now)
		return
	}
	endpoints[r.GUID.Entity] = r
	if p.peers.topics[r.Topic] == nil {
		p.peers.topics[r.Topic] = map[packet.GUID]*remote{}
	}
	p.peers.topics[r.Topic][r.GUID] = r
	p.place(r, now)
	p.early.expire(now)
	p.replayEarly(r)
}

// canBecome reports whether a new announcement leaves alone what DDS lets nobody change.
func (r *remote) canBecome(next *remote) bool {
	return r.Writer == next.Writer && r.Topic == next.Topic && r.QoS.Reliable == next.QoS.Reliable && r.QoS.Durability == next.QoS.Durability
}

// place settles an endpoint's address and its matches.
func (p *Participant) place(r *remote, now time.Time) {
	r.Address = r.peer.data
	own, found := p.herald.reach.All.Choose(r.locators, r.peer.source)
	if found && own.Port() != r.Address.Port() {
		r.Address = own
	}
	for _, l := range p.locals.byTopic[r.Topic] {
		p.pair(l, r, now)
	}
	p.changed = true
}

func (p *Participant) removeRemote(r *remote) {
	for _, l := range p.locals.byTopic[r.Topic] {
		if l.Writer != r.Writer {
			p.unmatch(l, r)
			p.noteChange(l)
		}
	}
	delete(r.peer.endpoints, r.GUID.Entity)
	delete(p.peers.topics[r.Topic], r.GUID)
	if len(p.peers.topics[r.Topic]) == 0 {
		delete(p.peers.topics, r.Topic)
	}
	p.peers.announced -= r.size
	p.changed = true
}

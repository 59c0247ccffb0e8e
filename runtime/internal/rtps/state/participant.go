// Package state is all that a participant knows: its peers, their endpoints and its own, and which of them match.
//
// It has no clock, socket, lock or goroutine. The caller passes the time in, and calls Advance at the time that Due names.
package state

import (
	"net/netip"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/network"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// Sender is the way out. Its methods are like those of network.Socket.
type Sender interface {
	Send(datagram []byte, to netip.AddrPort) bool
	// Probe sends to where there may be nobody.
	Probe(datagram []byte, to netip.AddrPort)
	Multicast(datagram []byte, via network.Interface)
}

// Stats counts datagrams.
type Stats struct {
	Received, Sent uint64
	// Malformed were invalid, or held an invalid announcement.
	Malformed uint64
	// Refused counts the peers, endpoints, matches and samples that a bound on memory kept out.
	Refused uint64
	// Unsent found the socket full.
	Unsent uint64
}

// Participant is the state of one participant.
type Participant struct {
	self   discovery.Participant
	sender Sender
	outbox *stream.Outbox
	inbox  stream.Inbox

	incoming incoming
	herald   herald
	builtins builtins
	peers    peers
	locals   locals
	early    early
	agenda   agenda

	// changed says that there is news of peers, endpoints or matches.
	changed bool
	stats   Stats
}

// New returns a participant that receives at a port. It is silent until SetReach tells it where to look.
func New(self discovery.Participant, port uint16, sender Sender, now time.Time) *Participant {
	p := &Participant{self: self, sender: sender}
	p.outbox = stream.NewOutbox(self.Prefix, self.Vendor, p.send)
	p.herald = herald{port: port, born: now}
	p.peers.all = map[packet.Prefix]*peer{}
	p.peers.topics = map[string]map[packet.GUID]*remote{}
	p.locals.byID = map[packet.EntityID]*Local{}
	p.locals.byTopic = map[string][]*Local{}
	p.early.byWriter = map[packet.GUID][]*arrival{}
	p.openBuiltins()
	return p
}

func (p *Participant) send(datagram []byte, to netip.AddrPort) bool {
	if !p.sender.Send(datagram, to) {
		p.stats.Unsent++
		return false
	}
	p.stats.Sent++
	return true
}

// Stats returns the counts so far.
func (p *Participant) Stats() Stats {
	stats := p.stats
	stats.Refused += p.inbox.Refused
	return stats
}

// Changed reports whether TakeChanges has news.
func (p *Participant) Changed() bool { return p.changed }

// TakeChanges reports whether a peer, an endpoint or a match has changed since the last call, and whose matches did.
func (p *Participant) TakeChanges() (changed bool, locals []*Local) {
	for _, l := range p.locals.all {
		if l.changed {
			l.changed = false
			locals = append(locals, l)
		}
	}
	changed = p.changed
	p.changed = false
	return changed, locals
}

// Due returns when Advance is next needed, or zero.
func (p *Participant) Due() time.Time { return p.agenda.due }

// Advance does whatever has become due.
func (p *Participant) Advance(now time.Time) {
	p.announce(now)
	p.watchPeers(now)
	p.early.expire(now)
	p.agenda.due = stream.Earliest(p.herald.due, p.peers.due)
	for _, b := range p.builtins.all() {
		p.agenda.run(b.writer, now)
		p.agenda.run(b.reader, now)
	}
	for _, l := range p.locals.all {
		p.agenda.run(l.stream(), now)
	}
	p.agenda.settle(now)
}

// timed is a stream's writer or reader.
type timed interface {
	Due() time.Time
	Advance(now time.Time)
}

// agenda knows when anything is next due. Streams answer after a whole datagram, so that they answer it once.
type agenda struct {
	due     time.Time
	touched []timed
}

func (a *agenda) note(due time.Time) { a.due = stream.Earliest(a.due, due) }

func (a *agenda) touch(t timed) {
	if last := len(a.touched) - 1; last < 0 || a.touched[last] != t {
		a.touched = append(a.touched, t)
	}
}

func (a *agenda) run(t timed, now time.Time) {
	if stream.Reached(t.Due(), now) {
		t.Advance(now)
	}
	a.note(t.Due())
}

func (a *agenda) settle(now time.Time) {
	for _, t := range a.touched {
		a.run(t, now)
	}
	clear(a.touched)
	a.touched = a.touched[:0]
}

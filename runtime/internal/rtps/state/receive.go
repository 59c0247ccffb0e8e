package state

import (
	"net/netip"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// maxAtOnce bounds the submessages of one call. A datagram can hold thousands, and writers wait meanwhile.
const maxAtOnce = 32

// incoming is the datagram being read.
type incoming struct {
	parser     packet.Parser
	source     netip.Addr
	submessage packet.Submessage
}

// Receive begins a datagram, answers it, and returns the samples that are now in order. They may point into
// the datagram, and are valid until the next call of Receive or Resume. While there is more, Resume must follow.
func (p *Participant) Receive(datagram []byte, from netip.AddrPort, now time.Time) (ready []stream.Delivery, more bool) {
	p.stats.Received++
	if !p.herald.reach.admits(from.Addr()) {
		return nil, false
	}
	p.incoming.parser = packet.Parse(datagram)
	p.incoming.source = from.Addr()
	return p.Resume(now)
}

// Resume goes on with the datagram.
func (p *Participant) Resume(now time.Time) (ready []stream.Delivery, more bool) {
	p.recycle()
	in := &p.incoming
	s := &in.submessage
	left := maxAtOnce
	for ; left > 0 && in.parser.Next(s); left-- {
		if s.Source != p.self.Prefix && (s.Destination == p.self.Prefix || s.Destination == packet.Prefix{}) {
			p.dispatch(s, in.source, now)
		}
	}
	if in.parser.Malformed() {
		p.stats.Malformed++
	}
	p.agenda.settle(now)
	return p.inbox.Ready, left == 0
}

// recycle takes back the deliveries of the last call.
func (p *Participant) recycle() {
	for i := range p.inbox.Ready {
		p.inbox.Recycle(&p.inbox.Ready[i])
	}
	clear(p.inbox.Ready)
	p.inbox.Ready = p.inbox.Ready[:0]
}

func (p *Participant) dispatch(s *packet.Submessage, source netip.Addr, now time.Time) {
	peer := p.peers.all[s.Source]
	if peer != nil {
		peer.heard = now
		if source == peer.source {
			peer.confirmed = now
		}
	}
	switch {
	case s.Writer == packet.ParticipantsWriter && s.Kind == packet.Data:
		p.receiveParticipant(s, source, now)
	case peer == nil:
	case s.Writer.Builtin():
		p.receiveBuiltin(peer, s, now)
	case s.FromReader():
		if l := p.locals.byID[s.Writer]; l != nil && l.Writer {
			if l.Out.Receive(s, now) {
				p.noteChange(l)
			}
			p.agenda.touch(l.Out)
		}
	case peer.endpoints[s.Writer] == nil:
		p.early.keep(s, now)
	default:
		p.offer(peer.endpoints[s.Writer], s, now)
	}
}

// offer gives a writer's submessage to the readers that it is for, and that existed when it arrived.
func (p *Participant) offer(writer *remote, s *packet.Submessage, arrival time.Time) {
	for _, l := range writer.matched {
		if l.Writer || s.Reader != 0 && s.Reader != l.GUID.Entity || arrival.Before(l.created) {
			continue
		}
		if l.In.Receive(s, arrival) {
			p.noteChange(l)
		}
		p.agenda.touch(l.In)
	}
}

func (p *Participant) receiveBuiltin(peer *peer, s *packet.Submessage, now time.Time) {
	for _, b := range p.builtins.all() {
		switch {
		case b.writerID != s.Writer:
		case s.FromReader():
			reader := peer.guid(b.readerID)
			before := b.writer.Acknowledged(reader)
			b.writer.Receive(s, now)
			p.agenda.touch(b.writer)
			if b.writer.Acknowledged(reader) > before {
				p.introduceAll(peer, now)
			}
		default:
			p.receiveAnnouncements(peer, b, s, now)
		}
	}
}

// receiveAnnouncements acts on them at once, since the next submessage may be from a writer that they announce.
func (p *Participant) receiveAnnouncements(peer *peer, b *builtin, s *packet.Submessage, now time.Time) {
	mark := len(p.inbox.Ready)
	b.reader.Receive(s, now)
	p.agenda.touch(b.reader)
	announcements := slices.Clone(p.inbox.Ready[mark:])
	p.inbox.Ready = slices.Delete(p.inbox.Ready, mark, len(p.inbox.Ready))
	for i := range announcements {
		if b != &p.builtins.liveliness {
			p.receiveEndpoint(peer, &announcements[i], b == &p.builtins.publications, now)
		}
	}
}

package state

import (
	"math"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// builtin is the writer and the reader of a topic of the protocol's own.
type builtin struct {
	writerID, readerID   packet.EntityID
	hasWriter, hasReader discovery.Builtins
	depth                int
	writer               *stream.Writer
	reader               *stream.Reader
}

type builtins struct {
	publications, subscriptions builtin
	// liveliness carries signs of life, by which Cyclone DDS renews its lease. Our own writers have no lease, and write none.
	liveliness builtin
}

func (b *builtins) all() [3]*builtin {
	return [3]*builtin{&b.publications, &b.subscriptions, &b.liveliness}
}

// announcing returns the topic on which writers, or else readers, are announced.
func (b *builtins) announcing(writers bool) *builtin {
	if writers {
		return &b.publications
	}
	return &b.subscriptions
}

func (p *Participant) openBuiltins() {
	p.builtins.publications = builtin{
		writerID: packet.PublicationsWriter, hasWriter: discovery.HasPublicationsWriter,
		readerID: packet.PublicationsReader, hasReader: discovery.HasPublicationsReader,
		depth: math.MaxInt,
	}
	p.builtins.subscriptions = builtin{
		writerID: packet.SubscriptionsWriter, hasWriter: discovery.HasSubscriptionsWriter,
		readerID: packet.SubscriptionsReader, hasReader: discovery.HasSubscriptionsReader,
		depth: math.MaxInt,
	}
	p.builtins.liveliness = builtin{
		writerID: packet.LivelinessWriter, hasWriter: discovery.HasLivelinessWriter,
		readerID: packet.LivelinessReader, hasReader: discovery.HasLivelinessReader,
		depth: 1,
	}
	p.self.Builtins = discovery.HasParticipantsWriter | discovery.HasParticipantsReader
	for _, b := range p.builtins.all() {
		b.writer = stream.NewWriter(b.writerID, p.outbox, b.depth, true)
		b.reader = stream.NewReader(b.readerID, p.outbox, &p.inbox, false)
		p.self.Builtins |= b.hasWriter | b.hasReader
	}
}

func (p *Participant) matchBuiltins(peer *peer, now time.Time) {
	remote := stream.Remote{Vendor: peer.Vendor, Address: peer.meta, Reliable: true, Durable: true}
	for _, b := range p.builtins.all() {
		if peer.Builtins&b.hasReader != 0 {
			remote.GUID = peer.guid(b.readerID)
			b.writer.Match(remote, now)
			p.agenda.touch(b.writer)
		}
		if peer.Builtins&b.hasWriter != 0 {
			remote.GUID = peer.guid(b.writerID)
			b.reader.Match(remote, &peer.clock, now, now)
			p.agenda.touch(b.reader)
		}
	}
}

func (p *Participant) unmatchBuiltins(peer *peer) {
	for _, b := range p.builtins.all() {
		b.writer.Unmatch(peer.guid(b.readerID))
		b.reader.Unmatch(peer.guid(b.writerID))
	}
}

package stream

import (
	"net/netip"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// smallDatagram fits an MTU of 1500, so that one lost packet loses no more than itself.
const smallDatagram = 1472

// Outbox packs submessages into datagrams, for one destination at a time. A participant's streams share one.
type Outbox struct {
	context packet.Context
	send    func(datagram []byte, to netip.AddrPort) bool
	builder packet.Builder
	to      netip.AddrPort
	filled  bool
	// refused is the datagram for which the socket had no room. Until the next open, nothing more is accepted.
	refused []byte
}

// NewOutbox returns an outbox that sends through a function like network.Socket's Send.
func NewOutbox(source packet.Prefix, vendor packet.Vendor, send func([]byte, netip.AddrPort) bool) *Outbox {
	return &Outbox{context: packet.Context{Source: source, Vendor: vendor}, send: send}
}

func (o *Outbox) open(to *Remote) {
	o.context.Destination = to.GUID.Prefix
	o.to = to.Address
	o.refused = nil
}

// add reports whether the submessage was accepted. It begins a new datagram rather than exceed the limit.
func (o *Outbox) add(s *packet.Submessage, limit int) bool {
	if o.filled && len(o.builder.Bytes())+s.Size() > limit {
		o.flush()
	}
	if o.refused != nil {
		return false
	}
	if !o.filled {
		o.builder.Begin(o.context)
		o.filled = true
	}
	o.builder.Add(s)
	return true
}

func (o *Outbox) flush() {
	if o.filled && !o.send(o.builder.Bytes(), o.to) {
		o.refused = o.builder.Bytes()
	}
	o.filled = false
}

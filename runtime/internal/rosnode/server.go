package rosnode

import (
	"bytes"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// The bounds of the replies that wait for their clients' readers.
const (
	maxHeldReplies = 256
	maxHeldBytes   = rtps.MaxSample
	holdTime       = 30 * time.Second
)

// Server serves a service.
type Server struct{ *member }

// Request is one call of a service.
type Request struct {
	Payload []byte
	by      *responder
	origin  origin
	replied bool
}

// Serve adds the server of a service.
func (n *Node) Serve(name string, t rostype.Service, onRequest func(*Request)) (*Server, error) {
	s := new(Server)
	err := n.add(Serves, name, t.Name, func(m *member) {
		s.member = m
		var r *responder
		r = newResponder(m, name, t, func(from origin, payload []byte) {
			m.guard.later(func() { onRequest(&Request{Payload: payload, by: r, origin: from}) })
		})
		m.onClose = r.close
	})
	return orNil(s, err)
}

// Reply answers the request, at any time. Only the first counts. ROS has no way to reply with an error.
func (r *Request) Reply(payload []byte) {
	r.by.guard.do(func() {
		if !r.replied {
			r.replied = true
			r.by.reply(r.origin, payload)
		}
	})
}

// origin is where a reply must go.
type origin struct {
	writer rtps.GUID
	ticket ticket
}

// responder is the two DDS endpoints of a server. Its methods need the member's lock.
type responder struct {
	*member
	requests *rtps.Reader
	replies  *rtps.Writer
	handle   func(from origin, payload []byte)

	routes    map[rtps.GUID][]rtps.GUID // the readers that may belong to each writer of requests, and have matched us
	held      []*heldReply
	heldBytes int
}

type heldReply struct {
	to      origin
	payload []byte
	expiry  *time.Timer
}

func newResponder(m *member, name string, t rostype.Service, handle func(origin, []byte)) *responder {
	r := &responder{member: m, handle: handle}
	id := m.node.pairID(serviceKey)
	rematch := m.guarded(r.rematch)
	// The writer comes first, so that a client that sees the reader can be answered.
	r.replies = m.newWriter(writerConfig(m.node.describe(graph.ReplyTopic(name), t.Response, serviceQoS, id), rematch))
	r.requests = m.newReader(readerConfig(m.node.describe(graph.RequestTopic(name), t.Request, serviceQoS, id), m.receiving(r.receive), rematch))
	return r
}

func (r *responder) receive(s rtps.Sample) {
	t, payload, err := unframe(s)
	switch {
	case err != nil:
		r.malformed.Add(1)
		return
	case r.guard.overrun():
		r.dropped.Add(1)
		return
	case t.related.GUID == rtps.GUID{}:
		t.related.GUID = s.Writer // the client does not name its reader
	}
	t.related.Sequence = s.Sequence
	r.handle(origin{writer: s.Writer, ticket: t}, payload)
}

func (r *responder) reply(to origin, payload []byte) {
	switch {
	case envelope.Check(payload) != nil:
		r.malformed.Add(1)
	case r.send(to, payload):
	case !r.node.present(to.writer.Prefix) || len(r.held) >= maxHeldReplies || r.heldBytes+len(payload) > maxHeldBytes:
		r.dropped.Add(1)
	default:
		r.hold(to, payload)
	}
}

// send reports false if the client's reader has not matched yet, and would never get the reply.
func (r *responder) send(to origin, payload []byte) bool {
	readers := r.routes[to.writer]
	target := rtps.GUID{Prefix: to.writer.Prefix}
	switch named := to.ticket.related.GUID; {
	case !to.ticket.inHeader && isReader(named):
		target = named
		if !slices.Contains(readers, named) {
			return false
		}
	case len(readers) == 0:
		return false
	case len(readers) == 1:
		target = readers[0]
	}
	r.write(r.replies, to.ticket.frame(payload, target))
	return true
}

func (r *responder) hold(to origin, payload []byte) {
	h := &heldReply{to: to, payload: bytes.Clone(payload)}
	h.expiry = r.guard.after(holdTime, func() {
		r.release(func(other *heldReply) bool {
			if other == h {
				r.dropped.Add(1)
			}
			return other == h
		})
	})
	r.held = append(r.held, h)
	r.heldBytes += len(payload)
}

// release forgets the held replies that are done with, which it asks of each once and in order.
func (r *responder) release(done func(*heldReply) bool) {
	var kept []*heldReply
	for _, h := range r.held {
		if done(h) {
			h.expiry.Stop()
			r.heldBytes -= len(h.payload)
		} else {
			kept = append(kept, h)
		}
	}
	r.held = kept
}

func (r *responder) rematch() {
	readers := map[rtps.Prefix][]rtps.Endpoint{}
	for _, reader := range r.replies.Matches() {
		if reader.Mutual {
			readers[reader.GUID.Prefix] = append(readers[reader.GUID.Prefix], reader.Endpoint)
		}
	}
	r.routes = map[rtps.GUID][]rtps.GUID{}
	for _, writer := range r.requests.Matches() {
		for _, reader := range readers[writer.GUID.Prefix] {
			if paired(writer.Endpoint, reader, clientKey) {
				r.routes[writer.GUID] = append(r.routes[writer.GUID], reader.GUID)
			}
		}
	}
	r.release(func(h *heldReply) bool { return r.send(h.to, h.payload) })
}

func (r *responder) close() {
	r.dropped.Add(uint64(len(r.held)))
	r.release(func(*heldReply) bool { return true })
}

package rosnode

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// The ways in which a call or a goal fails, beside ErrClosed.
var (
	ErrUnavailable = errors.New("no ROS node serves it") // and so nothing was sent
	ErrTimeout     = errors.New("its ROS server did not answer in time")
	ErrServerLost  = errors.New("its ROS server has gone")
	ErrBusy        = errors.New("too many are pending")
	ErrMalformed   = errors.New("a payload is malformed")
)

// maxPendingCalls is how many calls a client may have open.
const maxPendingCalls = 256

// remoteServer is a server that has matched a client in both directions.
type remoteServer struct {
	reader rtps.GUID
	vendor rtps.Vendor
}

// requester is the two DDS endpoints of a client. Its methods need the member's lock, and its callbacks have it.
type requester struct {
	*member
	requests *rtps.Writer
	replies  *rtps.Reader
	onMatch  func()
	id       uint64 // in the header for Cyclone DDS

	servers []remoteServer // the newest last
	sent    int64
	pending map[int64]*exchange
}

// exchange is a request that waits for its reply.
type exchange struct {
	sequence int64
	server   remoteServer
	timer    *time.Timer // nil if it waits for good
	done     func(reply []byte, err error)
}

func newRequester(m *member, name string, t rostype.Service, onMatch func()) *requester {
	var random [8]byte
	_, _ = rand.Read(random[:]) // it never fails
	r := &requester{member: m, onMatch: onMatch, id: binary.BigEndian.Uint64(random[:]), pending: map[int64]*exchange{}}
	id := m.node.pairID(clientKey)
	rematch := m.guarded(r.rematch)
	replies := readerConfig(m.node.describe(graph.ReplyTopic(name), t.Response, serviceQoS, id), m.receiving(r.receive), rematch)
	replies.AcceptHistory = true // an old reply fits no pending request
	r.replies = m.newReader(replies)
	r.requests = m.newWriter(writerConfig(m.node.describe(graph.RequestTopic(name), t.Request, serviceQoS, id), rematch))
	return r
}

func (r *requester) rematch() {
	var servers []remoteServer
	writers := r.replies.Matches()
	for _, reader := range r.requests.Matches() {
		answers := func(writer rtps.Match) bool {
			return writer.Mutual && paired(reader.Endpoint, writer.Endpoint, serviceKey)
		}
		if reader.Mutual && slices.ContainsFunc(writers, answers) {
			servers = append(servers, remoteServer{reader: reader.GUID, vendor: reader.Vendor})
		}
	}
	r.servers = slices.DeleteFunc(r.servers, func(s remoteServer) bool { return !slices.Contains(servers, s) })
	for _, server := range servers {
		if !slices.Contains(r.servers, server) {
			r.servers = append(r.servers, server)
		}
	}
	r.fail(ErrServerLost, func(x *exchange) bool { return !slices.Contains(r.servers, x.server) })
	r.onMatch()
}

// serverIn returns the server that a participant has.
func (r *requester) serverIn(prefix rtps.Prefix) (remoteServer, bool) {
	for _, server := range slices.Backward(r.servers) {
		if server.reader.Prefix == prefix {
			return server, true
		}
	}
	return remoteServer{}, false
}

// tell sends a request to one server, and expects no reply.
func (r *requester) tell(server remoteServer, request []byte) error {
	t := ticket{
		inHeader: usesHeader(server.vendor),
		header:   envelope.CallHeader{Client: r.id, Sequence: r.sent + 1},
		related:  rtps.Identity{GUID: r.replies.GUID(), Sequence: rtps.UnknownSequence},
	}
	sequence, err := r.requests.Write(t.frame(request, server.reader))
	if err != nil {
		return fmt.Errorf("cannot send the request: %w", err)
	}
	r.sent = sequence
	return nil
}

// ask sends a request, and calls done once, perhaps before it returns. A timeout of 0 is none.
func (r *requester) ask(server remoteServer, request []byte, timeout time.Duration, done func([]byte, error)) *exchange {
	if err := r.tell(server, request); err != nil {
		done(nil, err)
		return nil
	}
	x := &exchange{sequence: r.sent, server: server, done: done}
	r.pending[x.sequence] = x
	if timeout > 0 {
		x.timer = r.guard.after(timeout, func() { r.finish(x, nil, ErrTimeout) })
	}
	return x
}

func (r *requester) receive(s rtps.Sample) {
	t, payload, err := unframe(s)
	if err != nil {
		r.malformed.Add(1)
		return
	}
	ours := t.related.GUID == r.replies.GUID() || t.related.GUID == r.requests.GUID()
	sequence := t.related.Sequence
	if t.inHeader {
		ours = t.header.Client == r.id
		sequence = t.header.Sequence
	}
	if x := r.pending[sequence]; ours && x != nil && x.server.reader.Prefix == s.Writer.Prefix {
		r.finish(x, payload, nil)
	}
}

// abandon reports whether an exchange, which may be nil, was pending. Its done is not called.
func (r *requester) abandon(x *exchange) bool {
	if x == nil || r.pending[x.sequence] != x {
		return false
	}
	delete(r.pending, x.sequence)
	stop(x.timer)
	return true
}

func (r *requester) finish(x *exchange, reply []byte, err error) {
	if r.abandon(x) {
		x.done(reply, err)
	}
}

// fail ends some of the pending exchanges, in the order in which they began.
func (r *requester) fail(err error, which func(*exchange) bool) {
	var failed []int64
	for sequence, x := range r.pending {
		if which(x) {
			failed = append(failed, sequence)
		}
	}
	slices.Sort(failed)
	for _, sequence := range failed {
		r.finish(r.pending[sequence], nil, err)
	}
}

package ros2

import (
	"bytes"
	"errors"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const (
	// maxWaiting is how many requests may wait for one provider, and maxWaitingBytes how much they may hold.
	maxWaiting      = 256
	maxWaitingBytes = 64 << 20
	// serveLimit only frees a request whose provider hangs. A ROS client has its own patience.
	serveLimit = 10 * time.Minute
)

var errQueueFull = errors.New("too many others wait for the provider")

// servedService passes the requests of ROS clients to a leaf, in order.
type servedService struct {
	*link
	port      *spec.Port
	onFailure config.OnFailure
	provider  *service.Server
	calls     *mirror
	waiting   chan request
	bytes     atomic.Int64 // of those
}

type request struct {
	payload []byte
	reply   func([]byte)
}

func newServedService(k *link, route *spec.Route) *servedService {
	program := k.member.Program
	s := &servedService{link: k, port: route.To, provider: program.Server(route.To), waiting: make(chan request, maxWaiting)}
	s.onFailure = k.member.Config.ROS.OnFailure(route)
	s.calls = newMirror(program, route.From, "call", s.provider.Kinds().Request)
	return s
}

func (s *servedService) connect() (endpoint, error) {
	m := s.member
	m.workers.Go(s.work)
	return m.node.Serve(s.name, rostype.ServiceOf(m.Model, s.port.Type, s.port.Service), s.take)
}

// take is the only sender to waiting.
func (s *servedService) take(r *rosnode.Request) {
	if len(s.waiting) == maxWaiting || s.bytes.Load() > maxWaitingBytes {
		s.refuse(r.Reply, overflowed, errQueueFull)
		return
	}
	s.bytes.Add(int64(len(r.Payload)))
	s.waiting <- request{bytes.Clone(r.Payload), r.Reply}
}

func (s *servedService) work() {
	for {
		select {
		case r := <-s.waiting:
			s.bytes.Add(-int64(len(r.payload)))
			s.serve(r)
		case <-s.member.left:
			for range len(s.waiting) {
				s.refuse((<-s.waiting).reply, stopped, errEnding)
			}
			return
		}
	}
}

func (s *servedService) serve(r request) {
	if s.member.Program.Ending() {
		s.refuse(r.reply, stopped, errEnding)
		return
	}
	if _, err := s.calls.show(r.payload); err != nil {
		s.refuse(r.reply, malformed, err)
		return
	}
	var response cdr.Encoder
	if err := s.provider.ServeEncoded(r.payload, serveLimit, &response); err != nil {
		s.refuse(r.reply, failed, err)
		return
	}
	s.passed.Add(1)
	r.reply(response.Bytes)
}

// refuse tells the client, if the response has room for that. ROS has no other way, and a zero response passes for a
// true one, so only the configuration can ask for that.
func (s *servedService) refuse(reply func([]byte), why reason, err error) {
	response := s.port.Service.Response
	switch {
	case tellsFailure(response):
		s.complain(why, "a ROS client is told that its request has failed", err)
	case s.onFailure == config.ZeroResponse:
		s.complain(why, "a ROS client gets a zero response, since its request has failed", err)
	default:
		s.complain(why, "a ROS client gets no response and may wait for ever; give the response a field success, or the connection on_failure: zero", err)
		return
	}
	reply(failureResponse(response, err))
}

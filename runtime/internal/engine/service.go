package engine

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Provider is a port that provides a service, without its types.
type Provider interface {
	// ServeEncoded answers a request from another process, and appends the response. Any goroutine may call it.
	ServeEncoded(request []byte, timeout time.Duration, response *cdr.Encoder) error
	// ServeRecorded answers a request from a recording, on the provider's thread, and returns only the error.
	ServeRecorded(request []byte) error
}

// Server is a port that provides a service.
type Server[Req, Resp any] struct {
	leaf     *Leaf
	port     *spec.Port
	callback callbackID
	handle   func(Req) (Resp, error)
	// requests and responses have no readers. They let taps see calls as they see samples.
	requests  *Output[Req]
	responses *Output[Resp]
}

// NewServer adds a port that provides a service. The callback's name is for messages.
func NewServer[Req, Resp any](l *Leaf, port *spec.Port, request Type[Req], response Type[Resp], name string, handle func(Req) (Resp, error)) {
	s := &Server[Req, Resp]{leaf: l, port: port, callback: l.addCallback(name), handle: handle}
	s.requests, s.responses = serviceOutput(l, port, "request", request, true), serviceOutput(l, port, "response", response, false)
	l.program.providers[port] = s
}

// serviceOutput adds an output for taps. given means that its samples come from outside the leaf.
func serviceOutput[T any](l *Leaf, port *spec.Port, suffix string, typ Type[T], given bool) *Output[T] {
	o := NewOutput(l, &spec.Port{Owner: port.Owner, Name: port.Name + "." + suffix, Type: typ.Spec, Service: port.Service}, typ)
	o.given = given
	return o
}

// serve answers a request, on the provider's thread. The request is the provider's to keep.
func (s *Server[Req, Resp]) serve(request Req) (response Resp, err error) {
	l := s.leaf
	if !l.is(leafRunning) {
		return response, ErrUnavailable
	}
	doing, returned := l.thread.doing.get(), false
	err = l.guarded(KindServe, s.callback, func() (err error) {
		s.requests.Write(&request)
		if l.journal != nil {
			l.entry.Name = s.port.Name
			l.entry.Taken = append(l.entry.Taken, s.requests.lastTaken(s.port.Name))
		}
		if response, err = s.handle(request); err == nil {
			s.responses.Write(&response)
		}
		returned = l.fault == nil
		return err
	})
	if !returned && l.script == nil { // a panic or a bound: the provider's fault, and not its answer
		l.fail(s.callback, err)
	}
	l.thread.doing.set(doing)
	if err != nil {
		return *new(Resp), &ProviderError{Err: err}
	}
	return s.responses.typ.copy(response), nil
}

// serveFromAfar has the provider's thread serve a request. One whose caller has given up is not served.
func (s *Server[Req, Resp]) serveFromAfar(request Req, timeout time.Duration) (Resp, error) {
	var call struct {
		settled  atomic.Bool
		response Resp
		err      error
	}
	done, timer := make(chan struct{}), time.NewTimer(timeout)
	defer timer.Stop()
	if state := leafState(s.leaf.state.get()); state != leafRunning && state != leafNew {
		return call.response, ErrUnavailable
	}
	s.leaf.thread.send(errandFunc(func() {
		if call.settled.CompareAndSwap(false, true) {
			s.leaf.thread.advances.add(1)
			call.response, call.err = s.serve(request)
			close(done)
		}
	}))
	select {
	case <-done:
		return call.response, call.err
	case <-timer.C:
		call.settled.Store(true)
		return *new(Resp), ErrTimeout
	}
}

// ServeEncoded implements Provider.
func (s *Server[Req, Resp]) ServeEncoded(payload []byte, timeout time.Duration, e *cdr.Encoder) error {
	var request Req
	if err := s.requests.typ.decode(payload, &request); err != nil {
		return fmt.Errorf("%w: its request is malformed: %w", ErrUnavailable, err)
	}
	response, err := s.serveFromAfar(request, timeout)
	if err == nil {
		e.Begin()
		s.responses.typ.Encode(e, &response)
	}
	return err
}

// ServeRecorded implements Provider.
func (s *Server[Req, Resp]) ServeRecorded(payload []byte) error {
	var request Req
	err := s.requests.typ.decode(payload, &request)
	if err == nil {
		_, err = s.serve(request)
	}
	return err
}

// caller is a port that requires a service, without its types.
type caller interface {
	connect(route *spec.Route, to Provider)
}

// Client is a port that requires a service.
type Client[Req, Resp any] struct {
	leaf      *Leaf
	port      *spec.Port
	route     *spec.Route
	server    *Server[Req, Resp] // nil where the provider is in another process, or there is none
	requests  *Output[Req]
	responses *Output[Resp]
}

// NewClient adds a port that requires a service.
func NewClient[Req, Resp any](l *Leaf, port *spec.Port, request Type[Req], response Type[Resp]) *Client[Req, Resp] {
	c := &Client[Req, Resp]{leaf: l, port: port}
	c.requests, c.responses = serviceOutput(l, port, "call", request, false), serviceOutput(l, port, "reply", response, true)
	l.program.callers[port] = c
	return c
}

func (c *Client[Req, Resp]) connect(route *spec.Route, to Provider) {
	c.route = route
	c.server, _ = to.(*Server[Req, Resp])
}

// Call sends a request and waits for its response.
func (c *Client[Req, Resp]) Call(request Req) (response Resp, err error) {
	l := c.leaf
	before := c.requests.Written()
	if c.requests.Write(&request); c.requests.Written() == before {
		return response, l.fault // it is beyond a bound
	}
	if response, err = c.ask(request); l.abandoned.Load() {
		l.quit()
	}
	if err == nil {
		c.responses.Write(&response)
	}
	if l.journal != nil {
		l.entry.Calls = append(l.entry.Calls, Call{Outcome: OutcomeOf(err), Reply: c.responses.lastTaken(c.port.Name)})
	}
	if err != nil {
		return response, fmt.Errorf("calling %s: %w", c.port.Name, err)
	}
	return response, nil
}

func (c *Client[Req, Resp]) ask(request Req) (response Resp, err error) {
	l := c.leaf
	var payload []byte
	switch {
	case l.script != nil:
		payload, err = l.script.nextReply(c.port, c.responses.port.Type)
	case c.server != nil && c.server.leaf.thread == l.thread: // it cannot be in a callback, since calls form no loop
		return c.server.serve(c.requests.typ.copy(request))
	case c.server != nil:
		return c.server.serveFromAfar(c.requests.typ.copy(request), c.route.Timeout())
	case c.route != nil && l.program.options.Feed != nil:
		payload, err = l.program.options.Feed.Answer(c.responses.port)
	case c.route != nil && l.program.peers != nil:
		var e cdr.Encoder
		e.Begin()
		c.requests.typ.Encode(&e, &request)
		payload, err = l.program.peers.Call(c.route, e.Bytes)
	default:
		err = ErrUnavailable
	}
	if err == nil {
		if err = c.responses.typ.decode(payload, &response); err != nil {
			return *new(Resp), errors.Join(ErrUnavailable, err)
		}
	}
	return response, err
}

// Provider returns a port that provides a service in this process.
func (p *Program) Provider(port *spec.Port) Provider { return p.providers[port] }

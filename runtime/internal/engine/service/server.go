// Package service passes calls from the ports that require a service to those that provide it, and says how the ends
// of an action talk.
package service

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Kinds are the two types of a service.
type Kinds struct{ Request, Response *sample.Kind }

// TapPort describes an output without readers, which lets taps see a service port's calls as they see samples.
func TapPort(port *spec.Port, suffix string, kind *sample.Kind) *spec.Port {
	return &spec.Port{Owner: port.Owner, Name: port.Name + "." + suffix, Type: kind.Spec, Service: port.Service}
}

// TapsOf returns the suffixes of all that show a leaf's service or action port.
func TapsOf(port *spec.Port) []string {
	switch provided := port.Input != nil; {
	case port.IsAction() && provided:
		return []string{GoalTap, ProgressTap, SuccessTap, EndTap}
	case port.IsAction():
		return []string{SendTap, CancelTap, FeedbackTap, ResultTap, DoneTap}
	case provided:
		return []string{"request", "response"}
	}
	return []string{"call", "reply"}
}

// Handler answers a request, which it may keep, by filling in the response.
type Handler func(request, response *sample.Cell) error

// Server is a port that provides a service.
type Server struct {
	leaf                *lifecycle.Leaf
	port                *spec.Port
	kinds               Kinds
	callback            invoke.Callback
	handle              Handler
	requests, responses *ports.Output
	// request and response are for callers in its thread.
	request, response *sample.Cell
}

// NewServer adds a port that provides a service to a leaf. callback is the name of the method that handle calls.
func NewServer(l *lifecycle.Leaf, port *spec.Port, kinds Kinds, callback string, handle Handler) *Server {
	return &Server{
		leaf: l, port: port, kinds: kinds, handle: handle,
		request:   kinds.Request.New(""),
		response:  kinds.Response.New(""),
		callback:  l.Runner().AddCallback(callback),
		requests:  l.Ports().AddGiven(TapPort(port, "request", kinds.Request), kinds.Request),
		responses: l.Ports().AddOutput(TapPort(port, "response", kinds.Response), kinds.Response),
	}
}

// Kinds returns its types.
func (s *Server) Kinds() Kinds { return s.kinds }

// serve answers a request, on the provider's thread. The response is the caller's to keep.
func (s *Server) serve(request, response *sample.Cell) error {
	if s.leaf.State() != lifecycle.Running {
		return outcome.ErrUnavailable
	}
	r := s.leaf.Runner()
	occasion := r.Occasion(journal.Serve, s.callback)
	occasion.Name = s.port.Name
	answered := false
	err := r.Run(occasion, func() error {
		s.requests.WriteCell(request, r.Stamp())
		if e := r.Entry(); e != nil {
			e.Taken = append(e.Taken, s.requests.LastWritten(s.port.Name))
		}
		err := s.handle(request, response)
		if err == nil {
			s.responses.WriteCell(response, r.Stamp())
		}
		answered = r.Fault() == nil
		return err
	})
	if !answered { // a panic or a bound is the provider's fault, and not its answer
		s.leaf.Fail(s.callback, err)
	}
	if err != nil {
		return &outcome.ProviderError{Err: err}
	}
	s.kinds.Response.Unshare(response)
	return nil
}

// serveDirectly keeps the caller's cells away from the provider's code, which may be abandoned while it has them.
func (s *Server) serveDirectly(request, response *sample.Cell) error {
	if s.leaf.State() != lifecycle.Running {
		return outcome.ErrUnavailable
	}
	s.kinds.Request.Copy(s.request, request)
	err := s.serve(s.request, s.response)
	s.kinds.Response.Copy(response, s.response)
	s.kinds.Request.Release(s.request)
	s.kinds.Response.Release(s.response)
	return err
}

// serveFromAfar has the provider's thread serve a request, which it may still be using after a timeout. One whose
// caller has given up is not begun.
func (s *Server) serveFromAfar(request *sample.Cell, timeout time.Duration) (*sample.Cell, error) {
	if state := s.leaf.State(); state != lifecycle.Running && state != lifecycle.Unstarted {
		return nil, outcome.ErrUnavailable
	}
	var settled atomic.Bool
	response := s.kinds.Response.New("")
	result := make(chan error, 1)
	s.leaf.Seat().Send(func() {
		if settled.CompareAndSwap(false, true) {
			result <- s.serve(request, response)
		}
	})
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	select {
	case err := <-result:
		return response, err
	case <-timer.C:
		settled.Store(true)
		return nil, outcome.ErrTimeout
	}
}

func (s *Server) decode(payload []byte) (*sample.Cell, error) {
	request := s.kinds.Request.New("")
	return request, s.kinds.Request.Decode(new(cdr.Decoder), payload, request)
}

// ServeEncoded answers a request from another process, and appends the response. It is for other goroutines.
func (s *Server) ServeEncoded(payload []byte, timeout time.Duration, e *cdr.Encoder) error {
	request, err := s.decode(payload)
	if err != nil {
		return fmt.Errorf("%w: its request is malformed: %w", outcome.ErrUnavailable, err)
	}
	response, err := s.serveFromAfar(request, timeout)
	if err != nil {
		return err
	}
	e.Begin()
	s.kinds.Response.Encode(e, response)
	return nil
}

// ServeRecorded answers a request from a recording, on the provider's thread, and returns only the error.
func (s *Server) ServeRecorded(payload []byte) error {
	request, err := s.decode(payload)
	if err != nil {
		return err
	}
	return s.serve(request, s.kinds.Response.New(""))
}

package ros2

import (
	"bytes"
	"errors"

	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// remoteService stands for a ROS service, towards one leaf's port that requires it.
type remoteService struct {
	*link
	route  *spec.Route
	client *rosnode.Client
}

func newRemoteService(k *link, route *spec.Route) *remoteService {
	s := &remoteService{link: k, route: route}
	k.member.Program.Client(route.From).ConnectRemote(s.call)
	return s
}

func (s *remoteService) connect() (_ endpoint, err error) {
	m := s.member
	port := s.route.From
	s.client, err = m.node.Client(s.name, rostype.ServiceOf(m.Model, port.Type, port.Service))
	return s.client, err
}

func (s *remoteService) call(request []byte) (response []byte, err error) {
	done := make(chan error, 1)
	s.client.Call(request, s.route.Timeout(), func(reply []byte, err error) {
		response = bytes.Clone(reply)
		done <- err
	})
	if err := <-done; err != nil {
		s.drop(failed)
		return nil, s.callError(err)
	}
	s.passed.Add(1)
	return response, nil
}

// callError gives ErrUnavailable only for a request that has certainly not been run.
func (s *remoteService) callError(err error) error {
	switch {
	case errors.Is(err, rosnode.ErrUnavailable):
		if problem, found := s.misfit(); found {
			return outcome.Unavailable(problem)
		}
		return outcome.Unavailable("no ROS node serves " + s.name)
	case errors.Is(err, rosnode.ErrTimeout), errors.Is(err, rosnode.ErrServerLost), errors.Is(err, rosnode.ErrClosed):
		return outcome.ErrTimeout
	case errors.Is(err, rosnode.ErrMalformed):
		return outcome.Unusable(err)
	}
	return outcome.Unavailable(err.Error())
}

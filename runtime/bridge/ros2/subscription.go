package ros2

import (
	"bytes"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// maxBacklog is how many bytes of one topic may wait for the thread of virtual time. Each sample counts for
// backlogOverhead more.
const (
	maxBacklog      = 64 << 20
	backlogOverhead = 1 << 10
)

var errBacklog = errors.New("the one thread of virtual time is busy")

// subscription feeds the readers of a topic in this process.
type subscription struct {
	*link
	typ *spec.Type
	// onThread is nil in a live run, where samples are injected as they come.
	onThread func(work func())
	backlog  atomic.Int64

	mu    sync.Mutex // the network's goroutine and this process's own publishers take turns
	inlet *ports.Inlet
	seq   uint64
	// static is nil unless a reader needs it.
	static ros2msg.StaticTransforms
}

func newSubscription(k *link, route *spec.Route, inlet *ports.Inlet) *subscription {
	s := &subscription{link: k, typ: route.To.Type, inlet: inlet, onThread: k.member.Program.InjectingThread()}
	k.end = s
	k.ports = nil
	s.addReader(route.To)
	return s
}

func (s *subscription) addReader(input *spec.Port) {
	s.ports = append(s.ports, input.Path())
	if ros2msg.NeedsGathering(input) {
		s.static = ros2msg.StaticTransforms{}
	}
}

func (s *subscription) connect() (endpoint, error) {
	m := s.member
	return m.node.Subscribe(s.name, rostype.MessageOf(m.Model, s.typ), s.profile(), func(sample rosnode.Sample) { s.take(sample.Payload) })
}

// take does not keep the payload.
func (s *subscription) take(payload []byte) {
	if s.onThread == nil {
		s.inject(payload)
		return
	}
	size := int64(len(payload) + backlogOverhead)
	if s.backlog.Load() > maxBacklog {
		s.complain(overflowed, "samples from ROS are dropped", errBacklog)
		return
	}
	s.backlog.Add(size)
	kept := bytes.Clone(payload)
	s.onThread(func() {
		s.backlog.Add(-size)
		s.inject(kept)
	})
}

func (s *subscription) inject(payload []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.member.Program.Ending() { // or a busy topic would keep the queues from ever being drained
		s.inlet.CountLost(1, queue.Stopped)
		s.drop(stopped)
		return
	}
	if s.static != nil {
		payload = s.static.Gather(payload)
	}
	if err := s.inlet.Inject(payload, s.member.stampOf(s.typ, payload), s.seq+1, false); err != nil {
		s.inlet.CountLost(1, queue.Malformed)
		s.complain(malformed, "a sample from ROS does not fit "+s.typ.String(), err)
		return
	}
	s.seq++
	s.passed.Add(1)
}

// stampOf returns the stamp in a payload's header, or the present time where there is none or it is zero.
func (m *member) stampOf(t *spec.Type, payload []byte) clock.Time {
	if nanos, isSet := dynamic.HeaderStamp(t, payload); isSet {
		return clock.Time(nanos)
	}
	return m.Program.Now()
}

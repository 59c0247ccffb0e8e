package ros2

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// reason is why something has not crossed the bridge.
type reason int

const (
	noSubscriber reason = iota
	throttled
	thinned
	malformed
	overflowed
	stopped
	unsent
	failed
	reasons
)

var reasonNames = [reasons]string{"no_subscriber", "min_period", "max_rate", "malformed", "overflow", "stopped", "unsent", "failed"}

// warningInterval is the least time between two warnings of one link for one reason.
const warningInterval = 10 * time.Second

// end is one of the six kinds of link.
type end interface {
	// connect makes the node's endpoint.
	connect() (endpoint, error)
}

type endpoint interface{ State() rosnode.Endpoint }

// link is what all connections with ROS have: a name, an endpoint of the node, and counters.
type link struct {
	member *member
	end    end
	name   string
	ports  []string
	qos    config.QoS // "" unless it is a topic
	// inbound means that it causes work in the program.
	inbound bool

	state   atomic.Pointer[func() rosnode.Endpoint] // nil until it is open
	passed  atomic.Uint64
	dropped [reasons]atomic.Uint64
	warned  [reasons]atomic.Pointer[time.Time]
}

func (m *member) newLink(route *spec.Route) *link {
	ros, own := config.ROSEnds(route)
	k := &link{member: m, name: ros.Name, ports: []string{own.Path()}, inbound: ros == route.From}
	if own.Service == nil {
		k.qos = m.Config.ROS.QoS(route)
	}
	return k
}

func (k *link) open() error {
	e, err := k.end.connect()
	if err != nil {
		return fmt.Errorf("cannot connect %s to ROS 2: %w", k.name, err)
	}
	k.state.Store(new(e.State))
	return nil
}

// freeze keeps its peers and findings as they are, for the counters at the end of a run.
func (k *link) freeze() {
	last := k.endpoint()
	k.state.Store(new(func() rosnode.Endpoint { return last }))
}

func (k *link) endpoint() rosnode.Endpoint {
	if state := k.state.Load(); state != nil {
		return (*state)()
	}
	return rosnode.Endpoint{}
}

// misfit says why a server that is there cannot be used, if that is so.
func (k *link) misfit() (problem string, found bool) {
	for _, f := range k.endpoint().Findings {
		if f.Prevents() {
			return f.Problem, true
		}
	}
	return "", false
}

func (k *link) profile() rosnode.QoS {
	switch k.qos {
	case config.SensorQoS:
		return rosnode.Sensor
	case config.LatchedQoS:
		return rosnode.Latched
	}
	return rosnode.Default
}

func (k *link) drop(why reason) { k.dropped[why].Add(1) }

// complain is drop with a warning.
func (k *link) complain(why reason, message string, err error) {
	k.drop(why)
	k.warn(why, message, err)
}

func (k *link) warn(why reason, message string, err error) {
	last := k.warned[why].Load()
	if (last == nil || time.Since(*last) >= warningInterval) && k.warned[why].CompareAndSwap(last, new(time.Now())) {
		k.member.Program.Log().Warn(message, "ros_name", k.name, "error", printable(err))
	}
}

func (k *link) stats() observe.ROSConnection {
	e := k.endpoint()
	stats := observe.ROSConnection{
		Role: string(e.Role), Name: k.name, Ports: k.ports, Type: e.Type, QoS: string(k.qos), Peers: e.Peers,
		Passed: k.passed.Load(), Dropped: map[string]uint64{},
	}
	count := func(name string, n uint64) {
		if n > 0 {
			stats.Dropped[name] += n
		}
	}
	for why, name := range reasonNames {
		count(name, k.dropped[why].Load())
	}
	count(reasonNames[malformed], e.Malformed)
	count(reasonNames[overflowed], e.Dropped)
	count("lost", e.Lost)
	for _, f := range e.Findings {
		if !k.member.answersItself(e, f) {
			stats.Findings = append(stats.Findings, observe.ROSFinding{Kind: string(f.Kind), Peer: f.Peer, Problem: f.Problem, Cure: f.Cure})
		}
	}
	return stats
}

package rosnode

import (
	"cmp"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// QoS is one of ROS's usual profiles.
type QoS int

// The profiles.
const (
	Default QoS = iota // reliable, volatile, 10 deep
	Sensor             // best effort, volatile, 5 deep
	Latched            // reliable, transient local, 1 deep
)

// policies returns the profile with another depth, unless that is 0.
func (q QoS) policies(depth int) rtps.QoS {
	switch q {
	case Sensor:
		return rtps.QoS{Depth: cmp.Or(depth, 5)}
	case Latched:
		return rtps.QoS{Reliable: true, Durability: rtps.TransientLocal, Depth: cmp.Or(depth, 1)}
	default:
		return rtps.QoS{Reliable: true, Depth: cmp.Or(depth, 10)}
	}
}

// Publisher writes to a topic.
type Publisher struct {
	*member
	writer *rtps.Writer
}

// Publish adds a publisher. depth is how many samples it keeps for a subscriber that lags, or 0 for the profile's.
// onDemand may be nil; it is told when the number of subscribers changes.
func (n *Node) Publish(name string, t rostype.Message, qos QoS, depth int, onDemand func(subscribers int)) (*Publisher, error) {
	p := new(Publisher)
	told := 0
	tell := func() {
		if subscribers := p.Subscribers(); subscribers != told && onDemand != nil {
			told = subscribers
			p.guard.later(func() { onDemand(subscribers) })
		}
	}
	err := n.add(Publishes, name, t.Name, func(m *member) {
		p.member = m
		p.writer = m.newWriter(writerConfig(n.describe(graph.Topic(name), t, qos.policies(depth), ""), m.guarded(tell)))
	})
	return orNil(p, err)
}

func orNil[T any](endpoint *T, err error) (*T, error) {
	if err != nil {
		return nil, err
	}
	return endpoint, nil
}

// Write publishes a sample. It fails for one that is too large, and once the node is closed.
func (p *Publisher) Write(payload []byte) error {
	_, err := p.writer.Write(rtps.Message{Data: payload})
	return err
}

// Subscribers returns how many are matched. It costs one atomic load.
func (p *Publisher) Subscribers() int { return p.writer.Matched() }

// Sample is what a subscription receives.
type Sample struct {
	Payload []byte
	Time    time.Time // when it was written, by its publisher's clock; zero if that did not say
}

// Subscription reads a topic.
type Subscription struct{ *member }

// Subscribe adds a subscription. Unless it is latched, it never gets a sample from before it was made.
func (n *Node) Subscribe(name string, t rostype.Message, qos QoS, onSample func(Sample)) (*Subscription, error) {
	s := new(Subscription)
	// rtps calls this in order and never after Close, so samples need no lock of their own.
	receive := func(sample rtps.Sample) {
		if envelope.Check(sample.Data) != nil {
			s.malformed.Add(1)
			return
		}
		onSample(Sample{Payload: sample.Data, Time: sample.Time})
	}
	err := n.add(Subscribes, name, t.Name, func(m *member) {
		s.member = m
		m.newReader(readerConfig(n.describe(graph.Topic(name), t, qos.policies(0), ""), receive, nil))
	})
	return orNil(s, err)
}

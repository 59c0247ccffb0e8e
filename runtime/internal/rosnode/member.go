package rosnode

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// member is what all endpoints of a node have: a name, the DDS endpoints beneath it, counters and a lock.
type member struct {
	node    *Node
	entity  graph.Entity
	since   time.Time
	writers []*rtps.Writer
	readers []*rtps.Reader
	failure error // of making the first of those that could not be made

	guard   guard
	onPeers func() // optional, under the lock: a participant may have gone
	onClose func() // optional, under the lock

	malformed, dropped atomic.Uint64
}

// add makes an endpoint. build runs under its lock, so that nothing arrives before the endpoint is whole.
func (n *Node) add(role Role, name, typeName string, build func(*member)) error {
	m := &member{node: n, entity: graph.Entity{Name: name, Role: role, Type: typeName, Own: true, Program: n.config.Program}, since: time.Now()}
	m.guard.do(func() {
		build(m)
		if m.failure == nil {
			m.failure = n.admit(m)
		}
		m.guard.closed = m.failure != nil
	})
	if m.failure == nil {
		n.announcer.outdate()
		n.census.outdate()
		return nil
	}
	for _, writer := range m.writers {
		writer.Close()
	}
	for _, reader := range m.readers {
		reader.Close()
	}
	return fmt.Errorf("cannot make the %s of %s: %w", role, name, m.failure)
}

// describe returns a DDS endpoint as ROS would announce it.
func (n *Node) describe(topic string, t rostype.Message, qos rtps.QoS, userData string) rtps.Endpoint {
	if n.config.Settings.Distro.HasTypeHashes() && t.Hash != "" {
		userData += "typehash=" + t.Hash + ";"
	}
	return rtps.Endpoint{Topic: topic, Type: rostype.DDSName(t.Name), QoS: qos, UserData: []byte(userData)}
}

func writerConfig(e rtps.Endpoint, onMatch func()) rtps.WriterConfig {
	return rtps.WriterConfig{Topic: e.Topic, Type: e.Type, QoS: e.QoS, UserData: e.UserData, OnMatch: onMatch}
}

func readerConfig(e rtps.Endpoint, onSample func(rtps.Sample), onMatch func()) rtps.ReaderConfig {
	return rtps.ReaderConfig{Topic: e.Topic, Type: e.Type, QoS: e.QoS, UserData: e.UserData, OnSample: onSample, OnMatch: onMatch}
}

func (m *member) newWriter(config rtps.WriterConfig) *rtps.Writer {
	writer, err := m.node.participant.NewWriter(config)
	if err != nil {
		m.failure = err
		return nil
	}
	m.writers = append(m.writers, writer)
	m.entity.Parts = append(m.entity.Parts, rtps.Endpoint{Writer: true, Topic: config.Topic, Type: config.Type, QoS: config.QoS, UserData: config.UserData})
	return writer
}

func (m *member) newReader(config rtps.ReaderConfig) *rtps.Reader {
	reader, err := m.node.participant.NewReader(config)
	if err != nil {
		m.failure = err
		return nil
	}
	m.readers = append(m.readers, reader)
	m.entity.Parts = append(m.entity.Parts, rtps.Endpoint{Topic: config.Topic, Type: config.Type, QoS: config.QoS, UserData: config.UserData})
	return reader
}

// guarded returns a callback for rtps that takes the member's lock.
func (m *member) guarded(change func()) func() {
	return func() { m.guard.do(change) }
}

// receiving is guarded for samples.
func (m *member) receiving(receive func(rtps.Sample)) func(rtps.Sample) {
	return func(s rtps.Sample) { m.guard.do(func() { receive(s) }) }
}

// write sends a message whose sender cannot be told of a failure, which is counted instead.
func (m *member) write(writer *rtps.Writer, message rtps.Message) {
	if _, err := writer.Write(message); err != nil {
		m.dropped.Add(1)
	}
}

// State returns whom the endpoint is connected to, and why not to others.
func (m *member) State() Endpoint { return m.node.census.stateOf(m) }

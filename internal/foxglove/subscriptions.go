package foxglove

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/inspection"
)

// subscriptions are what one viewer's panels show. Each is a stream from the program, which encodes nothing else.
// A viewer that is behind holds those streams up, and the program then drops samples without waiting.
type subscriptions struct {
	viewer  viewer
	program inspection.Client
	clock   *clock

	// These belong to the goroutine that reads the viewer's requests.
	topics    map[uint32]inspection.Topic // by channel
	byID      map[uint32]subscription
	isWatched map[uint32]bool // by channel

	relays sync.WaitGroup
	// broken says that a stream which is still wanted has ended, so that its panel would stand still.
	broken atomic.Bool
}

type subscription struct {
	channel uint32
	end     context.CancelFunc
}

func newSubscriptions(to viewer, program inspection.Client, c *clock) *subscriptions {
	return &subscriptions{
		viewer: to, program: program, clock: c,
		topics: map[uint32]inspection.Topic{}, byID: map[uint32]subscription{}, isWatched: map[uint32]bool{},
	}
}

func (s *subscriptions) advertise(topics []inspection.Topic) {
	channels := []channel{}
	for i, topic := range topics {
		id := uint32(i + 1)
		s.topics[id] = topic
		channels = append(channels, channel{
			ID: id, Topic: topic.Name, Encoding: "cdr", SchemaName: topic.Type, Schema: topic.Schema, SchemaEncoding: "ros2msg",
		})
	}
	sendJSON(s.viewer, advertisement{Op: "advertise", Channels: channels})
}

func (s *subscriptions) add(id, channel uint32) {
	topic, exists := s.topics[channel]
	_, isTaken := s.byID[id]
	switch {
	case !exists:
		s.viewer.tell(levelWarning, "there is no channel %d", channel)
	case isTaken:
		s.viewer.tell(levelError, "the subscription %d is in use", id)
	case s.isWatched[channel]:
		s.viewer.tell(levelWarning, "%s has a subscription already", topic.Name)
	default:
		ctx, end := context.WithCancel(s.viewer.ctx)
		s.byID[id] = subscription{channel: channel, end: end}
		s.isWatched[channel] = true
		s.relays.Go(func() { s.relay(ctx, id, topic) })
	}
}

func (s *subscriptions) remove(id uint32) {
	if old, exists := s.byID[id]; exists {
		old.end()
		delete(s.byID, id)
		delete(s.isWatched, old.channel)
	}
}

// wait returns when the streams have closed, after the end of the session.
func (s *subscriptions) wait() { s.relays.Wait() }

func (s *subscriptions) relay(ctx context.Context, id uint32, topic inspection.Topic) {
	if topic.Port == "" {
		s.viewer.sendSample(id, s.clock.now(), topic.Fixed)
		return
	}
	err := s.forward(ctx, id, topic)
	if refusal, ok := errors.AsType[*inspection.Error](err); ok {
		s.viewer.tell(levelError, "cannot show %s: %v", topic.Name, refusal)
	} else if ctx.Err() == nil {
		s.broken.Store(true)
	}
}

// forward passes a topic's samples on, and returns why that has ended.
func (s *subscriptions) forward(ctx context.Context, id uint32, topic inspection.Topic) error {
	stream, err := s.program.Samples(ctx, inspection.Query{Ports: []string{topic.Port}, CDR: true})
	if err != nil {
		return err
	}
	defer func() { _ = stream.Close() }()
	var dropped, reported uint64
	for {
		sample, err := stream.Next()
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		dropped += sample.Dropped
		if dropped > 2*reported { // a viewer lists every warning
			reported = dropped
			s.viewer.tell(levelWarning, "%s comes faster than it can be shown, so samples are left out (%d so far)", topic.Name, dropped)
		}
		s.clock.follow(sample.Stamp)
		s.viewer.sendSample(id, sample.Stamp, sample.CDR)
	}
}

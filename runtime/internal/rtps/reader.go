package rtps

import (
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// ReaderConfig describes a reader.
type ReaderConfig struct {
	Topic, Type string
	// QoS has a depth only to announce it: a reader has no queue.
	QoS      QoS
	UserData []byte
	// OnSample gets each writer's samples in order, and their data is valid during the call alone. A participant makes
	// one such call at a time, with no lock held. It must not block, and may call anything but Participant.Close.
	OnSample func(Sample)
	// OnMatch is called before Config.OnChange, if the reader's matches or mismatches have changed.
	OnMatch func()
	// AcceptHistory lets a volatile reader take all that a writer offers, rather than only what it can prove to be new.
	AcceptHistory bool
}

// Reader receives a topic.
type Reader struct {
	endpoint
	closed atomic.Bool
}

// NewReader makes and announces a reader. Its callbacks may run before it returns.
func (p *Participant) NewReader(config ReaderConfig) (*Reader, error) {
	r := &Reader{}
	onSample := func(d *stream.Delivery) {
		if !d.Gone && !r.closed.Load() && config.OnSample != nil {
			config.OnSample(d.Sample)
		}
	}
	announced := Endpoint{Topic: config.Topic, Type: config.Type, QoS: config.QoS, UserData: config.UserData}
	added, err := p.add(announced, config.QoS.Durability == Volatile && !config.AcceptHistory, onSample, config.OnMatch)
	if err != nil {
		return nil, err
	}
	r.endpoint = added
	return r, nil
}

// Close removes the reader, and tells the peers. A callback that is under way may end later.
func (r *Reader) Close() {
	r.closed.Store(true)
	r.endpoint.Close()
}

// Stats returns the counts so far.
func (r *Reader) Stats() ReaderStats { return read(r.participant, r.local.In.Stats) }

package rtps

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// ErrTooLarge says that a sample exceeds MaxSample.
var ErrTooLarge = fmt.Errorf("the sample is larger than %d MB", MaxSample>>20)

// WriterConfig describes a writer.
type WriterConfig struct {
	Topic, Type string
	// QoS may announce a deadline or a lease, but nothing here keeps them.
	QoS      QoS
	UserData []byte
	// OnMatch is called before Config.OnChange, if the writer's matches or mismatches have changed.
	OnMatch func()
}

// Writer publishes a topic.
type Writer struct{ endpoint }

// NewWriter makes and announces a writer. OnMatch may run before it returns.
func (p *Participant) NewWriter(config WriterConfig) (*Writer, error) {
	announced := Endpoint{Writer: true, Topic: config.Topic, Type: config.Type, QoS: config.QoS, UserData: config.UserData}
	added, err := p.add(announced, false, nil, config.OnMatch)
	if err != nil {
		return nil, err
	}
	return &Writer{added}, nil
}

// Write copies a sample, sends as much as each reader can take now, and leaves the rest for later. It never waits
// for the network. The sequence numbers count from 1.
func (w *Writer) Write(m Message) (sequence int64, err error) {
	if len(m.Data) > MaxSample {
		return 0, ErrTooLarge
	}
	p := w.participant
	p.change(func(now time.Time) {
		if p.state.Has(w.local) {
			sequence = p.state.Write(w.local, &m, now)
		}
	})
	if sequence == 0 {
		return 0, ErrClosed
	}
	return sequence, nil
}

// Stats returns the counts so far.
func (w *Writer) Stats() WriterStats { return read(w.participant, w.local.Out.Stats) }

type flush struct {
	writer *Writer
	done   chan error
}

// Flush waits until every reliable reader has acknowledged all samples, and the others have been sent them.
func (w *Writer) Flush(ctx context.Context) error {
	p := w.participant
	own := flush{w, make(chan error, 1)}
	if !p.change(func(time.Time) { p.flushes = append(p.flushes, own) }) {
		return ErrClosed
	}
	select {
	case err := <-own.done:
		return err
	case <-ctx.Done():
		p.change(func(time.Time) { p.flushes = slices.DeleteFunc(p.flushes, func(f flush) bool { return f == own }) })
		return ctx.Err()
	}
}

func (p *Participant) endFlushes() {
	p.flushes = slices.DeleteFunc(p.flushes, func(f flush) bool {
		switch {
		case p.closed || !p.state.Has(f.writer.local):
			f.done <- ErrClosed
		case f.writer.local.Out.Flushed():
			f.done <- nil
		default:
			return false
		}
		return true
	})
}

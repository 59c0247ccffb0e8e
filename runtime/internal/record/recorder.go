package record

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/spool"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// flushInterval is well under a second, which is all that a kill may cost.
const flushInterval = 300 * time.Millisecond

// Options say what to record.
type Options struct {
	Run Run
	// Chosen, if set, picks the outputs. Activations are recorded only with all of them.
	Chosen func(*spec.Port) bool
	// Aside, if set, returns a name for a source whose topic another may have too, or else "". Such a channel lies
	// under that name among robogen's own topics.
	Aside func(observe.Source) string
	// FramesTopic, unless it is "", gets the fixed frames of Run.
	FramesTopic string
	// Wait has writers wait for the disk, where the recorder would otherwise drop their samples.
	Wait bool
	// Buffer is how many bytes may wait for the disk. It is 64 MiB if it is 0.
	Buffer int
}

func (o *Options) topicOf(source observe.Source) string {
	path := source.Spec().Path()
	if o.Aside != nil {
		if name := o.Aside(source); name != "" {
			return OwnTopics + ros2msg.Identifier(name) + Topic(path)
		}
	}
	return Topic(path)
}

// Recorder writes a program's samples and activations, on a goroutine of its own.
type Recorder struct {
	program *engine.Program
	writer  *mcap.Writer
	spool   *spool.Spool[waiting]
	drops   *mcap.Channel
	streams []*stream
	done    sync.WaitGroup

	hasOrigin bool
	dropped   uint64
	failed    bool
}

// stream is one writer's way into the spool.
type stream struct {
	channel *mcap.Channel
	encoder cdr.Encoder
	dropped atomic.Uint64
}

// waiting is a message in the spool.
type waiting struct {
	channel *mcap.Channel
	seq     uint64
	stamp   clock.Time
}

func (r *Recorder) add(s *stream, seq uint64, stamp clock.Time) {
	if !r.spool.Add(waiting{s.channel, seq, stamp}, &s.encoder) {
		s.dropped.Add(1)
	}
}

// Start records a program that is assembled and not yet started.
func Start(out io.Writer, program *engine.Program, options Options) (*Recorder, error) {
	r := &Recorder{program: program, writer: mcap.NewWriter(out, "ros2", "robogen "+options.Run.Release)}
	r.spool = spool.New[waiting](spool.Options{Now: program.Now, Limit: cmp.Or(options.Buffer, 64<<20), Wait: options.Wait, WakeAt: 256 << 10})
	options.Run.Format = Format
	described, err := json.Marshal(options.Run)
	if err != nil {
		return nil, err
	}
	r.writer.AddMetadata(mcap.Metadata{Name: runRecord, Values: map[string]string{"json": string(described)}})
	r.drops = r.addChannel(DropsTopic, dropsSchema, map[string]string{})
	for _, source := range program.Sources() {
		if options.Chosen == nil || options.Chosen(source.Spec()) {
			r.tap(options.Run.Model, options.topicOf(source), source)
		}
	}
	if options.FramesTopic != "" {
		r.writeFrames(options.FramesTopic, &options.Run)
	}
	if options.Chosen == nil {
		r.keepJournal()
	}
	if err := r.writer.Err(); err != nil {
		return nil, err
	}
	r.done.Go(r.drain)
	return r, nil
}

func (r *Recorder) addChannel(topic string, schema mcap.Schema, metadata map[string]string) *mcap.Channel {
	if _, offered := metadata[qosKey]; !offered {
		metadata[qosKey] = ""
	}
	return r.writer.AddChannel(topic, "cdr", schema, metadata)
}

func (r *Recorder) newStream(channel *mcap.Channel) *stream {
	r.streams = append(r.streams, &stream{channel: channel})
	return r.streams[len(r.streams)-1]
}

func (r *Recorder) tap(model, topic string, source observe.Source) {
	port, schema := source.Spec(), mcap.Schema{Encoding: ros2msg.Encoding}
	schema.Name, schema.Data = ros2msg.Render(model, port.Type)
	metadata, interest := map[string]string{PortKey: port.Path()}, observe.Listening
	if source.Received() {
		metadata[ReceivedKey], interest = "true", observe.Passive
	}
	if port.Name == spec.TransitionsPort {
		metadata[ComponentKey] = port.Owner.Component
	}
	if bank := bankPath(port); bank != port.Path() {
		metadata[bankKey] = bank
	}
	if port.Output.Latched {
		metadata[qosKey] = latchedQoS
	}
	s := r.newStream(r.addChannel(topic, schema, metadata))
	source.AddTap(&observe.Tap{Interest: interest, Observe: func(sample *observe.Sample) {
		sample.Encode(spool.Begin(&s.encoder))
		r.add(s, sample.Seq, sample.Stamp)
	}})
}

func (r *Recorder) keepJournal() {
	channel := r.addChannel(JournalTopic, journalSchema, map[string]string{})
	r.program.SetJournal(func(leaf *spec.Instance) func(*journal.Entry) {
		s := r.newStream(channel)
		return func(e *journal.Entry) {
			coder{e: spool.Begin(&s.encoder)}.entry(&leaf.Path, e)
			r.add(s, e.Number, e.Stamp)
		}
	})
}

func (r *Recorder) drain() {
	flushes := time.NewTicker(flushInterval)
	defer flushes.Stop()
	for open := true; open; {
		flush := false
		select {
		case _, open = <-r.spool.Ready():
		case <-flushes.C:
			flush = true
		}
		r.spool.Drain(func(item *spool.Item[waiting]) {
			w := &item.About
			m := mcap.Message{Channel: w.channel, Sequence: uint32(w.seq), LogTime: int64(item.Added), PublishTime: int64(w.stamp), Data: item.Data}
			if r.writer.Write(&m); r.writer.Err() != nil {
				r.dropped++
			}
		})
		if flush || !open {
			r.flush()
		}
	}
}

func (r *Recorder) flush() {
	if origin, known := r.program.Origin(); known && !r.hasOrigin {
		r.hasOrigin = true
		r.writer.AddMetadata(mcap.Metadata{Name: originRecord, Values: map[string]string{"nanoseconds": fmt.Sprint(int64(origin))}})
	}
	for _, s := range r.streams {
		if count := s.dropped.Swap(0); count > 0 {
			r.noteDrops(s.channel.Topic, count)
		}
	}
	if r.writer.Flush(); r.writer.Err() != nil && !r.failed {
		r.failed = true
		r.program.Log().Error("the recording ends here; the run goes on", "error", r.writer.Err())
	}
}

func (r *Recorder) noteDrops(topic string, count uint64) {
	if r.dropped == 0 {
		r.program.Log().Warn("the disk is too slow, so the recording drops samples; --record-wait would wait instead", "topic", topic)
	}
	r.dropped += count
	var e cdr.Encoder
	e.Begin()
	cdr.PutString(&e, topic)
	cdr.Put(&e, count)
	now := int64(r.program.Now())
	r.writer.Write(&mcap.Message{Channel: r.drops, LogTime: now, PublishTime: now, Data: e.Bytes})
}

// Close ends the recording of a program that has ended, and returns how many messages it lacks.
func (r *Recorder) Close() (dropped uint64, err error) {
	r.spool.Close()
	r.done.Wait()
	if err = r.writer.Close(); err != nil {
		err = fmt.Errorf("the recording is incomplete: %w", err)
	}
	return r.dropped, err
}

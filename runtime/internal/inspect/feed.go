package inspect

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
)

const noStamp = math.MinInt64

// What a stream may hold for a viewer that is behind. Beyond that, samples are counted and not even encoded.
const (
	maxBacklog      = 4096
	maxBacklogBytes = 16 << 20
)

// A port that is only refreshed may encode 64 small samples between two refreshes, or one large one. So the last of a
// burst is shown, and a fast port costs next to nothing.
const (
	refreshAllowance = 64 << 10
	leastCharge      = refreshAllowance / 64
)

// feed takes one output's samples off its writer's thread, without ever waiting.
type feed struct {
	*subscription
	source observe.Source
	tap    observe.Tap

	// These belong to the writer's thread.
	encoder cdr.Encoder
	passed  clock.Time // the stamp of the last sample that min_period let through
	dropped uint64

	lastStamp atomic.Int64
	// behind drops all until the viewer has caught up, so that the two threads do not contend for each free place.
	behind    atomic.Bool
	allowance atomic.Int64
	held      atomic.Pointer[captured]
}

// captured is a sample on its way to a viewer.
type captured struct {
	feed         *feed
	stamp        clock.Time
	seq, dropped uint64
	size         int
	payload      []byte // nil where it is larger than the viewer wants
}

func newFeed(s *subscription, source observe.Source, interest observe.Interest) *feed {
	f := &feed{subscription: s, source: source, passed: noStamp}
	f.tap = observe.Tap{Interest: interest, Observe: f.observe}
	f.lastStamp.Store(noStamp)
	f.allowance.Store(refreshAllowance)
	return f
}

func (f *feed) observe(sample *observe.Sample) {
	if f.lastStamp.Load() != int64(sample.Stamp) {
		f.lastStamp.Store(int64(sample.Stamp))
	}
	if f.passed != noStamp && sample.Stamp >= f.passed && sample.Stamp.Sub(f.passed) < f.query.MinPeriod {
		return
	}
	if f.passed = sample.Stamp; f.query.Refresh > 0 {
		f.hold(sample)
	} else {
		f.enqueue(sample)
	}
}

func (f *feed) hold(sample *observe.Sample) {
	if f.allowance.Load() <= 0 {
		return
	}
	c := f.capture(sample)
	f.allowance.Add(-int64(max(c.size, leastCharge)))
	f.held.Store(&c)
	f.announce()
}

func (f *feed) announce() {
	select {
	case f.news <- struct{}{}:
	default:
	}
}

func (f *feed) enqueue(sample *observe.Sample) {
	if !f.behind.Load() && (len(f.backlog) == cap(f.backlog) || f.backlogBytes.Load() > maxBacklogBytes) {
		f.behind.Store(true)
		f.announce()
	}
	if f.behind.Load() {
		f.dropped++
		return
	}
	c := f.capture(sample)
	select {
	case f.backlog <- c:
		f.backlogBytes.Add(int64(len(c.payload)))
		f.dropped = 0
		f.announce()
	default: // another port took the last place
		f.dropped++
	}
}

func (f *feed) capture(sample *observe.Sample) captured {
	f.encoder.Bytes = f.encoder.Bytes[:0]
	f.encoder.Begin()
	sample.Encode(&f.encoder)
	c := captured{feed: f, stamp: sample.Stamp, seq: sample.Seq, dropped: f.dropped, size: len(f.encoder.Bytes)}
	if f.query.MaxSize == 0 || c.size <= f.query.MaxSize {
		c.payload, f.encoder.Bytes = f.encoder.Bytes, make([]byte, 0, c.size)
	}
	return c
}

// appendLine writes an inspection.Sample.
func (c *captured) appendLine(line []byte) []byte {
	port := c.feed.source.Spec()
	line = dynamic.AppendString(append(line, `{"port":`...), port.Path())
	if line = fmt.Appendf(line, `,"seq":%d,"stamp":%d`, c.seq, int64(c.stamp)); c.dropped > 0 {
		line = fmt.Appendf(line, `,"dropped":%d`, c.dropped)
	}
	if c.feed.query.CDR {
		return append(fmt.Appendf(line, ",\"size\":%d}\n", c.size), c.payload...)
	}
	if c.payload != nil {
		if whole, err := (dynamic.JSON{Base64: true}).Append(append(line, `,"data":`...), port.Type, c.payload); err == nil {
			return append(whole, "}\n"...)
		}
	}
	return fmt.Appendf(line, ",\"size\":%d}\n", c.size)
}

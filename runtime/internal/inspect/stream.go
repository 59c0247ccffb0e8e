package inspect

import (
	"context"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
)

// batchPeriod limits a stream to about 400,000 samples a second, and with that its share of the robot's processors.
const batchPeriod = 10 * time.Millisecond

// subscription is what the feeds of one stream share.
type subscription struct {
	query        inspection.Query
	feeds        []*feed
	backlog      chan captured // without refresh
	backlogBytes atomic.Int64
	news         chan struct{} // some feed has something to send
	line         []byte
}

func (l *local) stream(ctx context.Context, query inspection.Query, to *viewer) error {
	s := &subscription{query: query, backlog: make(chan captured, maxBacklog), news: make(chan struct{}, 1)}
	for i, path := range slices.Concat(query.Ports, query.Passive) {
		if query.Here && l.shownElsewhere[path] {
			continue
		}
		if source := l.byPath[path]; source != nil {
			interest := observe.Passive
			if i < len(query.Ports) && observe.IsOutput(source) {
				interest = observe.Demanding
			}
			s.feeds = append(s.feeds, newFeed(s, source, interest))
		} else if !query.Here {
			return inspection.Errorf(http.StatusConflict, "%s does not run in this process", path)
		}
	}
	l.attach(s.feeds)
	defer l.detach(s.feeds)
	if to.open(); query.Refresh > 0 {
		s.sendEvery(ctx, l.ended, query.Refresh, func() { s.sendHeld(to) })
	} else {
		s.sendEvery(ctx, l.ended, batchPeriod, func() { s.sendBacklog(ctx, to) })
	}
	return nil
}

func (l *local) attach(feeds []*feed) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, f := range feeds {
		l.feeds[f] = true
		f.source.AddTap(&f.tap)
	}
}

func (l *local) detach(feeds []*feed) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, f := range feeds {
		delete(l.feeds, f)
		f.source.RemoveTap(&f.tap)
	}
}

func (s *subscription) send(c *captured, to *viewer) {
	s.line = c.appendLine(s.line[:0])
	to.send(s.line)
}

// sendEvery rests between batches, so that a fast writer need not wake it for each sample.
func (s *subscription) sendEvery(ctx context.Context, ended <-chan struct{}, period time.Duration, sendBatch func()) {
	for await(ctx, ended, s.news) {
		pause := time.After(period)
		sendBatch()
		await(ctx, ended, pause)
	}
	sendBatch()
}

func (s *subscription) sendBacklog(ctx context.Context, to *viewer) {
	for left := len(s.backlog); left > 0 && ctx.Err() == nil; left-- {
		c := <-s.backlog
		s.send(&c, to)
		s.backlogBytes.Add(-int64(len(c.payload)))
	}
	for _, f := range s.feeds {
		f.behind.Store(false)
	}
	to.flush()
}

func (s *subscription) sendHeld(to *viewer) {
	for _, f := range s.feeds {
		if c := f.held.Swap(nil); c != nil {
			s.send(c, to)
			f.allowance.Store(refreshAllowance)
		}
	}
	to.flush()
}

// await reports whether the event came before the stream or the run ended.
func await[T any](ctx context.Context, ended <-chan struct{}, event <-chan T) bool {
	select {
	case <-event:
		return true
	case <-ended:
	case <-ctx.Done():
	}
	return false
}

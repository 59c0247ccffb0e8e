package state

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// MaxAnnouncement is the size of the largest announcement that a participant makes.
const MaxAnnouncement = 32 << 10

// Local is one of the participant's own writers and readers.
type Local struct {
	discovery.Endpoint
	// OnMatch is for whoever calls TakeChanges.
	OnMatch func()
	// Matched is the number of matches. It alone may be read at any time.
	Matched atomic.Int32
	// One of Out and In is set.
	Out *stream.Writer
	In  *stream.Reader

	created time.Time
	// announcement is the sequence number of its own.
	announcement int64
	matches      map[packet.GUID]*match
	changed      bool
}

type locals struct {
	all     []*Local
	byID    map[packet.EntityID]*Local
	byTopic map[string][]*Local
	lastKey packet.EntityID
}

func (l *Local) stream() timed {
	if l.Writer {
		return l.Out
	}
	return l.In
}

// Add makes and announces an endpoint, whose GUID it chooses. A reader delivers to onSample.
func (p *Participant) Add(e discovery.Endpoint, skipsHistory bool, onSample func(*stream.Delivery), now time.Time) (*Local, error) {
	if err := p.check(&e); err != nil {
		return nil, err
	}
	p.locals.lastKey++
	l := &Local{Endpoint: e, created: now, matches: map[packet.GUID]*match{}}
	l.GUID.Prefix = p.self.Prefix
	if e.Writer {
		l.GUID.Entity = p.locals.lastKey<<8 | packet.KeylessWriter
		l.Out = stream.NewWriter(l.GUID.Entity, p.outbox, depth(e.QoS), e.QoS.Durability > discovery.Volatile)
	} else {
		l.GUID.Entity = p.locals.lastKey<<8 | packet.KeylessReader
		l.In = stream.NewReader(l.GUID.Entity, p.outbox, &p.inbox, skipsHistory)
		l.In.OnSample = onSample
	}
	p.locals.all = append(p.locals.all, l)
	p.locals.byID[l.GUID.Entity] = l
	p.locals.byTopic[l.Topic] = append(p.locals.byTopic[l.Topic], l)

	announcer := p.builtins.announcing(l.Writer).writer
	l.announcement = announcer.Replace(l.GUID, l.Encode(), false, now)
	p.agenda.touch(announcer)
	for _, r := range p.peers.topics[l.Topic] {
		p.pair(l, r, now)
	}
	p.agenda.settle(now)
	return l, nil
}

func (p *Participant) check(e *discovery.Endpoint) error {
	switch {
	case e.Topic == "" || e.Type == "":
		return errors.New("an endpoint needs a topic and a type")
	case e.QoS.Depth < discovery.KeepAll:
		return fmt.Errorf("topic %q: the depth %d is negative", e.Topic, e.QoS.Depth)
	case len(e.Encode()) > MaxAnnouncement:
		return fmt.Errorf("topic %.80q: its names and user data exceed %d bytes", e.Topic, MaxAnnouncement)
	case p.locals.lastKey == 1<<24-1:
		return errors.New("the participant has used up its entity ids")
	}
	return nil
}

func depth(qos discovery.QoS) int {
	if qos.Depth == discovery.KeepAll {
		return math.MaxInt
	}
	return max(1, qos.Depth)
}

// Has reports whether an endpoint has not been removed.
func (p *Participant) Has(l *Local) bool { return p.locals.byID[l.GUID.Entity] == l }

// Remove takes an endpoint away, and tells the peers.
func (p *Participant) Remove(l *Local, now time.Time) {
	if !p.Has(l) {
		return
	}
	for _, m := range l.matches {
		p.unmatch(l, m.remote)
	}
	same := func(other *Local) bool { return other == l }
	p.locals.all = slices.DeleteFunc(p.locals.all, same)
	p.locals.byTopic[l.Topic] = slices.DeleteFunc(p.locals.byTopic[l.Topic], same)
	if len(p.locals.byTopic[l.Topic]) == 0 {
		delete(p.locals.byTopic, l.Topic)
	}
	delete(p.locals.byID, l.GUID.Entity)
	announcer := p.builtins.announcing(l.Writer).writer
	announcer.Replace(l.GUID, discovery.Farewell(l.GUID), true, now)
	p.agenda.note(announcer.Due())
}

// Write sends a sample of a writer, and returns its sequence number.
func (p *Participant) Write(l *Local, m *stream.Message, now time.Time) int64 {
	sequence := l.Out.Write(m, now)
	p.agenda.note(l.Out.Due())
	return sequence
}

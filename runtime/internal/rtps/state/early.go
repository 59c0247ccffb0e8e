package state

import (
	"bytes"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

const (
	maxEarly      = 4 << 20
	earlyOverhead = 320
	earlyLife     = 2 * time.Second
)

// early keeps what writers sent before their announcements came. One that has matched us first is already
// writing, and only these submessages show where its history ends.
type early struct {
	// kept and each list of byWriter are in the order of arrival. What has been replayed stays in kept until it expires.
	kept     []*arrival
	byWriter map[packet.GUID][]*arrival
	size     int
}

type arrival struct {
	packet.Submessage
	at time.Time
}

func (a *arrival) writer() packet.GUID { return packet.GUID{Prefix: a.Source, Entity: a.Writer} }

// keep prefers the old to the new, since the first submessages say the most.
func (e *early) keep(s *packet.Submessage, now time.Time) {
	e.expire(now)
	size := len(s.Payload) + earlyOverhead
	if e.size+size > maxEarly {
		return
	}
	a := &arrival{*s, now}
	a.Payload = bytes.Clone(s.Payload)
	e.kept = append(e.kept, a)
	e.byWriter[a.writer()] = append(e.byWriter[a.writer()], a)
	e.size += size
}

func (e *early) expire(now time.Time) {
	for len(e.kept) > 0 && now.Sub(e.kept[0].at) > earlyLife {
		a := e.kept[0]
		e.size -= len(a.Payload) + earlyOverhead
		e.kept = withoutFirst(e.kept)
		switch waiting := e.byWriter[a.writer()]; {
		case len(waiting) == 0 || waiting[0] != a:
		case len(waiting) == 1:
			delete(e.byWriter, a.writer())
		default:
			e.byWriter[a.writer()] = withoutFirst(waiting)
		}
	}
}

func withoutFirst(list []*arrival) []*arrival {
	list[0] = nil
	return list[1:]
}

func (p *Participant) replayEarly(writer *remote) {
	e := &p.early
	for _, a := range e.byWriter[writer.GUID] {
		p.offer(writer, &a.Submessage, a.at)
		e.size -= len(a.Payload)
		a.Payload = nil
	}
	delete(e.byWriter, writer.GUID)
}

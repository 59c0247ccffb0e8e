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
	kept []arrival
	size int
}

type arrival struct {
	packet.Submessage
	at time.Time
}

func (a *arrival) size() int { return len(a.Payload) + earlyOverhead }

// keep prefers the old to the new, since the first submessages say the most.
func (e *early) keep(s *packet.Submessage, now time.Time) {
	e.expire(now)
	a := arrival{*s, now}
	if e.size+a.size() <= maxEarly {
		a.Payload = bytes.Clone(s.Payload)
		e.kept = append(e.kept, a)
		e.size += a.size()
	}
}

func (e *early) expire(now time.Time) {
	for len(e.kept) > 0 && now.Sub(e.kept[0].at) > earlyLife {
		e.size -= e.kept[0].size()
		e.kept[0] = arrival{}
		e.kept = e.kept[1:]
	}
}

func (p *Participant) replayEarly(writer *remote) {
	e := &p.early
	others := e.kept[:0]
	for i := range e.kept {
		a := &e.kept[i]
		if a.Source == writer.GUID.Prefix && a.Writer == writer.GUID.Entity {
			e.size -= a.size()
			p.offer(writer, &a.Submessage, a.at)
		} else {
			others = append(others, *a)
		}
	}
	clear(e.kept[len(others):])
	e.kept = others
}

package rtps

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/state"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// endpoint is what writers and readers have in common.
type endpoint struct {
	participant *Participant
	local       *state.Local
}

func (p *Participant) add(e Endpoint, skipsHistory bool, onSample func(*stream.Delivery), onMatch func()) (endpoint, error) {
	added := endpoint{participant: p}
	err := ErrClosed
	p.change(func(now time.Time) {
		if added.local, err = p.state.Add(e, skipsHistory, onSample, now); err == nil {
			added.local.OnMatch = onMatch
		}
	})
	return added, err
}

// GUID returns the endpoint's own.
func (e endpoint) GUID() GUID { return e.local.GUID }

// Matches lists the remote endpoints that fit, in the order of their GUIDs.
func (e endpoint) Matches() []Match { return read(e.participant, e.local.Matches) }

// Matched returns their number, without taking a lock.
func (e endpoint) Matched() int { return int(e.local.Matched.Load()) }

// Mismatches lists the remote endpoints that are at the other end of the topic, and do not fit.
func (e endpoint) Mismatches() []Mismatch {
	return read(e.participant, func() []Mismatch { return e.participant.state.Mismatches(e.local) })
}

// Close removes the endpoint, and tells the peers.
func (e endpoint) Close() {
	e.participant.change(func(now time.Time) { e.participant.state.Remove(e.local, now) })
}
